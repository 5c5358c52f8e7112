test_that("a bad option is refused with its name and value", {
  expect_refusal(toy_fit(level = 95), "argument", "`level`.*not 95.*write 0.95")
  expect_refusal(toy_fit(level = c(0.9, 0.95)), "argument", "`level`.*c\\(0.9, 0.95\\)")
  expect_refusal(toy_fit(B = 0), "argument", "`B`.*not 0")
  expect_refusal(toy_fit(inference = "bootstrap", B = 10.5), "argument", "`B`.*10.5")
  expect_refusal(toy_fit(inference = "bootstrap", B = 10), "argument", "B.*10")
  expect_refusal(toy_fit(inference = "bootstrap", B = 1e10), "limit", "`B` is 10,000,000,000")
  expect_refusal(toy_fit(inference = "jacknife"), "argument", "`inference`.*\"jacknife\".*Did you mean \"jackknife\"")
  expect_refusal(toy_fit(estimand = "att"), "argument", "Did you mean \"ATT\"")
  expect_refusal(toy_fit(method = NA), "argument", "`method`.*not NA")
  expect_refusal(toy_fit(methd = "pel"), "argument", "methd = \"pel\".*Did you mean `method`")
  expect_refusal(toy_fit(trim = 0.05), "argument", "`trim`.*0.05")
  expect_refusal(toy_fit(trim = c(0.9, 0.1)), "argument", "`trim`")
  expect_refusal(toy_fit(threads = 0), "argument", "`threads`.*not 0")
  expect_refusal(toy_fit(seed = "a"), "argument", "`seed`")
  expect_refusal(toy_fit(progress = NA), "argument", "`progress`")
  expect_refusal(toy_fit(calibrate = y ~ x1), "argument", "`calibrate`.*one-sided")
  expect_refusal(toy_fit(control = list(tolerence = 1e-6)), "argument", "Did you mean `tolerance`")
  expect_refusal(pel_control(tolerance = 0), "argument", "`tolerance`")
  expect_refusal(pelate("y ~ x1", treat ~ x1, toy_data()), "argument", "`outcome` must be a formula")
  expect_refusal(pelate(y ~ x1, data = toy_data()), "argument", "`treatment` must be a formula")
  expect_refusal(pelate(y ~ x1, treat ~ x1, "file.csv"), "argument", "`data` must be a data frame")
})

test_that("family is given as glm() takes it, with its default link only", {
  fit <- function(family) pelate(event ~ x1, treat ~ x1, toy_data(), family = family)
  for (family in list(binomial, "binomial", quasibinomial())) expect_same_result(fit(family), fit(binomial()))
  expect_refusal(fit(binomial("probit")), "unsupported", "logit link only, not \"probit\"")
  expect_refusal(fit(Gamma), "argument", "`family`.*\"Gamma\"")
})

test_that("a combination without a meaning is refused by name", {
  d <- toy_data()
  two <- list(y ~ x1, y ~ x2)
  expect_refusal(toy_fit(method = "pel", inference = "plugin"), "unsupported", "plugin")
  expect_refusal(toy_fit(inference = "plugin", weights = w), "unsupported", "plugin")
  expect_refusal(toy_fit(method = "mr", estimand = "ATT"), "unsupported", "mr")
  expect_refusal(toy_fit(method = "ipw2", calibrate = ~x1), "unsupported", "calibrate")
  expect_refusal(toy_fit(method = "ipw2", predictions = cbind(x1, x2)), "unsupported", "predictions")
  expect_refusal(toy_fit(propensity = plogis(x1), link = "probit"), "unsupported", "probit.*`propensity`")
  expect_refusal(pelate(two, treat ~ x1, d, method = "pel"), "unsupported", "`outcome` has several")
  expect_refusal(pelate(two, treat ~ x1, d, method = "aipw2"), "unsupported", "aipw2")
  expect_refusal(pelate(two, treat ~ x1, d, predictions = cbind(x1, x2)), "unsupported", "`predictions`")
  expect_refusal(pelate(y ~ x1, list(treat ~ x1, treat ~ x2), d), "unsupported", "mr")
})

test_that("options of the bootstrap draw a message where they have no effect", {
  expect_notice(pelate(y ~ x1, treat ~ x1, toy_data(), B = 99, seed = 1), "unused", "`B` and `seed` had no effect")
  expect_notice(pelate(y ~ x1, treat ~ x1, toy_data(), backend = "future"), "unused", "`backend`")
  expect_silent(pelate(y ~ x1, treat ~ x1, toy_data(), threads = 1))
})

test_that("set.seed() fixes the bootstrap, and nothing else touches R's generator", {
  draw <- function(seed) withr::with_seed(seed, toy_fit(inference = "bootstrap", B = 39))
  expect_identical(draw(1)$replicates, draw(1)$replicates)
  expect_false(identical(draw(1)$replicates, draw(2)$replicates))
  expect_identical(toy_fit(inference = "bootstrap", B = 39, seed = draw(1)$seed)$replicates, draw(1)$replicates)
  withr::local_seed(3)
  before <- .Random.seed
  toy_fit(inference = "bootstrap", B = 39, seed = 5)
  toy_fit()
  expect_identical(.Random.seed, before)
})

test_that("resamples number the rows that are left", {
  d <- toy_data()
  d$x1[1:10] <- NA
  resamples <- withr::with_seed(1, matrix(sample.int(290, 290 * 19, TRUE), 290))
  fit <- toy_fit(data = d, inference = "bootstrap", resamples = resamples)
  third <- toy_fit(data = d[-(1:10), ][resamples[, 3], ])
  expect_equal(pel_replicates(fit)$estimate[3], third$estimate, tolerance = 1e-6)
  expect_refusal(toy_fit(inference = "bootstrap", resamples = resamples), "argument", "290 rows but must have 300")
  expect_refusal(toy_fit(data = d, inference = "bootstrap", resamples = resamples + 0.5), "argument", "from 1 to 290")
  expect_refusal(toy_fit(data = d, inference = "bootstrap", resamples = resamples - 1L), "argument", "not 0")
  expect_refusal(toy_fit(data = d, inference = "bootstrap", resamples = resamples, B = 99), "argument", "`B` is 99")
})

test_that("pel_control() reaches the engine", {
  expect_refusal(toy_fit(control = pel_control(max_iterations = 1)), "convergence", "iteration")
  exact <- toy_fit(data = toy_data(1500), control = pel_control(exact_jackknife_limit = Inf))
  quick <- toy_fit(data = toy_data(1500))
  expect_equal(exact$diagnostics$refits, 1500)
  expect_lt(quick$diagnostics$refits, 1500)
  expect_equal(quick$std_error, exact$std_error, tolerance = 0.02)
})

test_that("a missing suggested package is named", {
  expect_refusal(need_package("no.such.package", "plots"), "package", "no.such.package is needed for plots")
})
