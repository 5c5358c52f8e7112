# The automatic check of the regressions.

test_that("the default warns of wrong regressions and names what they miss, and nothing else changes", {
  withr::local_seed(1)
  state <- .Random.seed
  fit <- expect_notice(pelate(y ~ x1 + x2 + group, treat ~ x1, bent_data()), "misfit", "misses a curve in `x1`")
  expect_identical(.Random.seed, state)
  expect_match(printout(fit), "Check: boosted trees disagree \\(their estimate is")
  unchecked <- expect_silent(update(fit, check = FALSE))
  expect_identical(result_of(unchecked), result_of(fit))
  expect_null(unchecked$diagnostics$check)
  expect_identical(quietly(update(fit, threads = 1))$diagnostics$check, fit$diagnostics$check)
  mended <- expect_silent(update(fit, . ~ . + abs(x1) + I(x2 > 0.5):group))
  expect_match(printout(mended), "Check: boosted trees agree")
})

test_that("it runs under the jackknife and the bootstrap, and under the sandwich when asked", {
  verdict <- function(...) toy_fit(...)$diagnostics$check$verdict
  expect_identical(verdict(inference = "bootstrap", B = 39, seed = 1), "agrees")
  expect_null(verdict(inference = "sandwich"))
  expect_identical(verdict(inference = "sandwich", check = TRUE), "agrees")
  expect_null(verdict(learner = "boosting", seed = 1))
  expect_refusal(toy_fit(check = "yes"), "argument", "TRUE or FALSE")
  expect_match(printout(timed_fit(horizon = c(4, 9), by = ~sex)), "agree within chance at the last horizon")
})

test_that("where it cannot run, the printout says why and nothing is raised", {
  expect_match(printout(expect_silent(pelate(y ~ 1, treat ~ 1, toy_data()))), "not made: the models have no covariates")
  expect_match(printout(toy_fit(frequency = w)), "not made: folds would part")
  expect_match(printout(toy_fit(propensity = rep(0.45, 300))), "not made: scores or predictions were supplied")
})
