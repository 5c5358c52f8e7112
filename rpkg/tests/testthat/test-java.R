test_that("pel_java_info() reports version, heap, threads and limits", {
  info <- pel_java_info()
  expect_gte(info$max_rows, 1e7)
  expect_output(print(info), "Java: +[0-9]+.*Heap: +[0-9,]+ MB.*Threads: [0-9]+.*Limits:")
})

test_that("R CMD check's limit on cores is honoured", {
  withr::local_envvar(`_R_CHECK_LIMIT_CORES_` = "TRUE")
  expect_identical(resolve_threads(7), 2L)
  expect_lte(resolve_threads(NULL), 2L)
  withr::local_envvar(`_R_CHECK_LIMIT_CORES_` = "false")
  expect_identical(resolve_threads(7), 7L)
})

test_that("an old Java is refused with what to install", {
  expect_refusal(check_java_version("1.8"), "java", "Java 8.*Install Java 17")
  expect_refusal(check_java_version("11"), "java", "Java 11")
  expect_silent(check_java_version("25"))
})

test_that("the bridge refuses logical values, and an engine error leaves it usable", {
  expect_refusal(engine_call("info", list(flag = NA)), "internal", "`flag` as logical")
  expect_error(engine_call("no such operation"), class = "pelate_error")
  expect_gt(engine_call("info")$max_heap, 0)
})

test_that("a job past the limits is refused before its columns are built", {
  d <- toy_data(2000)
  expect_refusal(pelate(y ~ factor(site):factor(rev(site)):factor(sort(site)), treat ~ x1, d), "limit", "64,001")
  wide <- cbind(d[1:9, c("y", "treat")], as.data.frame(matrix(0, 9, 20000)))
  expect_refusal(pelate(y ~ ., treat ~ ., wide), "limit", "20,000")
  expect_refusal(toy_fit(inference = "bootstrap", B = 2e9), "limit", "2,?000,?000,?000")
})

test_that("the progress bar gives the time remaining, and only for long jobs", {
  expect_identical(progress_line(0.25, 60), "[=======                       ]  25% 3 min remaining")
  expect_identical(capture.output(invisible(toy_fit(progress = TRUE)), type = "message"), character())
})

test_that("Java starts at first use, silently, with a heap fit for the machine", {
  child <- in_child(function() {
    library(pelate)
    list(early = isNamespaceLoaded("rJava"), estimate = coef(fit()), heap = pel_java_info()$max_heap)
  })
  expect_false(child$value$early)
  expect_identical(child$output, character())
  expect_identical(child$value$estimate, child_estimate())
  # -XX:MaxRAM stands in for a container's limit. Loading rJava first must not leave its 512 MB in force.
  heap <- in_child(env = c(JAVA_TOOL_OPTIONS = "-XX:MaxRAM=8g"), function() {
    loadNamespace("rJava")
    pelate::pel_java_info()$max_heap
  })
  expect_equal(heap$value, 0.6 * 2^33, tolerance = 0.05)
})

test_that("a heap that the user chose is kept", {
  chosen <- in_child(function() {
    options(java.parameters = "-Xmx512m")
    pelate::pel_java_info()$max_heap
  })
  expect_equal(chosen$value, 2^29, tolerance = 0.05)
  outside <- in_child(function() pelate::pel_java_info()$max_heap, env = c(JAVA_TOOL_OPTIONS = "-Xmx300m"))
  expect_equal(outside$value, 300 * 2^20, tolerance = 0.05)
})

test_that("without Java the package loads, a fit says what to install, and a saved fit still prints", {
  skip_if_not(Sys.info()[["sysname"]] == "Linux", "hides Java in a way that only Linux knows")
  hidden <- c(JAVA_HOME = "/no/java", R_JAVA_LD_LIBRARY_PATH = "/no/java", LD_LIBRARY_PATH = "")
  child <- in_child(env = hidden, saved = toy_fit(), function(saved) {
    library(pelate)
    print(saved)
    list(error = tryCatch(fit(), pelate_error_java = conditionMessage), interval = confint(saved))
  })
  skip_if(inherits(child$value$error, "pelate"), "this rJava finds Java by itself")
  expect_match(child$value$error, "Install Java 17")
  expect_identical(child$value$interval, confint(toy_fit()))
})

