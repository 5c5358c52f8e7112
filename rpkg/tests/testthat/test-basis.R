# toy_data() with a dose, of which y rises by a half for each unit.
amount_data <- function(n = 400) {
  d <- toy_data(n)
  d$amount <- 10 + 0.4 * d$x1 + withr::with_seed(2, stats::rnorm(n))
  d$y <- d$y + d$amount / 2
  d
}

amount_fit <- function(..., curve = ~amount, data = amount_data()) {
  quietly(pelate(y ~ x1 + x2, amount ~ x1 + x2, data, curve = curve, ...))
}

test_that("a projection is the regression of the doubly robust scores", {
  d <- toy_data()
  fit <- toy_fit(curve = ~ x1 + group)
  potential <- predict(fit, type = "potential")
  d$score <- potential[, "treated"] - potential[, "control"] + (2 * d$treat - 1) * 300 * weights(fit) * residuals(fit)
  expect_equal(coef(fit), coef(lm(score ~ x1 + group, d)))
  expect_equal(mean(pel_curve(fit, d, "effect")$estimate), toy_fit()$estimate)
  expect_equal(unname(pel_test(fit, contrasts = "slopes")$parameter), 3)
  expect_match(printout(fit), "Test of a constant effect: p-value 0")
})

test_that("a projection on a factor agrees with `by` to within its standard error", {
  for (estimand in c("ATE", "ATT")) {
    projected <- pel_curve(toy_fit(curve = ~group, estimand = estimand), what = "effect")
    divided <- toy_fit(by = ~group, estimand = estimand)
    expect_equal(projected$group, c("a", "b", "c"))
    expect_true(all(abs(projected$estimate - divided$estimate) < divided$std_error))
  }
})

test_that("a curve is the same on any basis, and is read from a saved fit with its own knots", {
  file <- withr::local_tempfile()
  local({
    knot <- 0.2
    saveRDS(toy_fit(curve = ~ splines::bs(x1, knots = knot, degree = 1)), file)
  })
  hinged <- toy_fit(curve = ~ x1 + pmax(x1 - 0.2, 0))
  read <- function(fit, at) as.data.frame(pel_curve(fit, at, "effect", simultaneous = TRUE))
  expect_equal(read(readRDS(file), c(-1, 0, 1.5)), read(hinged, c(-1, 0, 1.5)), tolerance = 1e-3)
  expect_equal(read(readRDS(file), 1), read(hinged, 1), tolerance = 1e-5)
  expect_equal(read(amount_fit(curve = ~ poly(amount, 2)), 9), read(amount_fit(curve = ~ amount + I(amount^2)), 9))
})

test_that("a curve is read without its packages attached, and over dates", {
  d <- transform(toy_data(), day = as.Date("2020-01-01") + round(400 * x2))
  fit <- local({
    ns <- splines::ns
    toy_fit(curve = ~ ns(day, 2), data = d)
  })
  in_days <- toy_fit(curve = ~ splines::ns(days, 2), data = transform(d, days = round(400 * x2)))
  expect_equal(pel_curve(fit, as.Date("2020-02-01"))$estimate, pel_curve(in_days, 31)$estimate)
})

test_that("the band is wider than the intervals, and no wider than Scheffe's", {
  fit <- toy_fit(curve = ~ splines::ns(x1, 2))
  band <- pel_curve(fit, what = "effect", simultaneous = TRUE)
  critical <- (band$upper - band$estimate) / band$std_error
  expect_true(all(critical > 2.3 & critical < sqrt(qchisq(0.95, 3))))
  expect_true(all(band$x1 > quantile(toy_data()$x1, 0.02) & band$x1 < quantile(toy_data()$x1, 0.98)))
  expect_notice(pel_curve(fit, 9), "extrapolation", "`x1` outside")
})

