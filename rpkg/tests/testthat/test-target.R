other_population <- function() {
  rows <- toy_data(200, seed = 9)[c("x1", "x2", "group", "w")]
  replace(rows, "x1", rows$x1 + 0.4)
}

test_that("with the study's own rows as the target, the estimate is the ATE", {
  for (method in c("mcp", "ipw2", "aipw1")) {
    expect_equal(toy_fit(method = method, target = toy_data())$estimate, toy_fit(method = method)$estimate)
  }
})

test_that("ipw2 weights by the inverse odds of selection", {
  d <- toy_data()
  target <- other_population()
  both <- data.frame(x1 = c(d$x1, target$x1), in_study = rep(1:0, c(300, 200)))
  odds <- exp(-predict(glm(in_study ~ x1, binomial(), both), d))
  score <- fitted(glm(treat ~ x1 + x2 + group, binomial(), d))
  d$v <- odds / ifelse(d$treat == 1, score, 1 - score)
  fit <- toy_fit(method = "ipw2", target = target, selection = ~x1)
  expect_equal(fit$estimate, coef(lm(y ~ treat, d, weights = v))[["treat"]], tolerance = 1e-7)
  expect_equal(nobs(fit), 300)
})

test_that("the estimate is that of zEpid on its example", {
  file <- file.path(Sys.getenv("PELATE_SHARED"), "data", "trial_and_target.csv")
  skip_if_not(file.exists(file), "the reference data are not there")
  d <- read.csv(file)
  fit <- quietly(pelate(Y ~ 1, A ~ 1, d[d$S == 1, ], method = "ipw2", target = d[d$S == 0, ], selection = ~ L + I(W^2)))
  expect_equal(round(fit$estimate, 6), 0.034896)
})

test_that("balance, the plots and the report compare with the target", {
  target <- other_population()
  fit <- toy_fit(target = target, calibrate = ~x1)
  expect_equal(as.vector(tapply(weights(fit) * toy_data()$x1, fit$treat, sum)), rep(mean(target$x1), 2))
  balance <- pel_balance(fit)
  expect_true(all(abs(balance$smd_after[balance$variable == "x1"]) < 1e-6))
  expect_true(all(balance$smd_before[balance$variable == "x1"] < 0))
  expect_match(printout(fit), "200 other rows")
  expect_match(pel_report(fit)$methods, "target population")
  skip_if_not_installed("ggplot2")
  lapply(c("overlap", "balance"), function(type) expect_draws(plot(fit, type)))
})

test_that("a spline has the study's knots in the target", {
  d <- toy_data()
  target <- other_population()
  basis <- splines::ns(d$x1, 3)
  fit <- quietly(pelate(y ~ splines::ns(x1, 3), treat ~ x1, d, target = target))
  d$basis <- unclass(basis)[, 1:3]
  target$basis <- predict(basis, target$x1)[, 1:3]
  expect_same_result(pelate(y ~ basis, treat ~ x1, d, target = target), fit)
  expect_refusal(pelate(y ~ I(x1 - mean(x1)), treat ~ x1, d, target = target), "formula", "all the rows at once")
})

test_that("a survey as the target counts by its weights and its design", {
  skip_if_not_installed("survey")
  target <- other_population()
  fit_to <- function(target) toy_fit(target = target, inference = "sandwich")
  weighted <- fit_to(survey::svydesign(~1, weights = ~w, data = target))
  expect_equal(weighted$estimate, fit_to(target[rep(1:200, target$w), ])$estimate, tolerance = 0.01)
  simple <- fit_to(survey::svydesign(~1, weights = rep(7, 200), data = target))
  expect_equal(result_of(simple)[1:2], result_of(fit_to(target))[1:2], tolerance = 0.005)
})

test_that("each arm is calibrated to published means", {
  d <- toy_data()
  fit <- toy_fit(target = c(x1 = 0.3, groupb = 0.5))
  sums <- rowsum(weights(fit) * cbind(d$x1, d$group == "b"), d$treat)
  expect_equal(c(sums), c(0.3, 0.3, 0.5, 0.5), tolerance = 1e-6)
  expect_match(pel_report(fit)$methods, "the mean of x1 and the shares of group.*then calibrated")
})

test_that("a category counts as matched only with the shares of all its levels but one", {
  fit_to <- function(...) pelate(y ~ x1 + group, treat ~ x1, toy_data(), target = c(x1 = 0.3, ...), check = FALSE)
  expect_message(fit_to(groupb = 0.4), "`group`", class = "pelate_message_target")
  expect_silent(fit_to(groupb = 0.4, groupc = 0.3))
})

test_that("what the target lacks or has alone is named", {
  target <- other_population()
  expect_refusal(toy_fit(target = target[-2]), "data", "no column `x2`")
  lacking <- target[target$group != "c", ]
  expect_notice(pelate(y ~ group, treat ~ x1, toy_data(), target = lacking), "target", "`group` lacks \"c\"")
  levels(target$group)[2] <- "z"
  expect_refusal(toy_fit(target = target), "data", "`group` has \"z\"")
  in_other_units <- transform(other_population(), x2 = x2 + 100)
  expect_refusal(toy_fit(target = in_other_units), "separation", "`x2` runs from .* same units")
  expect_refusal(toy_fit(target = c(x1 = 0, x2 = 60)), "calibration", "mean of `x2`")
  expect_refusal(toy_fit(target = c(x3 = 0)), "data", "`x3`")
  expect_refusal(toy_fit(target = toy_data(), estimand = "ATT"), "unsupported", "ATT.*`target`")
})
