# Tied times, and grids of horizons with few events or none.

test_that("a Cox model of censoring has no bias when many are censored at once", {
  skip_if_not_installed("survival")
  d <- withr::with_seed(1, {
    x <- rnorm(1e5)
    event <- rgeom(1e5, plogis(-2 + 0.5 * x)) + 1
    lost <- rgeom(1e5, 1 - 0.7^exp(0.3 * x)) + 1
    data.frame(x1 = x, treat = rbinom(1e5, 1, plogis(0.5 * x)), time = pmin(event, lost), dead = event <= lost)
  })
  truth <- mean(1 - plogis(2 - 0.5 * d$x1)^4)
  fit <- timed_fit(data = d, horizon = 4, dropout = ~x1, inference = "sandwich")
  expect_lt(abs(mean(pel_means(fit)$estimate) - truth), 0.007)
})

test_that("`dropout = ~1` is Kaplan-Meier, also in subgroups", {
  expect_same_result(timed_fit(horizon = 9, dropout = ~1), timed_fit(horizon = 9), tolerance = 1e-12)
  expect_same_result(timed_fit(horizon = 9, dropout = ~1, by = ~sex), timed_fit(horizon = 9, by = ~sex), 1e-12)
})

test_that("times that differ by rounding are tied, with each other and with a horizon", {
  d <- timed_data()
  entry <- round(40 + 30 * d$x2, 1)
  rounded <- transform(d, time = (entry + time / 10) - entry)
  expect_gt(length(unique(rounded$time)), length(unique(d$time)))
  fit <- timed_fit(data = rounded, horizon = c(0.55, 0.9))
  exact <- timed_fit(data = d, horizon = c(5.5, 9))
  expect_same_result(fit, exact, tolerance = 1e-10)
  expect_identical(fit$y, exact$y)
})

breast_fit <- function(...) {
  testthat::skip_if_not_installed("survival")
  pelate(survival::Surv(rfstime / 30.44, status) ~ age + nodes, hormon ~ age + nodes, survival::gbsg, ...)
}

test_that("a grid keeps its horizons without events, and its other terms are those of separate fits", {
  fit <- expect_notice(breast_fit(horizon = c(0, 1, 3, 24)), "constant_arm", "treated arm at times 1 and 3")
  expect_equal(unname(cbind(coef(fit), confint(fit))[1:2, ]), matrix(0, 2, 3))
  alone <- breast_fit(horizon = 24)
  expect_equal(unname(c(coef(fit)[4], confint(fit)[4, ])), c(alone$estimate, alone$interval), tolerance = 1e-6)
  expect_equal(unname(pel_test(fit)$parameter), 2)
  expect_identical(is.nan(pel_contrast(fit, simultaneous = TRUE)$p_value), c(TRUE, TRUE, FALSE, FALSE))
  expect_silent(breast_fit(horizon = c(0, 24), measure = "rmst"))
  expect_refusal(breast_fit(horizon = c(0, 1)), "outcome", "constant at time 1")
  expect_refusal(breast_fit(horizon = 0), "argument", "above 0")
  expect_refusal(breast_fit(horizon = -1:5), "argument", "not -1")
})

test_that("a ratio that is not defined at one horizon costs only that horizon, under every inference", {
  for (inference in c("jackknife", "sandwich", "bootstrap")) {
    settings <- list(effect = "ratio", inference = inference, B = 99, seed = 1)
    fit <- expect_notice(do.call(breast_fit, c(settings, list(horizon = c(3, 24)))), "constant_arm", "NaN")
    alone <- quietly(do.call(breast_fit, c(settings, horizon = 24)))
    expect_equal(unname(confint(fit)), rbind(NaN, alone$interval), tolerance = 1e-5)
    expect_length(fit$diagnostics$failures, 0)
  }
})

test_that("an arm with too few events does without its outcome model, and one message says so", {
  fit <- expect_notice(breast_fit(horizon = c(3, 6, 24)), "few_events", "in the control arm at time 3. Those")
  expect_equal(sum(fit$diagnostics$notices$code == "few_events"), 1)
  weighted <- quietly(breast_fit(horizon = c(3, 6, 24), method = "pel"))
  expect_equal(pel_means(fit)[2, ], pel_means(weighted)[2, ], tolerance = 1e-5)
})

test_that("a horizon after everyone's event has the restricted mean of survfit()", {
  skip_if_not_installed("survival")
  times <- survival::Surv(time, status) ~ 1
  fit <- pelate(times, trt ~ 1, survival::veteran, treated = 2, horizon = 600, measure = "rmst")
  curves <- survival::survfit(survival::Surv(time, status) ~ trt, survival::veteran)
  expect_equal(pel_means(fit)$estimate, unname(rev(summary(curves, rmean = 600)$table[, "rmean"])))
})
