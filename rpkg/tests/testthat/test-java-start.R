test_that("a bad Java flag is an error that names it, not a hang, and can be corrected", {
  flags <- list(
    "-XX:+NoSuchFlag", "--add-modules=no.such.module", "-Xmx4gb", "-server", "-Xmx1g -Xms1g", "-Xlog:help",
    c("--add-opens", "java.base/java.lang=ALL-UNNAMED"), "-Djava.system.class.loader=None", "-version"
  )
  child <- in_child(flags = flags, function(flags) {
    errors <- lapply(flags, function(flag) {
      options(java.parameters = c("-Dfine=a b", flag))
      tryCatch(fit(), pelate_error_java = conditionMessage)
    })
    options(java.parameters = c("-Xss2m", "--add-opens=java.base/java.lang=ALL-UNNAMED"))
    list(errors = unlist(errors), estimate = coef(fit()))
  })
  for (i in seq_along(flags)) expect_match(child$value$errors[i], paste0("= \"", flags[[i]][1], "\")"), fixed = TRUE)
  expect_identical(child$value$estimate, child_estimate())
})

test_that("a bad flag in an environment variable is named too", {
  for (name in java_variables) {
    env <- stats::setNames("-Xmx2gb", name)
    child <- in_child(env = env, function() tryCatch(fit(), pelate_error_java = conditionMessage))
    expect_match(child$value, paste0(name, "=-Xmx2gb"))
  }
})

test_that("without a launcher to try them with, only plain flags pass", {
  expect_silent(check_java_parameters(c("-Xmx2g", "-Dname=value"), NA))
  expect_refusal(check_java_parameters("-server", NA), "java", "-server.*JAVA_HOME")
})

test_that("512 MB is the user's own choice from rJava 1.0-13 on", {
  withr::local_options(java.parameters = "-Xmx512m")
  expect_identical(chosen_java_parameters(TRUE, package_version("1.0-13")), "-Xmx512m")
  skip_if(identical(java_state$user_parameters, "-Xmx512m"), "this process chose that heap itself")
  expect_identical(chosen_java_parameters(TRUE, package_version("1.0-6")), character())
})

test_that("pelate runs in the C locale from a path with an accent and a hash", {
  skip_on_os("windows")
  skip_if_not(l10n_info()[["UTF-8"]], "needs a UTF-8 locale")
  folder <- file.path(withr::local_tempdir(), "caf\u00e9 #1")
  dir.create(folder)
  file.copy(find.package("pelate"), folder, recursive = TRUE)
  child <- in_child(env = c(LC_ALL = "C"), path = charToRaw(folder), function(path) {
    folder <- rawToChar(path)
    setwd(folder)
    .libPaths(c(folder, .libPaths()))
    pelate::pel_study(100, nsim = 2, seed = 1, method = "pel", checkpoint = paste0(basename(folder), ".json"))
    list(estimate = coef(fit()), info = pelate::pel_java_info(), locale = Sys.getenv("LC_ALL"))
  })
  expect_identical(child$value$estimate, child_estimate())
  expect_identical(child$value$info$engine_version, child$value$info$package_version)
  expect_identical(child$value$locale, "C")
  expect_true(file.exists(file.path(folder, "caf\u00e9 #1.json")))
})

test_that("the launcher is sought where rJava seeks Java on Windows and macOS", {
  home <- function(launcher) {
    folder <- withr::local_tempdir(.local_envir = parent.frame())
    dir.create(file.path(folder, "bin"))
    file.create(file.path(folder, "bin", launcher))
    folder
  }
  registered <- home("java.exe")
  chosen <- home("java.exe")
  on_mac <- home("java")
  hives <- function(key, root, depth) {
    if (!endsWith(key, "JDK") || root != "HCU") stop("no such key")
    list(CurrentVersion = "21", `21` = list(JavaHome = registered))
  }
  on_windows <- function() java_executable("Windows", function() registry_java_home(hives))
  withr::local_envvar(JAVA_HOME = "/no/such/folder")
  expect_identical(on_windows(), file.path(registered, "bin", "java.exe"))
  expect_identical(java_executable("Darwin", mac = function() on_mac), file.path(on_mac, "bin", "java"))
  withr::local_options(java.home = chosen)
  expect_identical(on_windows(), file.path(chosen, "bin", "java.exe"))
})

test_that("without /proc, a JVM's threads are counted by ps", {
  expect_false(has_java_threads(character(), c("USER PID", "me 1")))
  expect_true(has_java_threads(character(), c("USER PID", rep("me 1", 20))))
})
