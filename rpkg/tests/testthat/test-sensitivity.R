test_that("the bound at a known confounder's strength holds the full-data estimate, and is nearly tight", {
  d <- withr::with_seed(1, {
    d <- data.frame(x = rnorm(2e5), u = rbinom(2e5, 1, 0.5))
    d$treat <- rbinom(2e5, 1, plogis(0.3 * d$x + 0.8 * d$u - 0.4))
    transform(d, y = treat + x + u + rnorm(2e5))
  })
  full <- pelate(y ~ x + u, treat ~ x + u, d)
  short <- pelate(y ~ x, treat ~ x, d)
  r2_outcome <- 1 - mean(residuals(full)^2) / mean(residuals(short)^2)
  r2_treatment <- 1 - sum(weights(short)^2) / sum(weights(full)^2)
  bound <- pel_sensitivity(short, r2_outcome, r2_treatment)
  expect_true(bound$lower <= full$estimate && full$estimate <= bound$upper)
  expect_lt(bound$bias / abs(short$estimate - full$estimate), 1.2)
  benchmark <- pel_sensitivity(full, benchmark = "u")
  expect_equal(c(benchmark$r2_outcome, benchmark$r2_treatment), c(r2_outcome, r2_treatment), tolerance = 1e-6)
})

test_that("at the robustness values the bounds reach no effect", {
  fit <- toy_fit(weights = w)
  values <- pel_sensitivity(fit, rho = 0.5)
  expect_equal(pel_sensitivity(fit, values$robustness, values$robustness, 0.5)$lower, 0)
  expect_equal(pel_sensitivity(fit, values$robustness_interval, values$robustness_interval, -0.5)$conf_lower, 0)
  plain <- toy_fit()
  expected <- sqrt(mean(residuals(plain)^2) * mean((300 * weights(plain))^2) * 0.1 * 0.2 / 0.8)
  expect_equal(pel_sensitivity(plain, 0.1, 0.2)$bias, expected)
})

test_that("E-values are those of VanderWeele and Ding's examples", {
  with_risks <- function(treated, control, ...) {
    table <- data.frame(treat = c(1, 1, 0, 0), y = c(1, 0, 1, 0), n = c(treated, 1e4 - treated, control, 1e4 - control))
    pel_sensitivity(pelate(y ~ 1, treat ~ 1, table, frequency = n, family = binomial, ...))
  }
  expect_equal(round(with_risks(390, 100, effect = "ratio")$e_value, 2), 7.26)
  expect_equal(round(with_risks(800, 1000, effect = "ratio")$e_value, 2), 1.81)
  expect_equal(round(e_value(c(1.8, 10.73, 8.02)), c(1, 2, 2)), c(3, 20.95, 15.52))
  expect_equal(with_risks(101, 100, effect = "ratio")$e_value_interval, 1)
  expect_equal(with_risks(8000, 5000, effect = "odds_ratio")$e_value, 2 + sqrt(2))
})

test_that("it speaks in sentences and draws its benchmarks, for every term", {
  d <- dose_data()
  fit <- quietly(pelate(y ~ poly(x1, 2) * group + x2, dose ~ x1 + x2, d, calibrate = ~x1, estimand = "ATO"))
  result <- pel_sensitivity(fit, 0.1, 0.05, benchmark = list("x1", c("x2", "group")))
  expect_equal(result$confounder, rep(c("", "x1", "x2 and group"), each = 2))
  expect_gt(min(result$r2_outcome[3:4]), 0.3)
  expect_match(printout(result), "low vs none is .*shares of 10% and 5% would.*as strong as x1 .*high vs none")
  expect_match(printout(result[c("term", "bias")]), "term bias")
  skip_if_not_installed("ggplot2")
  expect_draws(plot(result))
  expect_setequal(drawn_layer(plot(result), "GeomPoint")$y, result$r2_outcome)
  expect_draws(plot(pel_sensitivity(toy_fit(estimand = "ATT", effect = "ratio"))))
})

test_that("it refuses where it has no meaning", {
  expect_refusal(pel_sensitivity(toy_fit(), 0.1), "argument", "`r2_treatment`")
  expect_refusal(pel_sensitivity(toy_fit(), 10, 10), "argument", "from 0 to below 1")
  expect_refusal(pel_sensitivity(toy_fit(), benchmark = "age"), "argument", "\"x1\"")
  expect_refusal(pel_sensitivity(toy_fit(method = "ipw2")), "unsupported", "this method lacks")
  expect_refusal(pel_sensitivity(toy_fit(propensity = rep(0.45, 300)), benchmark = "x1"), "unsupported", "refit")
  timed <- timed_fit(horizon = 9, effect = "ratio")
  expect_refusal(pel_sensitivity(timed, 0.1, 0.1), "unsupported", "censored times")
  expect_match(printout(pel_sensitivity(timed)), "The E-value is")
})

test_that("a benchmark is refused with supplied scores, also beside a function that learns the outcome", {
  d <- pel_data(200, seed = 1)
  average <- function(...) list(pred = rep(mean(list(...)$Y), nrow(list(...)$newX)))
  scores <- fitted(glm(treat ~ x1 + x2 + x3, binomial, d))
  fit <- pelate(y ~ x1 + x2, treat ~ x1 + x2, d, propensity = scores, learner = list(outcome = average), seed = 1)
  expect_error(pel_sensitivity(fit, benchmark = "x1"), "supplied", class = "pelate_error_unsupported")
  learned <- pelate(y ~ x1 + x2, treat ~ x1 + x2, d, learner = list(outcome = average), seed = 1)
  expect_s3_class(pel_sensitivity(learned, benchmark = "x1"), "pelate_sensitivity")
})
