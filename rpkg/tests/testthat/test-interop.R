test_that("fitted(), residuals(), predict() and model.frame() are those of the working models", {
  d <- toy_data()
  d$x1[2] <- NA
  fit <- toy_fit(data = d, na.action = na.exclude)
  outcome <- lm(y ~ treat * (x1 + x2 + group), d, na.action = na.exclude)
  expect_equal(fitted(fit), fitted(outcome))
  expect_equal(residuals(fit), residuals(outcome))
  expect_equal(predict(fit, type = "potential")[, "control"], predict(outcome, transform(d, treat = 0)))
  scores <- fitted(glm(treat ~ x1 + x2 + group, binomial, d, na.action = na.exclude))
  expect_equal(predict(fit, type = "propensity"), scores, tolerance = 1e-6)
  expect_equal(model.frame(fit), d[-2, c("y", "treat", "x1", "x2", "group")])
  expect_identical(as.data.frame(fit), tidy(fit, conf.int = TRUE))
  trimmed <- toy_fit(trim = c(0.3, 0.7))
  expect_identical(unname(is.na(fitted(trimmed))), weights(trimmed) == 0)
  expect_refusal(predict(fit, d), "unsupported", "`newdata`")
  expect_refusal(residuals(toy_fit(method = "ipw2")), "unsupported", "no outcome model")
  expect_refusal(residuals(fit, type = "pearson"), "argument", "`type`")
})

test_that("an argument that asks for other numbers is not swallowed", {
  fit <- toy_fit()
  for (method in list(vcov, summary, confint, tidy, coef)) {
    expect_refusal(method(fit, cluster = ~site), "argument", "update\\(")
    expect_refusal(method(fit, type = "HC3"), "argument", "update\\(")
  }
  expect_refusal(vcov(fit, "HC3"), "argument", "update\\(")
  expect_refusal(summary(fit, level = 0.9), "argument", "update\\(")
  expect_identical(vcov(fit, complete = FALSE), vcov(fit))
})

test_that("mice pools with the clusters' degrees of freedom", {
  skip_if_not_installed("mice")
  d <- transform(toy_data(), site = site %% 8)[c("y", "treat", "x1", "site")]
  d$x1[1:20] <- NA
  imputed <- withr::with_seed(1, mice::mice(d, m = 3, maxit = 1, printFlag = FALSE))
  fits <- quietly(with(imputed, pelate(y ~ x1, treat ~ x1, cluster = site)))
  expect_identical(df.residual(fits$analyses[[1]]), 7L)
  expect_equal(mice::pool(fits)$pooled$dfcom, 7)
})

test_that("cobalt gives the figures of pel_balance(), with sampling weights too", {
  skip_if_not_installed("cobalt")
  d <- toy_data()
  for (estimand in c("ATE", "ATT", "ATC", "ATO")) {
    fit <- toy_fit(weights = w, estimand = estimand)
    ours <- pel_balance(fit)
    for (more in list(list(), list(s.weights = d$w), list(s.weights = "w"))) {
      theirs <- expect_silent(do.call(cobalt::bal.tab, c(list(fit, un = TRUE, binary = "std"), more)))$Balance[-1, ]
      expect_equal(c(theirs$Diff.Un, theirs$Diff.Adj), c(ours$smd_before, ours$smd_after))
    }
  }
  expect_equal(cobalt::get.w(fit) * d$w, weights(fit))
  beside <- cobalt::bal.tab(treat ~ x1, d, weights = fit, s.weights = "w", s.d.denom = "pooled")
  expect_equal(beside$Balance$Diff.Adj, ours$smd_after[1])
  expect_s3_class(cobalt::love.plot(fit, binary = "std"), "ggplot")
  expect_refusal(cobalt::bal.tab(toy_fit(), s.weights = d$w), "argument", "not the sampling weights")
})

test_that("marginaleffects has the estimate and its standard error", {
  skip_if_not_installed("marginaleffects")
  fit <- toy_fit(effect = "ratio")
  plain <- expect_silent(marginaleffects::hypotheses(fit))
  expect_equal(c(plain$estimate, plain$std.error), c(fit$estimate, fit$std_error), tolerance = 1e-6)
  ratio <- marginaleffects::hypotheses(fit, "exp(ATE) = 1")
  expect_equal(ratio$std.error, exp(fit$estimate) * fit$std_error, tolerance = 1e-5)
})

