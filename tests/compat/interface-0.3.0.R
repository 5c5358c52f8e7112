# What pelate 0.3.0 adds to the earlier interface-*.R. It passes with that release, and must with every later one.
# A new release gets a file of its own; this one is never changed.
library(testthat)
library(pelate)

words <- function(...) strsplit(paste(...), " ", fixed = TRUE)[[1L]]
holds <- function(list, ...) expect_identical(setdiff(words(...), names(list)), character())
d <- transform(pel_data(600, seed = 1), older = x2 > 0.5, time = 1:600 %% 50 + 1, status = 1:600 %% 3 > 0)
d$dose <- d$x1 / 4 + qnorm((1:600 * 277) %% 601 / 601)
model <- function(...) pelate(y ~ x1 + x3, treat ~ x1 + x3, d, ...)
timed <- function(...) pelate(survival::Surv(time, status) ~ x1, treat ~ x1, d, ...)
both <- pelate(cbind(y, time) ~ x1, treat ~ x1, d)
dosed <- pelate(y ~ x1, dose ~ x1, d, curve = ~dose)
limits <- "term estimate std_error lower upper p_value"

test_that("arguments before the dots keep their places, and those after them their names", {
  arguments <- function(name) formals(asNamespace("pelate")[[name]])
  by_position <- list(
    pel_curve = words("fit at what level simultaneous"), pel_ratio = words("fit top bottom level"),
    pel_report = words("fit ..."), pel_subgroups = words("fit by ...")
  )
  for (name in names(by_position)) {
    expect_identical(names(arguments(name))[seq_along(by_position[[name]])], by_position[[name]], label = name)
  }
  expect_identical(setdiff(names(by_position), getNamespaceExports("pelate")), character())
  holds(arguments("pelate"), "design check repeats probs target selection curve")
  holds(arguments("pel_control"), "refit")
  holds(arguments("pel_sensitivity"), "k")
  holds(arguments("summary.pelate"), "solvers")
})

test_that("terms keep their names and their order", {
  expect_named(coef(both), c("ATE, outcome = y", "ATE, outcome = time"))
  expect_named(coef(model(measure = "quantile", probs = c(0.25, 0.5))), paste("ATE, quantile =", c(0.25, 0.5)))
  expect_named(coef(model(curve = ~ x1 + older)), c("(Intercept)", "x1", "older"))
  expect_named(coef(dosed), "dose")
})

test_that("results have the released columns", {
  holds(pel_curve(timed(), 10), limits, "time at_risk events")
  holds(pel_curve(dosed), limits, "dose")
  holds(pel_ratio(both), limits, "excluded_lower excluded_upper")
  holds(pel_report(model()), "flow baseline effects methods references")
  holds(pel_subgroups(model(), ~older), "variable level term n_treated n_control estimate lower upper p_interaction")
  holds(pel_balance(dosed), "covariate correlation_before correlation_after")
  holds(pel_balance(model(target = d)), "term covariate arm_before target_before arm_after target_after smd_after")
  holds(tidy(both), "outcome")
  holds(pel_means(dosed), "coefficient")
  holds(model()$diagnostics$check, "verdict rows terms remarks")
})

test_that("conditions have the released classes", {
  expect_warning(pelate(time ~ x1, treat ~ x1, d[d$time < 12, ], measure = "quantile"), class = "pelate_warning_heaped")
  expect_warning(pelate(y ~ 1, pmax(0, dose) ~ 1, d, curve = ~dose), class = "pelate_warning_dose")
  expect_warning(pel_curve(dosed, 100), class = "pelate_warning_extrapolation")
  expect_message(model(target = c(x1 = 0)), class = "pelate_message_target")
  early <- survival::Surv(time, status & time < 20) ~ x1
  expect_message(pelate(early, treat ~ x1, d, measure = "quantile"), class = "pelate_message_not_reached")
})
