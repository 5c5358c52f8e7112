test_that("each outcome's result is that of its separate fit", {
  d <- toy_data()
  families <- list(y = gaussian, event = binomial, count = poisson)
  fit <- pelate(cbind(y, event, count) ~ x1 + x2, treat ~ x1 + x2, d, family = rev(families))
  alone <- lapply(names(families), function(name) {
    pelate(reformulate(c("x1", "x2"), name), treat ~ x1 + x2, d, family = families[[name]])
  })
  expect_equal(unname(cbind(coef(fit), fit$std_error, confint(fit))), t(sapply(alone, result_of)), tolerance = 1e-6)
  expect_equal(tidy(fit)$outcome, names(families))
  expect_equal(unname(pel_test(fit)$parameter[1]), 3)
  expect_true(all(pel_contrast(fit, simultaneous = TRUE)$lower < confint(fit)[, 1]))
})

test_that("the joint covariance gives the variance of a sum of outcomes", {
  d <- toy_data()
  fit <- pelate(cbind(y, count) ~ x1, treat ~ x1, d, method = "aipw2")
  summed <- pelate(I(y + count) ~ x1, treat ~ x1, d, method = "aipw2")
  expect_equal(sum(vcov(fit)), summed$std_error^2, tolerance = 1e-6)
})

test_that("a factor gives the share of each level", {
  d <- toy_data()
  fit <- expect_notice(pelate(group ~ x1, treat ~ x1, d, family = binomial), "levels", "3 categories")
  expect_equal(fit$estimate[2], pelate(I(group == "b") ~ x1, treat ~ x1, d, family = binomial)$estimate)
})

test_that("successes and failures are not taken for two outcomes", {
  d <- toy_data()
  expect_refusal(pelate(cbind(count, w) ~ x1, treat ~ x1, d, family = binomial), "unsupported", "successes")
  expect_refusal(pelate(cbind(y, group) ~ x1, treat ~ x1, d), "outcome", "`group` has categories")
  expect_refusal(pelate(cbind(y, count) ~ x1, treat ~ x1, d, family = list(1, 2, 3)), "argument", "`family`")
})

test_that("pel_ratio() is Wald's instrumental estimate, also under one-sided noncompliance", {
  d <- transform(toy_data(600), took = treat * (x2 > 0.3))
  fit <- expect_silent(pelate(cbind(y, took) ~ 1, treat ~ 1, d, inference = "sandwich"))
  ratio <- pel_ratio(fit)
  expect_equal(ratio$estimate, cov(d$y, d$treat) / cov(d$took, d$treat))
  at_limit <- pelate(I(y - ratio$upper * took) ~ 1, treat ~ 1, d, method = "ipw2", inference = "sandwich")
  expect_equal(pel_test(at_limit)$p.value, 0.05, tolerance = 1e-5)
  expect_equal(pel_ratio(fit, "took", "y")$estimate, 1 / ratio$estimate)

  adjusted <- expect_silent(pelate(cbind(y, took) ~ x1, treat ~ x1, d, family = list(gaussian, binomial)))
  expect_identical(adjusted$means$estimate[4], 0)
  expect_refusal(pel_ratio(toy_fit()), "unsupported", "two terms")
})

test_that("an unbounded interval is printed as such", {
  d <- transform(toy_data(), noise = withr::with_seed(5, rnorm(300)), other = withr::with_seed(6, rnorm(300)))
  fit <- pelate(cbind(y, noise, other) ~ x1, treat ~ x1, d)
  rays <- pel_ratio(fit)
  expect_true(rays$lower == -Inf && rays$excluded_lower < 0 && rays$excluded_upper > 0)
  expect_match(printout(rays), "unbounded; every value up to")
  expect_match(printout(pel_ratio(fit, 3, 2)), "unbounded; every value is compatible")
})
