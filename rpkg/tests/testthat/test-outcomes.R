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
  expect_refusal(pelate(cbind(y, group) - 1 ~ x1, treat ~ x1, d), "outcome", "`group` has categories")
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

test_that("each outcome in cbind() is read as it is alone", {
  skip_if_not_installed("haven")
  d <- toy_data()
  d$labelled <- haven::labelled(2 - d$event, c(Yes = 1, No = 2))
  d$words <- ifelse(d$event == 1, " yes", "No")
  d$refused <- haven::labelled_spss(replace(d$event, 1:5, 9), c(refused = 9), na_values = 9)
  fit <- function(outcome, ...) pelate(outcome, treat ~ x1, d, inference = "sandwich", ...)
  families <- list(gaussian, binomial)
  expected <- fit(cbind(y, event) ~ x1, family = families)
  expect_same_result(fit(cbind(y, labelled) ~ x1, family = families), expected)
  expect_same_result(fit(I(cbind(y, second = words)) ~ x1, family = families), expected)
  expect_same_result(fit(d[c("y", "labelled")] ~ x1, family = families), expected)
  expect_match(printout(fit(cbind(y, labelled) ~ x1, family = families)), "Event: labelled = Yes")
  expect_notice(fit(cbind(y, labelled) ~ x1), "labelled", "`labelled` is used as numbers")
  expect_refusal(fit(cbind(y, words) ~ x1), "outcome", "`words` has 2 categories.*binomial")
  expect_notice(fit(cbind(y, refused) ~ x1), "missing", "in `refused` \\(5\\)")
  expect_refusal(fit(cbind(y, log(count)) ~ x1), "not_finite", "`log\\(count\\)` is infinite")
  shares <- quietly(fit(cbind(y, group) ~ x1))
  expect_identical(tidy(shares)$outcome, c("y", "group: a", "group: b", "group: c"))
  expect_equal(shares$estimate[-1], quietly(fit(group ~ x1))$estimate)
})

test_that("times to an event are no one of several outcomes", {
  d <- timed_data()
  d$stored <- survival::Surv(d$time, d$dead)
  outcomes <- c(cbind(y, survival::Surv(time, dead)) ~ 1, cbind(stored, y) ~ 1, 2 * cbind(y, stored) ~ 1)
  for (outcome in outcomes) {
    expect_refusal(pelate(outcome, treat ~ 1, d), "unsupported", "cannot be one of several outcomes.*rmst")
    expect_refusal(pelate(outcome, treat ~ 1, d, horizon = 9), "unsupported", "cannot be one of several outcomes")
  }
})

test_that("pel_ratio() divides outcomes within each comparison and subgroup, and tidies", {
  d <- transform(dose_data(), cost = 1000 * as.integer(dose) + 100 * x2)
  fit <- quietly(pelate(cbind(cost, y, x2) ~ x1, dose ~ x1, d, by = ~sex, inference = "sandwich"))
  ratios <- pel_ratio(fit)
  expect_equal(ratios$estimate, fit$estimate[1:4] / fit$estimate[5:8])
  expect_identical(ratios$subgroup, c("f", "f", "m", "m"))
  expect_identical(pel_ratio(fit, "cost", "y"), ratios)
  expect_equal(pel_ratio(fit, top = "y")$estimate, 1 / ratios$estimate)
  expect_equal(pel_ratio(fit, 2, 6)$upper, ratios$upper[2])
  expect_refusal(pel_ratio(fit, "cost", "qaly"), "argument", "name two of the outcomes \"cost\"")
  expect_identical(tidy(ratios)$conf.low, ratios$lower)
  expect_length(grep("^Ratio:", utils::capture.output(ratios)), 4)
})

test_that("a decimal comma draws no warning, and a table has one decimal mark", {
  withr::local_options(OutDec = ",")
  d <- transform(timed_data(), cost = 5000 * treat + 100 * x2)
  ratio <- pel_ratio(quietly(pelate(cbind(cost, y) ~ x1, treat ~ x1, d)))
  expect_silent(utils::capture.output(ratio))
  fit <- timed_fit(horizon = 8.5)
  text <- c(printout(pel_report(fit)), printout(quietly(pel_subgroups(fit, ~sex, data = timed_data()))))
  expect_match(text, "time 8.5", fixed = TRUE)
  expect_false(any(grepl("[0-9],[0-9]", text)))
})

test_that("the check gives each outcome the verdict that it has alone", {
  d <- transform(bent_data(), plain = x2 + withr::with_seed(77, stats::rnorm(1500)))
  check_of <- function(outcome) quietly(pelate(outcome, treat ~ x1 + x2, d))$diagnostics$check
  alone <- rbind(check_of(plain ~ x1 + x2)$terms, check_of(y ~ x1 + x2)$terms)
  fit <- expect_notice(pelate(cbind(plain, y) ~ x1 + x2, treat ~ x1 + x2, d), "misfit", "model for the outcome y")
  expect_equal(fit$diagnostics$check$terms[-1], alone[-1], tolerance = 1e-10)
  expect_match(printout(fit), "boosted trees disagree for y")
})