test_that("another package may start Java first, with its own Jackson and Commons Math", {
  # Class files that cannot even be loaded: the engine fails if it so much as looks at one.
  folder <- withr::local_tempdir()
  classes <- c(
    "com/fasterxml/jackson/databind/ObjectMapper", "com/fasterxml/jackson/core/JsonFactory",
    paste0("org/apache/commons/math3/", c("special/Erf", "special/Gamma", "util/FastMath", "linear/RealMatrix"))
  )
  for (file in file.path(folder, paste0(classes, ".class"))) {
    dir.create(dirname(file), showWarnings = FALSE, recursive = TRUE)
    writeLines("another version", file)
  }
  child <- in_child(folder = folder, function(folder) {
    rJava::.jinit(folder)
    pelate::pel_study(100, 0.5, 0.5, "TT", nsim = 2, B = 39, seed = 1, checkpoint = file.path(folder, "study.json"))
    coef(fit())
  })
  expect_identical(child$value, child_estimate())
})

test_that("a forked worker gets an error with a remedy if Java had started, and a result if not", {
  skip_on_os("windows")
  child <- in_child(function() {
    work <- function(i) tryCatch(coef(fit()), pelate_error_fork = conditionMessage)
    forked <- function() parallel::mclapply(1:2, work, mc.cores = 2)[[1]]
    before <- forked()
    rJava::.jinit()
    after_other <- forked()
    fit()
    list(before = before, after = c(after_other, forked()))
  })
  expect_identical(child$value$before, child_estimate())
  expect_match(child$value$after, "forked.*multisession")
})

test_that("a small heap refuses a large job with the line to use, and does not fill up over 200 fits", {
  child <- in_child(large = toy_data(20000), function(large) {
    options(java.parameters = "-Xmx64m")
    used <- function() {
      gc()
      rJava::.jcall("java/lang/System", "V", "gc")
      with(pelate::pel_java_info(), max_heap - free_heap)
    }
    run <- function(data) pelate::pelate(y ~ x1 + x2, treat ~ x1 + x2, data, inference = "sandwich")$estimate
    refusal <- tryCatch(run(list2DF(lapply(large, rep, 100))), pelate_error_memory = conditionMessage)
    copy <- tryCatch(pelate:::engine_call("info", list(x = numeric(1e7))), pelate_error_memory = conditionMessage)
    run(large)
    before <- used()
    for (i in 1:200) run(large)
    list(refusal = c(refusal, copy), growth = used() - before)
  })
  expect_match(child$value$refusal, "-Xmx[0-9]+[gm]")
  expect_identical(child$output, character())
  expect_lt(child$value$growth, 2^21)
})

test_that("Ctrl-C stops a long job and its threads, after a progress bar, and leaves R usable", {
  skip_without_children()
  skip_on_os("windows")
  log <- withr::local_tempfile()
  child <- callr::r_bg(stderr = log, args = list(toy_data(20000), toy_data()), function(large, small) {
    stopped <- tryCatch(
      pelate::pelate(y ~ x1, treat ~ x1, large, inference = "bootstrap", B = 1e6, seed = 1, progress = TRUE),
      interrupt = function(condition) Sys.time()
    )
    Sys.sleep(0.5)
    busy <- sum(system.time(Sys.sleep(1))[1:2])
    list(stopped = stopped, busy = busy, estimate = coef(pelate::pelate(y ~ x1, treat ~ x1, small)))
  })
  withr::defer(child$kill())
  drawn <- function() any(grepl("% .* remaining", readLines(log, warn = FALSE)))
  for (wait in 1:300) if (!drawn()) Sys.sleep(0.1)
  expect_true(drawn())
  sent <- Sys.time()
  child$interrupt()
  child$wait(30000)
  result <- child$get_result()
  expect_lt(as.numeric(result$stopped - sent, units = "secs"), 0.5)
  expect_lt(result$busy, 0.5)
  expect_identical(result$estimate, child_estimate())
})

test_that("the jar hides no resource of another, and an engine of another version asks for a restart", {
  files <- utils::unzip(engine_jar(), list = TRUE)$Name
  expect_match(files[!endsWith(files, "/")], "^(org|META-INF)/pelate/")
  ensure_java()
  expect_silent(check_engine_version())
  expect_refusal(check_engine_version("99.0.0"), "java", "Restart R.*99.0.0.*engine of")
})