test_that("a dose has stabilised weights, and its curve is their regression", {
  d <- amount_data()
  density <- function(model) dnorm(residuals(model), sd = sqrt(mean(residuals(model)^2)))
  d$v <- density(lm(amount ~ 1, d)) / density(lm(amount ~ x1 + x2, d))
  fit <- amount_fit(method = "ipw2", curve = ~ log(amount), reference = 9)
  model <- lm(y ~ log(amount), d, weights = v)
  expect_equal(weights(fit), unname(d$v / sum(d$v)))
  expect_equal(coef(fit), coef(model)[-1])
  expect_equal(pel_curve(fit, c(9, 11))$estimate, unname(predict(model, list(amount = c(9, 11)))))
  expect_equal(pel_curve(fit, c(9, 11), "effect")$estimate, c(0, fit$estimate * log(11 / 9)))
  expect_equal(pel_balance(fit)$correlation_after[1], cov.wt(d[c("x1", "amount")], d$v, cor = TRUE)$cor[1, 2])
})

test_that("a dose's curve is doubly robust, and does not depend on its units", {
  d <- amount_data(3000)
  for (models in list(c(y ~ x1, amount ~ 1), c(y ~ x2, amount ~ x1))) {
    fit <- quietly(pelate(models[[1]], models[[2]], d, curve = ~amount))
    expect_lt(abs(fit$estimate - 0.5), 2 * fit$std_error)
  }
  cubic <- function(d) result_of(amount_fit(curve = ~ amount + I(amount^2) + I(amount^3), data = d))[c(3, 6)]
  d <- amount_data()
  expect_equal(1e15 * cubic(transform(d, amount = 1e5 * amount)), cubic(d), tolerance = 1e-4)
  expect_equal(pel_balance(amount_fit(calibrate = ~x1))$correlation_after[1], 0, tolerance = 1e-6)
})

test_that("a dose that is not normal, or that a few rows carry, draws a warning", {
  d <- amount_data()
  fit_to <- function(amount) pelate(y ~ x1, amount ~ x1, data.frame(d[c("y", "x1")], amount), curve = ~amount)
  expect_silent(fit_to(d$amount))
  expect_notice(fit_to(pmax(0, d$amount - 9.5)), "dose", "heap: 28% of the rows have the value 0\\.")
  expect_notice(fit_to(exp(d$amount)), "dose", "far from normal")
  expect_notice(fit_to(d$amount + d$x1), "overlap", "A few rows carry the sample")
})

test_that("the sandwich of a tilted dose draws a warning, unless the rows are many", {
  fit_to <- function(n, ...) pelate(y ~ x1, amount ~ x1, amount_data(n), curve = ~amount, inference = "sandwich", ...)
  expect_notice(fit_to(300), "interval_at_edge", "sandwich understates.*jackknife")
  expect_silent(fit_to(3000))
  expect_silent(fit_to(300, method = "ipw2"))
})

test_that("what a curve cannot be is refused with a remedy", {
  d <- amount_data()
  expect_refusal(pelate(y ~ x1, amount ~ x1, d), "arms", "add curve = ~ amount")
  expect_refusal(amount_fit(curve = ~ amount * x1), "formula", "both the treatment and `x1`")
  expect_refusal(toy_fit(curve = ~treat), "arms", "must then be a dose")
  expect_refusal(toy_fit(curve = ~ x1 + I(2 * x1)), "data", "collinear")
  expect_refusal(toy_fit(curve = ~ I(x1 - mean(x1))), "formula", "all the rows at once")
  expect_refusal(toy_fit(curve = ~y), "formula", "has the outcome")
  expect_refusal(pel_curve(toy_fit(curve = ~group), "z"), "argument", "levels of `group`")
})

test_that("the plots draw a curve with both of its bands", {
  skip_if_not_installed("ggplot2")
  for (fit in list(amount_fit(), toy_fit(curve = ~ x1 + group))) {
    drawn <- plot(fit)
    expect_draws(drawn)
    expect_true(all(drawn_layer(drawn, "GeomRibbon")$ymax > drawn_layer(drawn, "GeomRibbon", 2)$ymax))
  }
})
