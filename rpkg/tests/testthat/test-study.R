test_that("pel_data() follows the paper's design", {
  d <- pel_data(1e5, t = 0.3, rho = 0.7, seed = 1)
  expect_named(d, c("y", "treat", "x1", "x2", "x3"))
  within_four_errors <- function(model, truth) {
    table <- utils::tail(summary(model)$coefficients, length(truth))
    expect_lt(max(abs(table[, 1L] - truth) / table[, 2L]), 4)
  }
  within_four_errors(lm(treat ~ 1, d), 0.3)
  within_four_errors(glm(treat ~ x1 + x2 + x3, binomial, d), c(0.2, 0.2, -0.5))
  within_four_errors(lm(y ~ x1 + x2 + x3, d, treat == 1), c(4.5, 1, -2, 3))
  control <- lm(y ~ x1 + x2 + x3, d, treat == 0)
  within_four_errors(control, c(1, 1, 1, 2))
  signal <- var(predict(control, d))
  expect_equal(sqrt(signal / (signal + sigma(control)^2)), 0.7, tolerance = 0.01)
  shifted <- pel_data(1e5, theta = 1, seed = 2)
  within_four_errors(lm(y ~ x1 + x2 + x3, shifted, treat == 1), c(5.5, 1, -2, 3))
  within_four_errors(lm(y ~ x1 + x2 + x3, shifted, treat == 0), c(3.88, 1, 1, 2))
})

test_that("a seed leaves R's generator alone, and set.seed() works without one", {
  withr::local_seed(1)
  state <- .Random.seed
  expect_identical(pel_data(20, seed = 5), pel_data(20, seed = 5))
  pel_study(100, nsim = 2, seed = 5, method = "pel")
  expect_identical(.Random.seed, state)
  expect_identical(withr::with_seed(2, pel_data(20)), withr::with_seed(2, pel_data(20)))
  expect_false(identical(pel_data(20), pel_data(20)))
})

test_that("a slice of the study holds its level, as an interval a fifth too short would not", {
  samples <- 1000
  slice <- function(level) {
    pel_study(200, scenario = "FT", nsim = samples, seed = 1, inference = "jackknife", level = level)
  }
  holds_level <- function(study) abs(study$coverage - 0.95) < 3.5 * sqrt(0.95 * 0.05 / samples)
  # Huang, Wu and Zeng's average length of MCPB at n = 200, t = 0.5, rho = 0.5 and FT.
  as_long_as_paper <- function(study) abs(study$length / 3.373 - 1) < 0.05
  study <- slice(0.95)
  expect_equal(study$failed, 0)
  expect_true(holds_level(study))
  expect_true(as_long_as_paper(study))
  expect_equal(study$coverage_se, sqrt(study$coverage * (1 - study$coverage) / samples), tolerance = 1e-3)

  # The same samples at the level whose critical value is a fifth smaller.
  short <- slice(2 * pnorm(0.8 * qnorm(0.975)) - 1)
  expect_equal(short$length / study$length, 0.8, tolerance = 0.01)
  expect_false(holds_level(short))
  expect_false(as_long_as_paper(short))
})

test_that("the default is eight intervals, of which the user can choose fewer", {
  run <- function(...) pel_study(100, nsim = 4, B = 39, seed = 1, ...)
  intervals <- function(study) paste(study$method, study$inference)
  all <- run()
  expect_setequal(intervals(all), c(
    "ipw2 sandwich", "pel sandwich", "aipw2 sandwich", "aipw2 bootstrap", "mcp plugin", "mcp bootstrap",
    "mcp sandwich", "mcp jackknife"
  ))
  expect_setequal(intervals(run(inference = inference_choices)), intervals(all))
  fewer <- run(inference = "bootstrap")
  expect_equal(intervals(fewer), c("aipw2 bootstrap", "mcp bootstrap"))
  expect_equal(fewer$length, all$length[match(intervals(fewer), intervals(all))])
  expect_equal(intervals(run(method = "aipw1")), "aipw1 jackknife")
  expect_equal(nrow(run(method = c("pel", "mcp"), inference = c("sandwich", "jackknife"))), 4L)
  expect_identical(run(threads = 1), run(threads = 7))
})

