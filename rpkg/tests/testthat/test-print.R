test_that("the printout says what was estimated, for whom, and how", {
  fit <- toy_fit()
  text <- printout(fit)
  expect_match(text, "Average treatment effect (ATE) of treat on y", fixed = TRUE)
  expect_match(text, paste0("Treated: treat = 1 (", sum(fit$treat), " rows)"), fixed = TRUE)
  expect_match(text, "likelihood ratio, scaled by the jackknife")
  expect_match(printout(toy_fit(method = "ipw2", inference = "sandwich")), "Wald.*sandwich.*no model.*balance only")
  expect_match(printout(toy_fit(inference = "bootstrap", B = 39, seed = 1)), "calibrated by the bootstrap \\(39")
  expect_match(printout(toy_fit(estimand = "ATT", level = 0.9)), "on the treated.*90% confidence")
})

test_that("ratios are printed exponentiated", {
  fit <- pelate(event ~ x1, treat ~ x1, toy_data(), family = binomial, effect = "ratio")
  shown <- as.numeric(sub(".*Risk ratio: ([0-9.]+).*", "\\1", printout(fit)))
  expect_equal(shown, exp(fit$estimate), tolerance = 1e-4)
})

test_that("the printout tells of trimming, weights, clusters, calibration and supplied values", {
  text <- printout(toy_fit(weights = w, cluster = ~site, trim = c(0.3, 0.7), calibrate = ~x1))
  expect_match(text, "each cluster.*exact balance on x1.*sampling weights.*40 clusters.*trimmed.*population changed")
  text <- printout(toy_fit(propensity = plogis(x1 / 2), predictions = cbind(x1, x1)))
  expect_match(text, "Propensity: supplied values, held fixed.*balance only Outcome: supplied values, held fixed")
})

test_that("the summary shows the test, the means and the diagnostics", {
  fit <- toy_fit()
  expect_equal(unname(coef(summary(fit))[1, ]), c(result_of(fit), pel_test(fit)$p.value))
  expect_match(printout(summary(fit)), "p-value.*Mean outcome.*effective size.*variance.*0 of 300 failed")
  expect_false(grepl("iterations", printout(summary(fit))))
  expect_match(printout(summary(fit, solvers = TRUE)), "converged; iterations")
})
