test_that("accessors have the shapes of glm's", {
  fit <- toy_fit()
  expect_identical(coef(fit), c(ATE = fit$estimate))
  expect_identical(vcov(fit), matrix(fit$std_error^2, dimnames = list("ATE", "ATE")))
  expect_identical(dimnames(confint(fit, "ATE")), list("ATE", c("2.5 %", "97.5 %")))
  expect_identical(nobs(fit), 300L)
  expect_equal(formula(fit), y ~ x1 + x2 + group, ignore_formula_env = TRUE)
  expect_equal(formula(fit, "treatment"), treat ~ x1 + x2 + group, ignore_formula_env = TRUE)
  expect_null(formula(fit, "calibrate"))
  expect_refusal(confint(fit, 0.9), "argument", "Name the level")
  expect_refusal(confint(fit, level = 90), "argument", "`level`")
  expect_refusal(pel_means(lm(y ~ 1, toy_data())), "argument", "a result of pelate")
  expect_refusal(pel_replicates(fit), "unsupported", "bootstrap")
})

test_that("another level gives the intervals of a fit at that level", {
  for (method in c("mcp", "aipw2")) {
    for (inference in c("jackknife", "bootstrap")) {
      fit <- toy_fit(method = method, inference = inference, B = 99, seed = 1)
      refit <- toy_fit(method = method, inference = inference, B = 99, seed = 1, level = 0.8)
      expect_equal(confint(fit, level = 0.8), confint(refit))
      expect_equal(pel_means(fit, 0.8), pel_means(refit))
    }
  }
})

test_that("the test agrees with the interval, on the scale of coef()", {
  for (method in c("mcp", "pel", "mr", "aipw1")) {
    for (effect in c("difference", "ratio")) {
      fit <- toy_fit(method = method, effect = effect)
      test <- pel_test(fit, null = confint(fit)[2])
      expect_s3_class(test, "htest")
      expect_equal(test$p.value, 0.05, tolerance = 1e-5)
      expect_equal(unname(test$statistic), qchisq(0.95, 1), tolerance = 1e-5)
    }
  }
  fit <- toy_fit(inference = "bootstrap", B = 199, seed = 1)
  expect_gt(pel_test(fit, fit$interval[1] + 1e-4)$p.value, 0.05)
  expect_lte(pel_test(fit, fit$interval[1] - 1e-4)$p.value, 0.05)
  expect_output(print(pel_test(fit)), "replicates = 199")
})

test_that("the profile spans the interval by default, and is infinite out of reach", {
  fit <- toy_fit()
  curve <- profile(fit)
  expect_named(curve, c("theta", "statistic", "p_value"))
  expect_identical(curve$p_value > 0.05, curve$theta > fit$interval[1] & curve$theta < fit$interval[2])
  expect_identical(profile(fit, theta = 1e6)$statistic, Inf)
  expect_refusal(profile(fit, theta = NA), "argument", "`theta`")
})

test_that("the means give the effect", {
  fit <- pelate(event ~ x1, treat ~ x1, toy_data(), family = binomial, effect = "odds_ratio")
  means <- pel_means(fit)
  expect_equal(-diff(qlogis(means$estimate)), fit$estimate)
  expect_true(all(means$lower < means$estimate & means$estimate < means$upper))
  expect_equal(means["treated", "estimate"], sum((weights(fit) * fit$y)[fit$treat == 1]))
})

test_that("weights() stays in line with the data when rows are trimmed or have weight 0", {
  d <- toy_data()
  d$w[1:5] <- 0
  fit <- toy_fit(data = d, weights = w, trim = c(0.3, 0.6))
  score <- fitted(glm(treat ~ x1 + x2 + group, binomial, d, weights = w))
  trimmed <- unname(which((score < 0.3 | score > 0.6) & d$w > 0))
  expect_identical(fit$diagnostics$trimmed_rows, trimmed)
  expect_identical(which(weights(fit) == 0), c(1:5, trimmed))
  expect_equal(as.vector(tapply(weights(fit), d$treat, sum)), c(1, 1))
  expect_identical(nobs(fit), 295L - length(trimmed))
  expect_identical(nrow(fit$covs), nobs(fit))
  expect_same_result(fit, toy_fit(data = d[fit$rows, ], weights = w))
})
