scored <- transform(toy_data(), score = plogis(x1 / 2 - 0.2), high = 6.5 + x1, low = 5.5 + x1)
supplied_fit <- function(..., data = scored) pelate(y ~ 1, treat ~ 1, data, method = "aipw2", ...)
with_names <- function(first, second, names) matrix(c(first, second), ncol = 2, dimnames = list(NULL, names))

test_that("supplied columns are matched to the arms by name", {
  expected <- supplied_fit(propensity = score, predictions = cbind(treated = high, control = low))
  names <- list(
    c("0", "1"), c("mu0", "mu1"), c("control", "treat"), c("X0", "X1"), c("Y.0", "Y.1"), c("treat0", "treat1"),
    c(".fitted_control", ".fitted_treated"), c("predUntreated", "predTreated"), c("not treated", "treated")
  )
  for (each in names) {
    fit <- expect_silent(
      supplied_fit(propensity = with_names(1 - score, score, each), predictions = with_names(low, high, each))
    )
    expect_same_result(fit, expected)
    expect_same_result(supplied_fit(propensity = score, predictions = with_names(high, low, rev(each))), expected)
  }
  drugs <- transform(scored, treat = c("B", "A")[treat + 1])
  named <- supplied_fit(data = drugs, treated = "A", propensity = score, predictions = cbind(mu_B = low, mu_A = high))
  expect_same_result(named, expected)
  unnamed <- expect_silent(supplied_fit(propensity = score, predictions = unname(cbind(high, low))))
  expect_same_result(unnamed, expected)
  odd <- expect_notice(supplied_fit(propensity = score, predictions = cbind(high, low)), "supplied", "high. for .1")
  expect_same_result(odd, expected)
  expect_same_result(supplied_fit(propensity = score, predictions = cbind(control = low, high)), expected)
  expect_refusal(supplied_fit(propensity = cbind(score, score)), "argument", "add up to 1")
})

test_that("supplied rows are matched by name, or refused where the names cannot be trusted", {
  l <- lalonde_data()
  score <- fitted(glm(treat ~ age + educ, binomial, l[order(l$age), ]))
  sorted <- expect_notice(lalonde_fit(l, propensity = score), "supplied", "matched by name")
  expect_same_result(sorted, lalonde_fit(l, propensity = unname(score[rownames(l)])))
  score <- fitted(glm(treat ~ x1, binomial, scored[order(scored$x1), ]))
  expect_refusal(toy_fit(propensity = score), "data", "another order.*rownames")
})

test_that("update() carries supplied values over to the right arms", {
  fit <- quietly(supplied_fit(propensity = score, predictions = cbind(high, low)))
  swapped <- update(fit, treated = 0)
  expect_equal(coef(swapped), -coef(fit))
  expect_equal(coef(update(swapped, level = 0.9)), -coef(fit))
  expect_equal(coef(update(swapped, data = scored[300:1, ])), -coef(fit))
  expect_equal(coef(update(swapped, treated = NULL)), coef(fit))
  expect_refusal(update(fit, I(y + 0.01) ~ .), "argument", "`predictions` was given for `y`")
})

test_that("an ATT fit's own predictions are accepted", {
  fit <- toy_fit(estimand = "ATT")
  again <- toy_fit(estimand = "ATT", propensity = fit$distance, predictions = fit$predictions)
  expect_equal(coef(again), coef(fit))
  expect_refusal(toy_fit(predictions = fit$predictions), "missing", "missing throughout for \"1\"")
})
