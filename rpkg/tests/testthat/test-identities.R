all_methods <- c("mcp", "pel", "mr", "ipw1", "ipw2", "aipw1", "aipw2")

test_that("pel has the estimate of ipw2, and mcp without covariates is pel", {
  for (seed in 1:5) {
    d <- toy_data(100, seed)
    pel <- toy_fit(data = d, method = "pel")
    expect_equal(coef(pel), coef(toy_fit(data = d, method = "ipw2")))
    expect_same_result(pelate(y ~ 1, treat ~ x1 + x2 + group, d), pel)
  }
})

test_that("the statistic is 0 at the estimate and equals the cut-off at both limits", {
  for (seed in 1:5) {
    fit <- toy_fit(data = toy_data(100, seed), inference = "bootstrap", B = 99, seed = seed)
    usable <- sort(fit$replicates$statistic[fit$replicates$status == "ok"])
    cutoff <- usable[ceiling(0.95 * (length(usable) + 1))]
    expect_equal(profile(fit, theta = c(coef(fit), confint(fit)))$statistic, c(0, cutoff, cutoff), tolerance = 1e-6)
  }
})

test_that("weights are positive and meet their constraints, and calibrated covariates balance", {
  for (seed in 1:5) {
    d <- toy_data(200, seed)
    for (method in c("mcp", "mr")) {
      fit <- toy_fit(data = d, method = method, calibrate = ~ x1 + I(x2^2), inference = "sandwich")
      expect_true(all(weights(fit) > 0))
      for (arm in 1:0) {
        columns <- cbind(1, fit$predictions[, 2 - arm], d$x1, d$x2^2)
        expect_lt(max(abs(colSums(columns * weights(fit) * (d$treat == arm)) - colMeans(columns))), 1e-8)
      }
    }
  }
})

test_that("swapping the arms negates the effect, and turns the ATT into the ATC", {
  negated <- function(fit) c(-fit$estimate, fit$std_error, -rev(fit$interval))
  for (method in all_methods) {
    expect_equal(result_of(toy_fit(method = method, treated = 0)), negated(toy_fit(method = method)), tolerance = 1e-6)
  }
  for (method in setdiff(all_methods, "mr")) {
    swapped <- toy_fit(method = method, estimand = "ATT", treated = 0)
    expect_equal(result_of(toy_fit(method = method, estimand = "ATC")), negated(swapped), tolerance = 1e-6)
  }
})

test_that("a binary outcome's ratio interval stays inside (-1, 1)", {
  for (seed in 1:10) {
    d <- toy_data(30, seed)
    d$event <- replace(d$treat, c(match(0, d$treat), match(1, d$treat)), c(1, 0))
    interval <- confint(quietly(pelate(event ~ 1, treat ~ x1, d, family = binomial, level = 0.999)))
    expect_true(all(abs(interval) < 1))
  }
})

test_that("whole-number weights give the estimate of repeated rows, and their scale changes nothing", {
  d <- toy_data()
  for (method in all_methods) {
    weighted <- toy_fit(method = method, weights = w)
    expect_equal(coef(weighted), coef(toy_fit(data = d[rep(1:300, d$w), ], method = method)), tolerance = 1e-7)
    expect_same_result(toy_fit(method = method, weights = w * 1e6), weighted)
  }
})

test_that("the order of models changes nothing", {
  outcomes <- list(y ~ x1, y ~ x2 + group)
  treatments <- list(treat ~ x1 + group, treat ~ x2)
  fit <- function(...) pelate(..., data = toy_data())
  expect_same_result(fit(outcomes, treatments, method = "mr"), fit(rev(outcomes), rev(treatments), method = "mr"))
  expect_same_result(fit(outcomes, treat ~ x1), fit(rev(outcomes), treat ~ x1))
})

test_that("influence values are the derivatives of the estimate in the log weights", {
  d <- toy_data(120)
  grid <- expand.grid(
    method = all_methods, estimand = c("ATE", "ATT", "ATC", "ATO"), effect = c("difference", "ratio", "odds_ratio"),
    link = c("logit", "probit"), stringsAsFactors = FALSE
  )
  grid <- grid[grid$method != "mr" | grid$estimand == "ATE", ]
  direction <- d$y - mean(d$y)
  for (i in seq_len(nrow(grid))) {
    fit <- function(step) {
      options <- list(weights = d$w * exp(step * direction), family = "binomial", inference = "sandwich")
      quietly(do.call(pelate, c(list(event ~ x1 + x2, treat ~ x1 + x2, d), options, grid[i, ])))
    }
    slope <- (fit(1e-3)$estimate - fit(-1e-3)$estimate) / 2e-3
    expect_lt(abs(sum(fit(0)$influence * direction) - slope), 1e-5, label = toString(grid[i, ]))
  }
})

test_that("the jackknife is that of refits without each cluster", {
  d <- toy_data()
  estimates <- vapply(1:40, function(site) toy_fit(data = d[d$site != site, ], inference = "sandwich")$estimate, 1)
  expect_equal(toy_fit(cluster = ~site)$std_error^2, 39 / 40 * sum((estimates - mean(estimates))^2), tolerance = 1e-6)
})

test_that("supplied values are held fixed, which gives the textbook AIPW variance", {
  d <- transform(toy_data(), score = plogis(x1 / 2), high = 6 + x1, low = 5 + x1)
  terms <- with(d, high - low + treat * (y - high) / score - (1 - treat) * (y - low) / (1 - score))
  fit <- function(...) toy_fit(data = d, method = "aipw1", inference = "sandwich", propensity = score, ...)
  supplied <- fit(predictions = cbind(high, low))
  expect_equal(c(supplied$estimate, supplied$std_error), c(mean(terms), sqrt(sum((terms - mean(terms))^2)) / 300))
  expect_same_result(fit(predictions = data.frame(control = low, treated = high)), supplied)
})

test_that("results are identical for 1, 2 and 7 threads", {
  d <- toy_data(1500)
  parts <- c("estimate", "std_error", "interval", "weights", "influence", "replicates", "means")
  for (inference in c("jackknife", "sandwich", "bootstrap")) {
    fit <- function(threads) toy_fit(data = d, inference = inference, B = 199, seed = 1, threads = threads)[parts]
    expect_identical(fit(2), fit(1))
    expect_identical(fit(7), fit(1))
  }
})
