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

test_that("slips in a rate or an instrument get messages that point to them", {
  d <- transform(toy_data(), days = 700 * x2 + 1, years = x2 + 0.5)
  d$gaps <- replace(d$days, 1:20, NA)
  rate <- function(outcome, ...) pelate(outcome, treat ~ x1, d, family = poisson, inference = "sandwich", ...)
  expect_notice(rate(count ~ x1 + offset(log(gaps))), "missing", "in `gaps` \\(20\\)")
  expect_refusal(rate(count ~ x1 + offset(days)), "offset", "`offset\\(days\\)`.*offset\\(log\\(time\\)\\)")
  expect_notice(rate(count ~ x1 + offset(years)), "offset", "logarithm")
  expect_no_notice(rate(count ~ x1 + offset(log(days))), "offset")
  expect_refusal(rate(count ~ x1, offset = log(days)), "argument", "add offset\\(log\\(time\\)\\)")
  expect_refusal(pelate(y ~ event | treat, treat ~ x1, d), "formula", "instrument.*pel_ratio")
})

test_that("an unweighted arm's median survival and its limits are survfit()'s", {
  skip_if_not_installed("survival")
  for (d in list(survival::ovarian[c("futime", "fustat", "rx")], survival::gbsg[c("rfstime", "status", "hormon")])) {
    names(d) <- c("time", "status", "arm")
    theirs <- quantile(survival::survfit(survival::Surv(time, status) ~ arm, d, conf.type = "logit"), c(0.25, 0.5))
    for (inference in c("jackknife", "sandwich")) {
      fit <- quietly(pelate(
        survival::Surv(time, status) ~ 1, arm ~ 1, d, measure = "quantile", probs = c(0.25, 0.5), inference = inference
      ))
      ours <- unlist(pel_means(fit)[c(2, 1, 4, 3), c("estimate", "lower", "upper")], use.names = FALSE)
      expect_equal(replace(ours, is.infinite(ours), NA), unlist(theirs, use.names = FALSE))
    }
  }
  expect_match(printout(pel_means(fit)), "1918(.0)? not reached")
  expect_match(printout(pel_report(fit)$effects), "2,018 \\(1,918 to not reached\\)")
})

test_that("a risk that a curve takes outside 0 to 1 is warned of wherever it is shown", {
  d <- transform(toy_data(1500), dose = 10 + 2 * x1)
  d$rare <- withr::with_seed(1, stats::rbinom(1500, 1, stats::plogis(-3 + 0.6 * (d$dose - 10))))
  fit <- expect_notice(pelate(rare ~ x2, dose ~ x2, d, family = binomial, curve = ~dose), "range", "outside 0 to 1")
  expect_warning(pel_curve(fit, 6), class = "pelate_warning_range")
  expect_gte(expect_silent(pel_curve(fit, c(8.2, 12)))$lower[1], 0)
  expect_match(printout(expect_notice(pel_report(fit), "range", "outside")$effects), "outside 0 to 1")
  skip_if_not_installed("ggplot2")
  expect_match(expect_notice(plot(fit), "range", "outside")$labels$caption, "outside\\s+0\\s+to\\s+1")
})

test_that("boosted trees do not move with the outcome's units", {
  d <- withr::with_seed(6, data.frame(x = stats::rnorm(150), a = 0:1, noise = stats::rnorm(150)))
  estimates <- vapply(c(1, 1e-7, 3e5), function(unit) {
    d$y <- unit * round(d$x + d$a + d$noise)
    quietly(pelate(y ~ x, a ~ x, d, learner = "boosting", repeats = 3, seed = 1))$estimate / unit
  }, 1)
  expect_equal(estimates, rep(estimates[1], 3))
})
