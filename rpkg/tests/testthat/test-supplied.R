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

test_that("scores of the other arm are refused, with the level expected", {
  b <- transform(births(), smoke = factor(c("unexposed", "exposed")[smoke + 1]))
  score <- fitted(glm(smoke ~ age + lwt + factor(race), binomial, b))
  expect_refusal(birth_fit(b, method = "ipw2", propensity = score), "data", "wrong arm.*of smoke = \"exposed\"")
  expect_equal(round(quietly(birth_fit(b, method = "ipw2", propensity = 1 - score))$estimate, 1), -332.6)
  weak <- fitted(glm(smoke ~ age, binomial, b))
  expect_refusal(birth_fit(b, propensity = weak), "data", "wrong arm")
  expect_refusal(birth_fit(b, propensity = rep(0.61, 189)), "data", "wrong arm")
  expect_notice(birth_fit(b, propensity = (1 - score) / 3), "supplied", "fits the treatment badly")
  expect_refusal(dose_fit(propensity = unname(dose_fit()$distance[, c(1, 3, 2)])), "data", "wrong arm")
  # Cross-fitted scores of a randomised treatment are lower among the treated, and right.
  left_out <- (sum(scored$treat) - scored$treat) / 299
  expect_silent(supplied_fit(propensity = left_out))
})

test_that("predictions on another scale are refused, and a slight overshoot draws a warning", {
  both <- function(model, type, data = scored) {
    sapply(c(treated = 1, control = 0), function(arm) predict(model, transform(data, treat = arm), type = type))
  }
  risk <- glm(event ~ treat + x1, binomial, scored)
  binary <- function(predictions, ...) pelate(event ~ 1, treat ~ x1, scored, predictions = predictions, ...)
  expect_silent(binary(both(risk, "response"), family = binomial))
  expect_refusal(binary(both(risk, "link"), family = binomial), "data", "log odds")
  expect_refusal(binary(both(risk, "link")), "data", "log odds")
  expect_refusal(binary(100 * both(risk, "response"), family = binomial), "data", "percentages")
  expect_refusal(binary(1 - both(risk, "response"), family = binomial), "data", "other value")
  linear <- replace(both(lm(event ~ treat + x1, scored), "response"), 1, 1.04)
  expect_notice(binary(linear, family = binomial), "supplied", "reach 1.04")
  counts <- both(glm(count ~ treat + x1, poisson, scored), "link")
  expect_refusal(pelate(count ~ 1, treat ~ 1, scored, family = poisson, predictions = counts), "data", "logarithms")
  expect_notice(supplied_fit(predictions = unname(cbind(low, high))), "supplied", "exchanged")
  expect_notice(supplied_fit(predictions = unname(cbind(high, low)) * 100), "supplied", "average.*its scale")
})

test_that("a score of 0 is named by the user's row, and goes if it is trimmed", {
  d <- transform(scored, score = replace(score, 150, 0), x1 = replace(x1, 1:10, NA))
  expect_refusal(toy_fit(data = d, propensity = score), "data", "`propensity` is 0.*`trim`.*row 150")
  expect_same_result(
    toy_fit(data = d, propensity = score, trim = c(0.01, 1)), toy_fit(data = d[-150, ], propensity = score)
  )
  expect_refusal(toy_fit(data = transform(d, x2 = replace(x2, 150, 1e200))), "data", "too large.*row 150")
})

test_that("supplied values are judged with the rows' counts", {
  counted <- expand.grid(y = 0:1, treat = 0:1, x = 1:40)
  score <- 0.05 + counted$x / 400
  chance <- 0.05 + 0.1 * counted$treat
  counted$n <- round(1e4 * dbinom(counted$treat, 1, score) * dbinom(counted$y, 1, chance))
  predicted <- cbind(treated = 0.15, control = rep(0.05, nrow(counted)))
  expect_silent(pelate(y ~ x, treat ~ x, counted, frequency = n, propensity = score, predictions = predicted))
  expect_error(pelate(y ~ x, treat ~ x, counted, frequency = n, propensity = 1 - score), "wrong arm")
})

test_that("the target arm's predictions are checked when its outcomes are missing", {
  d <- pel_data(600, seed = 1)
  predicted <- cbind(treated = NA, control = predict(lm(y ~ x1 + x2 + x3, d, subset = treat == 0), d))
  d$y[seq(1, 600, 5)] <- NA
  expect_warning(
    pelate(y ~ x1, treat ~ x1 + x2 + x3, d, estimand = "ATT", predictions = predicted, dropout = ~ x1),
    "average 0.* in the treated arm", class = "pelate_warning_supplied"
  )
})