test_that("bad settings are named", {
  refused <- function(call, pattern) expect_error(call, pattern, class = "pelate_error_argument")
  refused(pel_data(100, t = 30), "`t`.*0.3")
  refused(pel_data(10.5), "`n`.*10.5")
  refused(pel_data(100, theta = NA), "`theta`")
  refused(pel_study(scenario = c("TT", "FF")), "`scenario`.*FF")
  refused(pel_study(n = numeric()), "`n`")
  refused(pel_study(rho = c(0.5, 1)), "`rho`")
  refused(pel_study(backend = "cluster"), "`backend`")
  refused(pel_study(checkpoint = TRUE), "`checkpoint`")
  expect_error(pel_study(checkpoint = tempdir()), "must name a file", class = "pelate_error_checkpoint")
})

test_that("a checkpoint of other settings, or any other file, is refused and left as it was", {
  run <- function(path, seed = 1, nsim = 10, ...) {
    pel_study(100, nsim = nsim, seed = seed, method = "pel", checkpoint = path, ...)
  }
  withr::local_dir(withr::local_tempdir())
  first <- run("study.json")
  writeLines("id,weight\n1,70", "notes.csv")
  writeLines("{\"name\": \"not a study\"}", "other.json")
  writeBin(readBin("study.json", "raw", file.size("study.json") %/% 2), "cut.json")
  before <- tools::md5sum(dir(all.files = TRUE, no.. = TRUE))
  for (other in list(list(seed = 2), list(nsim = 20), list(level = 0.9), list(rho = 0.7), list(theta = 1))) {
    expect_error(do.call(run, c("study.json", other)), "study.json", class = "pelate_error_checkpoint")
  }
  for (path in c("notes.csv", "other.json", "cut.json")) {
    expect_error(run(path), path, class = "pelate_error_checkpoint")
  }
  expect_identical(tools::md5sum(dir(all.files = TRUE, no.. = TRUE)), before)
  expect_identical(run("study.json", threads = 1), first)
  expect_message(drawn <- run("unseeded.json", seed = NULL), "add seed = [0-9]+\\.", class = "pelate_message_seed")
  expect_identical(run("unseeded.json", seed = attr(drawn, "seed")), drawn)
})

test_that("a killed study resumes to identical results", {
  skip_unless_slow()
  skip_if_not_installed("callr")
  path <- file.path(withr::local_tempdir(), "study.json")
  settings <- list(n = 100, nsim = 600, B = 199, seed = 3, method = "mcp", inference = "bootstrap")
  progress <- function() do.call(pending_chunks, c(path, settings))
  child <- callr::r_bg(
    function(settings) do.call(pelate::pel_study, settings), list(c(settings, checkpoint = path, threads = 1))
  )
  withr::defer(child$kill())
  wait_until(function() file.exists(path) && with(progress(), length(chunks) < total))
  child$kill()
  expect_gt(length(progress()$chunks), 0L)
  expect_identical(do.call(pel_study, c(settings, checkpoint = path)), do.call(pel_study, settings))
})

test_that("the plot shows power where theta varies, and coverage where not", {
  skip_if_not_installed("ggplot2")
  study <- pel_study(c(100, 200), theta = c(0, 3), nsim = 50, seed = 1, inference = "sandwich")
  expect_true(all(is.na(study$rb_percent[study$theta == 0])))
  expect_equal(study$rejection[study$theta == 0], 1 - study$coverage[study$theta == 0])
  expect_equal(sort(drawn_layer(plot(study), "GeomPoint")$y), sort(study$rejection))
  expect_equal(unique(drawn_layer(plot(study), "GeomHline")$yintercept), 0.05)
  one <- subset(study, theta == 3)
  expect_equal(sort(drawn_layer(plot(one), "GeomPoint")$x), sort(one$coverage))
  for (plot in list(plot(study), plot(study, "coverage"), plot(one))) expect_draws(plot)
  expect_draws(plot(pel_study(100, c(0.3, 0.5), c(0.3, 0.5), nsim = 10, seed = 1, method = "pel")))
  expect_error(plot(one, "power"), "several true effects", class = "pelate_error_unsupported")
})
