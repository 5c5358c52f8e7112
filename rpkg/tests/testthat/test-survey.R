test_that("without covariates, the estimate and the sandwich are svyglm()'s", {
  design <- toy_design(fpc = ~population)
  designs <- list(
    design, subset(design, site %% 4 > 0 & stratum > 1), toy_design(),
    survey::svydesign(~1, strata = ~group, weights = ~w, data = toy_data())
  )
  for (design in designs) {
    theirs <- survey::svyglm(y ~ treat, design)
    ours <- quietly(pelate(y ~ 1, treat ~ 1, design, method = "ipw2", inference = "sandwich"))
    expect_equal(c(ours$estimate, ours$std_error), unname(c(coef(theirs)[2], survey::SE(theirs)[2])))
    expect_equal(diff(ours$interval) / 2 / ours$std_error, qt(0.975, survey::degf(design)))
  }
})

test_that("the jackknife and replicate weights give the variance of withReplicates()", {
  design <- toy_design(fpc = ~population)
  estimate <- function(weights, data) toy_fit(data = data, weights = weights, inference = "sandwich")$estimate
  for (type in c("JKn", "subbootstrap")) {
    for (mse in c(TRUE, FALSE)) {
      replicated <- withr::with_seed(1, survey::as.svrepdesign(if (mse) design else toy_design(), type, mse = mse))
      replicated <- subset(replicated, site > 2)
      expected <- unname(survey::SE(survey::withReplicates(replicated, estimate)))
      expect_equal(toy_fit(data = replicated)$std_error, expected, tolerance = 1e-5)
    }
  }
  in_domain <- toy_fit(data = subset(survey::as.svrepdesign(design), site > 2))
  expect_equal(toy_fit(data = subset(design, site > 2))$std_error, in_domain$std_error, tolerance = 1e-4)
  expect_equal(update(in_domain, inference = "sandwich")$std_error, in_domain$std_error, tolerance = 0.1)
  expect_match(paste(printout(in_domain), collapse = " "), "scaled by the design's +replicate +weights")
  expect_refusal(update(in_domain, inference = "bootstrap"), "unsupported", "replicate weights")
})

test_that("the rescaled bootstrap has the design's variance", {
  fit <- pelate(y ~ 1, treat ~ 1, subset(toy_design(fpc = ~population), site > 2), inference = "sandwich")
  expect_equal(update(fit, inference = "bootstrap", B = 10000, seed = 1)$std_error, fit$std_error, tolerance = 0.04)
})

test_that("a domain is the same however it is made, and a fit remembers its design", {
  design <- toy_design()
  domain <- pelate(y ~ x1, treat ~ x1, subset(design, site > 2))
  expect_same_result(pelate(y ~ x1, treat ~ x1, design, subset = site > 2), domain)
  expect_same_result(pelate(ifelse(site > 2, y, NA) ~ x1, treat ~ x1, design), domain)
  expect_same_result(update(domain, data = design), pelate(y ~ x1, treat ~ x1, design))
  narrow <- toy_design(data = toy_data(400)[c("y", "treat", "x1", "site", "w")], fpc = ~population)
  expect_equal(names(quietly(pelate(y ~ ., treat ~ ., narrow))$covs), "x1")
  rm(design)
  expect_same_result(update(domain, level = 0.95), domain)
  expect_match(printout(domain), "t on 28 degrees of freedom.*Design: survey in 10 strata")
  expect_true(pel_check(domain)$agrees)
})

test_that("what a design holds is honoured or named", {
  expect_refusal(toy_fit(data = toy_design(), weights = w), "unsupported", "`weights` cannot be used with a survey")
  expect_refusal(toy_fit(data = toy_design(), cluster = ~site), "unsupported", "`cluster`")
  lonely <- toy_design(data = subset(toy_data(400), site > 3))
  expect_refusal(toy_fit(data = lonely), "unsupported", "one PSU in stratum \"0\".*survey.lonely.psu")
  withr::local_options(survey.lonely.psu = "certainty")
  fit <- pelate(y ~ 1, treat ~ 1, lonely, inference = "sandwich")
  expect_equal(fit$std_error, survey::SE(survey::svyglm(y ~ treat, lonely))[[2]])
  expect_equal(update(fit, inference = "jackknife")$std_error, fit$std_error, tolerance = 0.05)
})

test_that("counts give what the repeated rows give", {
  d <- transform(timed_data(250), times = count)
  repeated <- d[rep(seq_len(nrow(d)), d$times), ]
  settings <- list(
    list(), list(inference = "sandwich"), list(method = "aipw2", weights = ~w), list(cluster = ~site),
    list(estimand = "ATT", effect = "ratio", by = ~sex), list(method = "mr", treatment = dose ~ x1),
    list(outcome = survival::Surv(time, dead) ~ x1, horizon = 8, dropout = ~x2)
  )
  for (setting in settings) {
    setting <- utils::modifyList(list(outcome = y ~ x1), setting)
    counted <- do.call(timed_fit, c(setting, list(data = d, frequency = d$times)))
    whole <- do.call(timed_fit, c(setting, list(data = repeated)))
    expect_same_result(counted, whole, tolerance = 1e-5)
    expect_equal(glance(counted), glance(whole), tolerance = 1e-6)
    expect_equal(pel_balance(counted), pel_balance(whole), tolerance = 1e-6)
    expect_equal(counted$diagnostics$follow_up, whole$diagnostics$follow_up, tolerance = 1e-6)
  }
})

test_that("a table of a hundred million people has the closed-form interval, under every inference", {
  table <- data.frame(treat = c(1, 1, 0, 0), y = c(1, 0, 1, 0), n = c(1e7, 3e7, 1.2e7, 4.8e7))
  error <- sqrt(0.25 * 0.75 / 4e7 + 0.2 * 0.8 / 6e7)
  for (inference in c("jackknife", "sandwich")) {
    fit <- expect_silent(pelate(y ~ 1, treat ~ 1, table, frequency = n, inference = inference))
    expect_equal((fit$interval - 0.05) / error, qnorm(c(0.025, 0.975)), tolerance = 1e-3)
  }
  expect_equal(nobs(fit), 1e8)
  fit <- update(fit, inference = "bootstrap", B = 10000, seed = 1)
  expect_equal(c(fit$std_error, diff(fit$interval) / 2 / qnorm(0.975)) / error, c(1, 1), tolerance = 0.03)
})

test_that("bad counts are refused", {
  expect_refusal(toy_fit(frequency = x2), "argument", "whole counts")
  expect_refusal(toy_fit(frequency = w * 1e8), "limit", "total of `frequency`")
  expect_refusal(toy_fit(frequency = w, learner = "boosting"), "unsupported", "repeat the rows")
})
