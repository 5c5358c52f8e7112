test_that("a quantile is that of the weighted rows", {
  d <- toy_data()
  weighted_quantile <- function(rows, weights, prob) {
    sorted <- rows[order(d$y[rows])]
    d$y[sorted][which.max(cumsum(weights[sorted]) >= prob)]
  }
  for (prob in c(0.1, 0.5)) {
    fit <- toy_fit(measure = "quantile", probs = prob)
    expected <- vapply(rev(split(seq_len(300), d$treat)), weighted_quantile, 1, weights(fit), prob)
    expect_equal(fit$means$estimate, unname(expected))
  }
  both <- toy_fit(measure = "quantile", probs = c(0.1, 0.5))
  expect_equal(result_of(fit), unname(c(coef(both)[2], both$std_error[2], confint(both)[2, ])), tolerance = 1e-6)
  expect_equal(tidy(both)$quantile, c(0.1, 0.5))
})

test_that("quantiles of heaped outcomes draw a warning, and other uses are refused by name", {
  d <- toy_data()
  expect_notice(pelate(round(2 * y) ~ x1, treat ~ x1, d, measure = "quantile"), "heaped", "a few values")
  expect_refusal(pelate(count ~ x1, treat ~ x1, d, measure = "quantile"), "outcome", "have the value 1")
  expect_refusal(toy_fit(measure = "quantile", method = "aipw2"), "unsupported", "aipw2.*quantiles")
  expect_refusal(toy_fit(measure = "quantile", learner = "boosting"), "unsupported", "learner.*quantiles")
  expect_refusal(toy_fit(measure = "quantile", probs = 50), "argument", "`probs`")
  expect_notice(pelate(y ~ x1, treat ~ x1, d, probs = 0.2), "unused", "`probs`")
})

test_that("a rate is the weighted events over the weighted time", {
  d <- transform(toy_data(), years = x2 + 0.5 + treat / 4)
  fit <- pelate(count ~ x1 + offset(log(years)), treat ~ x1 + x2, d, family = poisson, effect = "ratio")
  d$v <- weights(fit)
  model <- glm(count ~ treat + offset(log(years)), quasipoisson(), d, weights = v)
  expect_equal(fit$estimate, coef(model)[["treat"]], tolerance = 1e-7)
  expect_equal(fit$means$estimate[2], exp(coef(model)[[1]]), tolerance = 1e-7)
  expect_match(printout(fit), "ate ratio")
  expect_same_result(update(fit, data = transform(d, years = 365 * years)), fit)

  d$years[7] <- 0
  expect_refusal(update(fit, data = d), "not_finite", "row 7")
  expect_refusal(update(fit, family = gaussian), "unsupported", "offset")
})

test_that("mice pools the summaries", {
  skip_if_not_installed("mice")
  d <- timed_data(300)[c("time", "dead", "treat", "x1", "x2")]
  d$x2[1:30] <- NA
  imputed <- mice::mice(d, m = 2, maxit = 1, printFlag = FALSE, seed = 1)
  for (measure in c("hazard", "risk")) {
    fits <- quietly(with(imputed, pelate(survival::Surv(time, dead) ~ x1, treat ~ x1 + x2, measure = measure)))
    expected <- (coef(fits$analyses[[1]]) + coef(fits$analyses[[2]])) / 2
    expect_equal(mice::pool(fits)$pooled$estimate, unname(expected))
  }
})