test_that("parameters and insight work quietly, with our interval", {
  skip_if_not_installed("parameters")
  fit <- toy_fit(effect = "ratio")
  table <- expect_silent(parameters::model_parameters(fit, ci = 0.9, exponentiate = TRUE))
  expect_equal(c(table$Coefficient, table$CI_low, table$CI_high), exp(c(fit$estimate, confint(fit, level = 0.9))))
  expect_match(printout(table), "Ratio of means")
  expect_equal(parameters::ci(fit)$CI_high, confint(fit)[[2]])
  expect_equal(parameters::p_value(fit)$p, pel_test(fit)$p.value)
  expect_equal(parameters::standard_error(fit)$SE, fit$std_error)
  expect_refusal(parameters::model_parameters(fit, vcov = "HC3"), "argument", "update")
  expect_identical(expect_silent(insight::get_varcov(fit)), vcov(fit))
  expect_identical(expect_silent(insight::find_parameters(fit)), list(conditional = "ATE"))
  expect_equal(expect_silent(insight::get_parameters(fit))$Estimate, fit$estimate)
  expect_equal(expect_silent(insight::get_statistic(fit))$Statistic, tidy(fit)$statistic)
  expect_true(expect_silent(insight::model_info(toy_fit()))$is_linear)
  expect_equal(expect_silent(insight::n_obs(fit)), 300)
})

test_that("texreg shows our interval", {
  skip_if_not_installed("texreg")
  fit <- toy_fit()
  table <- expect_silent(texreg::screenreg(fit))
  expect_match(table, sprintf("[%.2f; %.2f]", fit$interval[1], fit$interval[2]), fixed = TRUE)
})

test_that("modelsummary shows our interval, and whole sizes as whole numbers", {
  expect_identical(glance(quietly(lalonde_fit(estimand = "ATT")))$ess.treated, 185)
  skip_if_not_installed("modelsummary")
  fit <- toy_fit()
  table <- expect_silent(modelsummary::modelsummary(fit, output = "data.frame", statistic = "conf.int"))
  expect_identical(table[2, 4], sprintf("[%.3f, %.3f]", fit$interval[1], fit$interval[2]))
})

test_that("broom.helpers works quietly", {
  skip_if_not_installed("broom.helpers")
  fit <- toy_fit()
  table <- expect_silent(broom.helpers::tidy_plus_plus(fit))
  expect_equal(c(table$conf.low, table$conf.high), as.vector(confint(fit)), ignore_attr = TRUE)
})

test_that("cobalt plots the score, and compares each arm with a target as pel_balance() does", {
  skip_if_not_installed("cobalt")
  fit <- toy_fit()
  expect_identical(rownames(cobalt::bal.tab(fit)$Balance)[1], "distance")
  expect_s3_class(cobalt::bal.plot(fit, "distance"), "ggplot")
  shifted <- transform(toy_data(400, seed = 2), x1 = x1 + 0.7)
  carried <- quietly(pelate(y ~ x2, treat ~ x1 + x2, toy_data(), target = shifted))
  pairs <- cobalt::bal.tab(carried, un = TRUE, binary = "std", which.treat = NULL)$Pair.Balance
  pairs <- pairs[grep("target", names(pairs))]
  theirs <- unlist(lapply(pairs, function(pair) pair$Balance$Diff.Adj), use.names = FALSE)
  expect_equal(sort(abs(theirs)), sort(abs(pel_balance(carried)$smd_after)))
  expect_gt(max(abs(theirs)), 0.5)
  expect_refusal(cobalt::bal.tab(toy_fit(target = c(x1 = 0.2))), "unsupported", "pel_balance")
})

test_that("a quantile that is not reached leaves marginaleffects the other standard errors", {
  skip_if_not_installed("marginaleffects")
  d <- transform(timed_data(), dead = dead * (time < 12))
  fit <- timed_fit(data = d, measure = "quantile", probs = c(0.3, 0.99))
  expect_equal(marginaleffects::hypotheses(fit)$std.error, c(fit$std_error[1], NaN), tolerance = 1e-6)
})
