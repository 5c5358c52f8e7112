with_gaps <- toy_data()
with_gaps$x1[1:3] <- NA
with_gaps$y[3:4] <- NA
with_gaps$group[10] <- NA

test_that("rows with missing values leave every model, with columns and counts named", {
  d <- with_gaps
  fit <- function(data) pelate(y ~ poly(x1, 2), treat ~ group + splines::ns(x2, 3), data)
  dropped <- expect_notice(fit(d), "missing", "5 of 300 rows.*`y` .2., `poly.x1, 2.` .3. and `group` .1.")
  expect_same_result(dropped, fit(na.omit(d)))
  expect_same_result(pelate(y ~ I(x1 - mean(x1)), treat ~ group, d), pelate(y ~ x1, treat ~ group, d))
  expect_identical(dropped$diagnostics$missing_rows, c(1:4, 10L))
  expect_identical(dropped$rows, setdiff(1:300, c(1:4, 10)))
  expect_equal(nobs(quietly(pelate(x2 ~ is.na(x1) + ifelse(is.na(x1), 0, x1), treat ~ 1, d, method = "pel"))), 300)
})

test_that("na.action is honoured", {
  d <- with_gaps
  expect_length(weights(toy_fit(data = d)), 295)
  expect_identical(which(is.na(weights(toy_fit(data = d, na.action = na.exclude)))), c(1:4, 10L))
  expect_refusal(toy_fit(data = d, na.action = na.fail), "missing", "`x1` \\(3\\).*na.fail")
  expect_refusal(toy_fit(data = d, na.action = "na.pass"), "missing", "na.pass")
  expect_refusal(toy_fit(data = d, na.action = identity), "argument", "`na.action`")
  withr::local_options(na.action = "na.fail")
  expect_refusal(toy_fit(data = d), "missing", "na.fail")
})

test_that("subset takes conditions, numbers and names", {
  d <- toy_data()
  rownames(d) <- paste0("unit", 1:300)
  expected <- toy_fit(data = d[51:300, ])
  for (rows in list(51:300, -(1:50), rownames(d)[51:300], c(NA, logical(49), !logical(250)))) {
    fit <- toy_fit(data = d, subset = rows)
    expect_same_result(fit, expected)
  }
  expect_identical(fit$row_names, rownames(d)[51:300])
  expect_same_result(toy_fit(subset = group != "a"), toy_fit(data = droplevels(d[d$group != "a", ])))
  expect_refusal(toy_fit(subset = c(TRUE, FALSE)), "argument", "`subset`.*300 rows")
  expect_refusal(toy_fit(subset = 1:400), "argument", "`subset`")
  expect_refusal(toy_fit(subset = event), "argument", "`subset` holds 0 and 1")
})

test_that("weights, clusters and supplied values follow subset and missing values", {
  d <- transform(with_gaps, score = plogis(x2 - 0.5))
  d$w[20] <- NA
  d$site[21] <- NA
  fit <- function(data, ...) {
    toy_fit(data = data, weights = w, cluster = ~site, propensity = score, predictions = cbind(x2, x2^2), ...)
  }
  expect_same_result(fit(d, subset = x2 > 0.1), fit(na.omit(d[d$x2 > 0.1, ])))
})

test_that("bad weights, clusters and supplied values are refused", {
  expect_refusal(toy_fit(weights = replace(w, 7, -2)), "argument", "`weights`.*not -2.*row 7")
  expect_refusal(toy_fit(weights = 1:3), "data", "`weights` has 3 values")
  expect_refusal(toy_fit(weights = group), "argument", "`weights` must be numbers")
  expect_refusal(toy_fit(weights = wt), "argument", "`weights`.*wt")
  expect_refusal(toy_fit(cluster = ~ site + group), "argument", "`cluster`.*Two-way clustering is not supported")
  expect_refusal(do.call(toy_fit, list(cluster = ~ site + w)), "argument", "Two-way")
  expect_refusal(toy_fit(cluster = ~ site:group), "argument", "`cluster`.*interaction")
  expect_refusal(toy_fit(propensity = x2 + 1), "argument", "`propensity`.*between 0 and 1")
  expect_refusal(toy_fit(predictions = x2), "argument", "`predictions` must be two columns")
})

test_that("no rows is an error that says why", {
  expect_refusal(toy_fit(data = toy_data()[0, ]), "data", "0 rows")
  expect_refusal(toy_fit(subset = x2 > 2), "data", "`subset` keeps 0 of the 300 rows")
  expect_refusal(toy_fit(data = transform(toy_data(), x2 = NA)), "missing", "No rows are left.*`x2` \\(300\\)")
})

test_that("infinite and undefined values are refused with their term, unless their rows are left out", {
  d <- lalonde_data()
  expect_refusal(pelate(log(re78) ~ age, treat ~ age, d), "not_finite", "`log\\(re78\\)` is infinite in 143 rows.*NSW7")
  expect_refusal(pelate(re78 ~ age, treat ~ I(1 / re74), d), "not_finite", "`I\\(1/re74\\)`")
  expect_refusal(pelate(re78 ~ I(re74 / re74), treat ~ age, d), "not_finite", "NaN")
  expect_refusal(pelate(re78 ~ poly(log(re74), 2), treat ~ age, d), "not_finite", "`log\\(re74\\)`")
  expect_refusal(lalonde_fit(d, weights = 1 / re74), "not_finite", "`weights`")
  expect_equal(nobs(quietly(pelate(log(re78) ~ age, treat ~ age, d, subset = re78 > 0))), 471)
})
