# What pelate 0.2.0 adds to interface-0.1.0.R. It passes with that release, and must with every later one.
# A new release gets a file of its own; this one is never changed.
library(testthat)
library(pelate)

words <- function(...) strsplit(paste(...), " ", fixed = TRUE)[[1L]]
holds <- function(list, ...) expect_identical(setdiff(words(...), names(list)), character())
d <- transform(pel_data(600, seed = 1), older = x2 > 0.5, time = 1:600 %% 50 + 1, status = 1:600 %% 3 > 0)
d$dose <- factor(d$treat * rep(1:2, 300), labels = c("none", "low", "high"))
model <- function(data = d, ...) pelate(y ~ x1 + x3, treat ~ x1 + x3, data, ...)
timed <- function(...) pelate(survival::Surv(time, status) ~ x1, treat ~ x1, d, ...)
doses <- pelate(y ~ x1 + x3, dose ~ x1 + x3, d, by = ~older)

test_that("arguments before the dots keep their places, and those after them their names", {
  arguments <- function(name) formals(asNamespace("pelate")[[name]])
  by_position <- list(
    pel_check = words("fit ..."), pel_contrast = words("fit contrasts level simultaneous"),
    pel_sensitivity = words("fit r2_outcome r2_treatment rho benchmark"), pel_test = words("fit null contrasts"),
    predict.pelate = words("object newdata type ..."), residuals.pelate = words("object type ...")
  )
  for (name in names(by_position)) {
    expect_identical(names(arguments(name))[seq_along(by_position[[name]])], by_position[[name]], label = name)
  }
  holds(arguments("pelate"), "reference by learner folds dropout horizon measure frequency")
  holds(
    arguments("pel_control"), "arm_shares max_trees depth learning_rate subsample leaf_size patience bounded_jackknife"
  )
  holds(arguments("pel_check"), "seed")
  holds(arguments("plot.pelate"), "term")
  holds(arguments("profile.pelate"), "term")
  expect_identical(setdiff(words("pel_check pel_contrast pel_sensitivity"), getNamespaceExports("pelate")), character())
})

test_that("terms and cells keep their names and their order", {
  expect_named(coef(doses), paste0(c("low", "high"), " vs none, older = ", rep(c(FALSE, TRUE), each = 2)))
  expect_identical(pel_means(doses)$arm, rep(levels(d$dose), 2))
  expect_identical(pel_means(timed(horizon = c(20, 10)))$horizon, c(10, 10, 20, 20))
  expect_identical(lapply(doses[words("interval influence distance")], dim), list(
    interval = c(4L, 2L), influence = c(600L, 4L), distance = c(600L, 3L)
  ))
  expect_identical(levels(doses$treat), levels(d$dose))
  expect_identical(sort(unique(doses$cell)), 1:6)
})

test_that("results have the released columns", {
  holds(pel_means(doses), "subgroup")
  holds(pel_balance(doses), "term subgroup")
  holds(profile(doses, 0), "term")
  holds(tidy(doses), "subgroup")
  holds(tidy(timed(horizon = 20)), "horizon")
  holds(augment(doses), ".propensity_none .propensity_high .fitted_none .fitted_high")
  holds(pel_contrast(doses), "term estimate std_error lower upper p_value")
  holds(pel_check(model(), seed = 1), "term estimate lower upper boosted boosted_lower boosted_upper agrees")
  holds(
    pel_sensitivity(model(effect = "ratio")), "term estimate bias lower upper robustness robustness_interval e_value",
    "e_value_interval conf_lower conf_upper confounder r2_outcome r2_treatment"
  )
  holds(doses$diagnostics, "learned follow_up")
  holds(pel_java_info(), "max_arms max_cells")
})

test_that("conditions have the released classes", {
  expect_error(model(learner = function(...) stop("no")), class = "pelate_error_learner")
  expect_warning(pelate(I(y - x1) ~ ., treat ~ x3, d[1:5]), class = "pelate_warning_dot")
  expect_warning(model(predictions = cbind(d$x3, d$x3) + 20), class = "pelate_warning_supplied")
  curved <- transform(d, y = y + 20 * x1^2, treat = as.integer(x1^2 + 1:600 %% 7 / 2 > 2.4))
  expect_warning(pel_check(model(curved), seed = 1), class = "pelate_warning_misfit")
  across <- rbind(c(-1, 1, 1, -1))
  expect_message(pel_contrast(timed(horizon = c(10, 20)), across), class = "pelate_message_wald")
})
