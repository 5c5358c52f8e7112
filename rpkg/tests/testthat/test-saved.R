# The fixture is toy_fit(data = toy_data(80), inference = "bootstrap", B = 39, seed = 1), saved by pelate 0.1.0.
# Never make it again: later releases must go on reading it as it is.
test_that("a fit of format version 1 still works", {
  fit <- readRDS(test_path("fixtures", "fit-format-1.rds"))
  expect_identical(fit$format_version, 1L)
  fresh <- toy_fit(data = toy_data(80), inference = "bootstrap", B = 39, seed = 1)
  expect_same_result(fit, fresh)
  expect_equal(confint(fit, level = 0.8), confint(fresh, level = 0.8), tolerance = 1e-6)
  expect_equal(pel_means(fit, 0.8), pel_means(fresh, 0.8), tolerance = 1e-6)
  expect_equal(profile(fit), profile(fresh), tolerance = 1e-6)
  expect_equal(weights(fit), weights(fresh), tolerance = 1e-6)
  expect_output(print(summary(fit)), "39 resamples")
  expect_same_result(update(fit, inference = "sandwich"), toy_fit(data = toy_data(80), inference = "sandwich"))
})

# Saved by pelate 0.1.0 from toy_data(80): y ~ I(x2^k) with k = 2, treat ~ x1, weights = w, cluster = ~ I(site %% 8),
# effect = "ratio", and propensity = plogis(x1 / 2). Its attribute "answers" has what that release gave at level 0.8.
test_that("a jackknife fit of format version 1 keeps its interval, and can be updated", {
  fit <- readRDS(test_path("fixtures", "fit-format-1-jackknife.rds"))
  answers <- attr(fit, "answers")
  expect_equal(confint(fit, level = 0.8), answers$interval, tolerance = 1e-9)
  expect_equal(as.data.frame(pel_means(fit, 0.8)), answers$means, tolerance = 1e-9)
  expect_equal(pel_test(fit)$p.value, answers$p_value, tolerance = 1e-9)
  expect_equal(as.data.frame(pel_balance(fit)), answers$balance)
  expect_equal(pel_contrast(fit, level = 0.8)$upper, answers$interval[[2]])
  expect_match(printout(summary(fit)), "each cluster in turn. Propensity")
  expect_equal(augment(fit, toy_data(80))$.weight, weights(fit))
  expect_equal(coef(quietly(update(fit, data = toy_data(80)[80:1, ], treated = 0))), -coef(fit))
})

# Saved as dose_fit(data = dose_data(150), by = ~sex, cluster = ~site). Never make it again.
test_that("a fit of format version 2 still works, without its data", {
  fit <- readRDS(test_path("fixtures", "fit-format-2.rds"))
  fresh <- dose_fit(data = dose_data(150), by = ~sex, cluster = ~site, check = FALSE)
  expect_identical(fit$format_version, 2L)
  expect_same_result(fit, fresh)
  expect_equal(pel_contrast(fit, "groups", 0.9, TRUE), pel_contrast(fresh, "groups", 0.9, TRUE), tolerance = 1e-6)
  expect_identical(printout(fit), printout(fresh))
  expect_same_result(update(fit, inference = "sandwich"), update(fresh, inference = "sandwich"))
})

# Saved by pelate 0.2.0 from the call below. Never make it again.
test_that("a survey fit of format version 2 keeps its design, and says what it estimated", {
  fit <- readRDS(test_path("fixtures", "fit-format-2-survey.rds"))
  design <- toy_design(data = timed_data(240))
  fresh <- timed_fit(data = design, outcome = survival::Surv(time, cause) ~ x1, horizon = 6, measure = "survival")
  expect_same_result(fit, fresh)
  expect_match(printout(fit), "any cause (cause = relapse or death)", fixed = TRUE)
  expect_same_result(update(fit, inference = "sandwich"), update(fresh, inference = "sandwich"))
})

# Saved by pelate 0.3.0, each fit with the `answers` that it gave. Never make it again.
test_that("fits of format version 3 give their curves, ratios and balance", {
  fits <- readRDS(test_path("fixtures", "fits-format-3.rds"))
  expect_named(fits, c("curves", "projection", "dose", "transported"))
  for (fit in fits) {
    answers <- attr(fit, "answers")
    read <- if (is.null(fit$target)) pel_curve(fit, answers$at, "effect", 0.9, TRUE) else pel_ratio(fit, level = 0.9)
    expect_identical(fit$format_version, 3L)
    expect_equal(read$upper, answers$upper, tolerance = 1e-6)
    expect_equal(as.data.frame(pel_balance(fit))[names(answers$balance)], answers$balance)
    expect_match(printout(pel_report(fit)), "Methods")
    refitted <- coef(quietly(update(fit, inference = "sandwich")))
    # A dose has other weights now, so its refit is another estimate of the same curve.
    allowed <- if (has_dose(fit)) fit$std_error else 1e-6 * abs(coef(fit))
    expect_true(all(abs(refitted - coef(fit)) <= allowed))
  }
  expect_match(pel_report(fits$dose)$methods, "ratios of normal densities")
})

test_that("a newer format is refused", {
  fit <- toy_fit()
  fit$format_version <- 99L
  for (method in list(print, summary, coef, confint, weights, profile, update, pel_test, pel_means)) {
    expect_refusal(method(fit), "format", "format version 99.*newer pelate")
  }
})

test_that("every method works in a new process, without the data", {
  results <- function(fit) {
    list(
      utils::capture.output(summary(fit)), vcov(fit), confint(fit, level = 0.9), weights(fit), nobs(fit), profile(fit),
      deparse(formula(fit)), pelate::pel_test(fit), pelate::pel_means(fit), pelate::pel_replicates(fit),
      coef(update(fit, estimand = "ATT"))
    )
  }
  environment(results) <- globalenv()
  file <- withr::local_tempfile()
  fit <- toy_fit(inference = "bootstrap", B = 39, seed = 1, weights = w, cluster = ~site, subset = x2 > 0.1)
  saveRDS(fit, file)
  child <- in_child(file = file, results = results, function(file, results) {
    library(pelate)
    results(readRDS(file))
  })
  withr::local_options(width = 80)
  expect_identical(child$value, results(fit))
})
