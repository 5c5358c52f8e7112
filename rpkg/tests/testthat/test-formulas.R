test_that("any right-hand side gives the scores of glm() and the predictions of lm()", {
  d <- transform(toy_data(), flag = count > 0, size = ordered(w))
  sides <- list(
    ~1, ~x1, ~flag, ~ flag + group, ~ x1 * group, ~ x1:group, ~ group:flag, ~ x1:flag, ~ group / x1,
    ~ (x1 + x2 + size)^2,
    ~ poly(x1, 3) * flag, ~ splines::ns(x1, 3) + log(x2), ~ I(x1^2) + cut(x2, 3), ~ 0 + group + x1, ~ x1 + flag - 1,
    ~ 0 + I(flag + 0) + I(1 - flag), ~ C(size, contr.poly, 1), ~ x1 + x2 - x2, ~ scale(x1):poly(x2, 2)
  )
  for (side in sides) {
    outcome <- update(side, y ~ .)
    treatment <- update(side, treat ~ .)
    fit <- quietly(pelate(outcome, treatment, d, method = "aipw2", inference = "sandwich"))
    expect_equal(fit$distance, unname(fitted(glm(treatment, binomial, d))), tolerance = 1e-6)
    predictions <- unname(fitted(lm(outcome, d, weights = treat)))
    expect_equal(fit$predictions[d$treat == 1, "treated"], predictions[d$treat == 1])
  }
})

test_that("without covariates the estimate is the difference in means", {
  d <- toy_data()
  expect_equal(pelate(log(y) ~ 1, treat ~ 1, d)$estimate, coef(lm(log(y) ~ treat, d))[["treat"]])
})

test_that("100 controls for each treated row agree with glm()", {
  d <- withr::with_seed(1, data.frame(treat = rep(1:0, c(40, 4000)), x = rnorm(4040), y = rnorm(4040)))
  d$x <- d$x + 0.5 * d$treat
  fit <- quietly(pelate(y ~ x, treat ~ x, d, method = "ipw1"))
  score <- fitted(glm(treat ~ x, binomial, d, epsilon = 1e-12))
  expect_equal(fit$estimate, mean(d$y * (d$treat / score - (1 - d$treat) / (1 - score))), tolerance = 1e-6)
})

test_that("a dot leaves out the outcome, the treatment, and the columns of other arguments", {
  d <- toy_data()[c("y", "treat", "x1", "x2", "group", "w", "site")]
  expected <- toy_fit(weights = w, cluster = ~site)
  expect_same_result(pelate(y ~ ., treat ~ ., d, weights = w, cluster = ~site), expected)
  expect_same_result(pelate(y ~ ., treat ~ ., d, weights = d$w, cluster = "site"), expected)
  d$site[1] <- NA
  fit <- expect_silent(pelate(log(y) ~ . - w - site, treat ~ . - w - site, d))
  expect_named(fit$covs, c("x1", "x2", "group"))
  expect_same_result(pelate(y ~ ., treat ~ ., d[1:2]), pelate(y ~ 1, treat ~ 1, d))
  expect_refusal(pelate(y ~ . - sight, treat ~ x1, d), "data", "`sight`")
  expect_refusal(with(d, pelate(y ~ ., treat ~ x1)), "formula", "needs `data`")
})

test_that("variables come from each formula's own environment", {
  d <- toy_data()
  expect_same_result(with(d, pelate(y ~ x1 + x2 + group, treat ~ x1 + x2 + group, weights = w)), toy_fit(weights = w))
  expect_same_result(pelate(d$y ~ d$x1, d[["treat"]] ~ d[, "x2"]), pelate(y ~ x1, treat ~ x2, d))
  power <- function(k) y ~ I(x2^k)
  expect_same_result(pelate(lapply(1:2, power), treat ~ x1, d), pelate(list(y ~ x2, ~ I(x2^2)), treat ~ x1, d))
})

