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
})

test_that("with a hidden twin of the benchmark, the bound is near the real bias on all three scales", {
  d <- withr::with_seed(1, {
    d <- data.frame(x = rnorm(2e5), u = rnorm(2e5))
    d$treat <- rbinom(2e5, 1, plogis(0.4 * d$x + 0.4 * d$u))
    transform(d, y = x + u + rnorm(2e5, sd = 0.5), event = rbinom(2e5, 1, plogis(0.5 * x + 0.5 * u - 0.5)))
  })
  fits <- lapply(c("difference", "ratio", "odds_ratio"), function(effect) {
    pelate(event ~ x, treat ~ x, d, family = binomial, effect = effect, inference = "sandwich")
  })
  for (fit in c(fits, list(pelate(y ~ x, treat ~ x, d, inference = "sandwich")))) {
    bias <- fit$estimate - update(fit, . ~ . + u, treatment = . ~ . + u)$estimate
    expect_lt(abs(pel_sensitivity(fit, benchmark = "x")$bias / bias - 1), 0.15)
  }
})

test_that("a benchmark has multiples, shows its real shift, and may be the subgroups' variable", {
  fit <- toy_fit()
  result <- pel_sensitivity(fit, benchmark = "x2", k = c(1, 3))
  without <- pelate(y ~ x1 + group, treat ~ x1 + group, toy_data())
  expect_equal(result$shift, rep(without$estimate - fit$estimate, 2))
  expect_equal(result$r2_outcome, c(1, 3) * mean((fitted(fit) - fitted(without))^2) / mean(residuals(fit)^2))
  expect_equal(result$r2_treatment, c(1, 3) * sum((weights(fit) - weights(without))^2) / sum(weights(without)^2))
  expect_match(printout(result), "One 3 times as strong as x2 .*Leaving out x2 itself moves the estimate to")
  divided <- pel_sensitivity(toy_fit(by = ~group), benchmark = "group")
  expect_equal(divided$r2_outcome, rep(pel_sensitivity(fit, benchmark = "group")$r2_outcome, 3))
  unbounded <- expect_notice(pel_sensitivity(fit, benchmark = "x1", k = 100), "benchmark", "no bound")
  expect_equal(c(unbounded$r2_outcome, unbounded$bias), c(1, Inf))
  expect_refusal(pel_sensitivity(fit, k = 2), "argument", "`benchmark`")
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

# The examples of the EValue package 4.1.4 (Mathur, Smith, Ding and VanderWeele), with what its evalues.RR() returns.
test_that("E-values are those of the EValue package, whatever the scale of the effect", {
  expect_equal(e_value(1 / c(0.80, 0.91)), c(1.809017, 1.428571), tolerance = 1e-6)
  expect_equal(e_value(c(3.9, 1.8)), c(7.263034, 3), tolerance = 1e-6)
  smoking <- data.frame(treat = c(1, 1, 0, 0), y = c(1, 0, 1, 0), n = c(397, 78557, 51, 108778))
  for (effect in c("ratio", "difference", "odds_ratio")) {
    fit <- pelate(y ~ 1, treat ~ 1, smoking, frequency = n, method = "ipw2", inference = "sandwich", effect = effect)
    result <- pel_sensitivity(fit)
    expect_equal(c(result$e_value, result$e_value_interval), c(20.94733, 15.518268), tolerance = 1e-6)
  }
  smoking$n <- c(101, 9899, 100, 9900)
  expect_equal(pel_sensitivity(update(fit, data = smoking))$e_value_interval, 1)
  odds <- timed_fit(horizon = 3, measure = "survival", effect = "odds_ratio")
  columns <- c("e_value", "e_value_interval")
  expect_equal(c(pel_sensitivity(odds))[columns], c(pel_sensitivity(update(odds, effect = "ratio")))[columns])
  expect_null(pel_sensitivity(toy_fit())$e_value)
})

test_that("it speaks in sentences and draws its benchmarks, for every term", {
  d <- dose_data()
  fit <- quietly(pelate(y ~ poly(x1, 2) * group + x2, dose ~ x1 + x2, d, calibrate = ~x1, estimand = "ATO"))
  result <- pel_sensitivity(fit, 0.1, 0.05, benchmark = list("x1", c("x2", "group")))
  expect_equal(result$confounder, rep(c("", "x1", "x2 and group"), each = 2))
  expect_gt(min(result$r2_outcome[3:4]), 0.3)
  expect_match(
    printout(result), "none is .*10% for the outcome and 5% for the treatment would.*as strong as x1 .*high vs none"
  )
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