test_that("arguments with a value for each row work through wrappers", {
  wrapper <- function(...) lapply(0.9, function(cutoff) toy_fit(...))[[1]]
  local_weights <- toy_data()$w
  expected <- toy_fit(weights = w)
  expect_same_result(wrapper(weights = local_weights), expected)
  expect_same_result(wrapper(weights = ~w), expected)
  expect_same_result(do.call(toy_fit, list(weights = local_weights)), expected)
  cutoff <- 0.2
  expect_equal(nobs(wrapper(subset = x2 > cutoff)), sum(toy_data()$x2 > cutoff))
})

test_that("columns that models share are sent once", {
  formulas <- list(outcome = y ~ x1 * group, treatment = treat ~ group * x1 + x2, calibrate = ~x2)
  arguments <- new_arguments(NULL, read_dataset(toy_data()), formulas, list(), list())
  settings <- read_settings(list())
  sample <- prepare_sample(read_variables(arguments, NULL), arguments, settings)
  request <- fit_request(sample, settings, learn(sample, settings))
  expect_identical(request$column_names, c("x1", "groupb", "groupc", "x1:groupb", "x1:groupc", "x2"))
  expect_identical(request[c("propensity_model.1", "calibrate")], list(propensity_model.1 = 1:6, calibrate = 6L))
})

test_that("the outcome and the treatment are refused as covariates", {
  d <- transform(toy_data(), copy = y)
  expect_refusal(pelate(y ~ x1, treat ~ x1 + log(y), d), "formula", "has the outcome.*`log\\(y\\)`")
  expect_refusal(pelate(log(y) ~ x1, treat ~ y, d), "formula", "has the outcome.*`y`")
  expect_refusal(pelate(y ~ x1, treat ~ copy, d), "formula", "has the outcome.*`copy`")
  expect_refusal(pelate(y ~ x1, treat ~ I(32 - 1.8 * copy), d), "formula", "has the outcome.*1.8")
  expect_refusal(pelate(y ~ x1 * treat, treat ~ x1, d), "formula", "`treat`.*fitted in each arm")
  expect_refusal(pelate(y ~ x1, treat ~ x1, d, calibrate = ~y), "formula", "`calibrate` formula has the outcome")
  expect_refusal(pelate(treat ~ x1, treat ~ x1, d), "formula", "both the outcome and the treatment")
  d$change <- d$y - d$x1
  expect_same_result(pelate(I(y - x1) ~ x1, treat ~ x1, d), pelate(change ~ x1, treat ~ x1, d))
})

test_that("a term that would not be honoured is refused", {
  d <- toy_data()
  expect_refusal(pelate(y ~ x1 + offset(x2), treat ~ x1, d), "formula", "`offset\\(x2\\)`")
  expect_refusal(pelate(y ~ x1, treat ~ stats::offset(x2), d), "formula", "offset\\(x2\\)")
  expect_refusal(pelate(y ~ x1 + (1 | site), treat ~ x1, d), "formula", "`1 \\| site`.*cluster")
  expect_refusal(pelate(y ~ s(x1), treat ~ x1, d), "formula", "`s\\(x1\\)`.*splines::ns")
  expect_refusal(pelate(y ~ x1, treat ~ strata(group), d), "formula", "`strata\\(group\\)`")
  expect_refusal(pelate(y ~ x1 + x1^2, treat ~ x1, d), "formula", "I\\(x1\\^2\\)")
  expect_refusal(pelate(y ~ x1 - 1, treat ~ x1, d), "formula", "`outcome` formula has no intercept")
  expect_refusal(pelate(y ~ x1, treat ~ 0 + x1:group, d), "formula", "`treatment` formula has no intercept")
  expect_refusal(pelate(list(y ~ x1, count ~ x1), treat ~ x1, d), "formula", "`y` and `count`")
  expect_refusal(pelate(y ~ poly(w, 9), treat ~ x1, d), "formula", "`poly\\(w, 9\\)` cannot be computed")
})
