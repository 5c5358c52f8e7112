test_that("boosting finds the effect that the regressions miss, and says what it learned", {
  fit <- toy_fit(data = bent_data(), learner = "boosting", seed = 1)
  expect_lt(abs(fit$estimate - 1), 2.5 * fit$std_error)
  expect_gt(toy_fit(data = bent_data())$interval[1], 1.3)
  expect_match(printout(fit), "boosted trees.*held fixed")
  expect_match(printout(summary(fit)), "of the held-out deviance explained, with [0-9]+ trees; mostly by x1")
  expect_setequal(names(fit$diagnostics$learned$importance[[2]]), c("treat", "x1", "x2", "group"))
})

test_that("the held-out loss is no worse than gbm's", {
  skip_if_not_installed("gbm")
  d <- bent_data(2000)
  fit <- toy_fit(data = d, learner = "boosting", seed = 1)
  theirs <- withr::with_seed(1, vapply(1:5, function(fold) {
    test <- seq_len(nrow(d)) %% 5 == fold - 1
    model <- gbm::gbm(y ~ treat + x1 + x2 + group, "gaussian", d[!test, ], n.trees = 300, interaction.depth = 3)
    colMeans((d$y[test] - predict(model, d[test, ], n.trees = seq(10, 300, 10)))^2)
  }, numeric(30)))
  ours <- mean((d$y - fit$predictions[cbind(seq_len(nrow(d)), 2 - d$treat)])^2)
  expect_lt(ours, 1.02 * min(rowMeans(theirs)))
})

test_that("a seed fixes the trees, set.seed() does too, and update() keeps or drops them", {
  fit <- toy_fit(learner = "boosting", seed = 3, threads = 1)
  expect_identical(result_of(toy_fit(learner = "boosting", seed = 3, threads = 2)), result_of(fit))
  drawn <- withr::with_seed(1, toy_fit(learner = "boosting"))
  expect_identical(result_of(withr::with_seed(1, toy_fit(learner = "boosting"))), result_of(drawn))
  expect_identical(quietly(update(drawn, level = 0.9))$estimate, drawn$estimate)
  expect_same_result(update(fit, learner = "glm"), toy_fit())
  expect_equal(toy_fit(learner = "boosting", control = pel_control(max_trees = 0))$diagnostics$learned$trees, c(0, 0))
})

test_that("boosting goes with every other argument", {
  d <- dose_data(900)
  settings <- list(
    list(estimand = "ATT", treated = "high"), list(estimand = "ATO", by = ~sex), list(method = "mr"),
    list(weights = d$w, cluster = ~site), list(calibrate = ~x1, trim = c(0.15, 0.9)),
    list(inference = "bootstrap", B = 99), list(method = "ipw2", inference = "sandwich")
  )
  for (setting in settings) {
    plain <- do.call(dose_fit, c(setting, list(data = d, seed = 1)))
    boosted <- do.call(dose_fit, c(setting, list(data = d, seed = 1, learner = "boosting")))
    expect_lt(max(abs(boosted$estimate - plain$estimate) / plain$std_error), 1.5)
  }
})

test_that("a function is cross-fitted on the engine's folds", {
  d <- toy_data()
  d$row <- seq_len(nrow(d))
  held_out <- list()
  spy <- function(...) {
    given <- list(...)
    expect_length(intersect(given$X$row, given$newX$row), 0)
    held_out[[length(held_out) + 1]] <<- given$newX$row
    list(pred = rep(stats::weighted.mean(given$Y, given$obsWeights), nrow(given$newX)))
  }
  fit <- quietly(pelate(
    y ~ row, treat ~ x1, d,
    learner = list(outcome = spy), cluster = ~site, folds = 3, seed = 1, control = pel_control(refit = FALSE)
  ))
  expect_equal(sort(unlist(held_out)), rep(d$row, each = 2))
  rows <- held_out[[1]]
  expect_length(intersect(d$site[rows], d$site[-rows]), 0)
  expect_equal(unique(fit$predictions[rows, "treated"]), mean(d$y[-rows][d$treat[-rows] == 1]))
  expect_lt(abs(toy_fit(learner = regression_learner, seed = 1)$estimate - toy_fit()$estimate), 0.05)
  expect_lt(max(abs(dose_fit(learner = regression_learner, seed = 1)$estimate - dose_fit()$estimate)), 0.05)
})

test_that("bad learners are refused by name", {
  expect_refusal(toy_fit(learner = "forest"), "argument", "boosting")
  expect_refusal(toy_fit(learner = list(score = "glm")), "argument", "`treatment` and `outcome`")
  expect_refusal(toy_fit(learner = function(...) stop("no luck")), "learner", "fold 1: no luck")
  expect_refusal(toy_fit(learner = function(...) 1), "learner", "list\\(pred =\\)")
  log_odds <- function(...) list(pred = rep(-2, nrow(list(...)$newX)))
  expect_refusal(toy_fit(learner = log_odds), "learner", "log odds")
  expect_refusal(toy_fit(learner = list(outcome = "boosting"), method = "ipw2"), "unsupported", "no model to fit")
  expect_refusal(toy_fit(learner = "boosting", folds = 1), "argument", "folds")
})

test_that("pel_check() warns when the trees disagree, and only then", {
  missed <- "more than a standard error.*a curve in `x1`"
  table <- expect_notice(pel_check(toy_fit(data = bent_data())), "misfit", missed)
  expect_false(table$agrees)
  expect_same_result(attr(table, "fit"), toy_fit(data = bent_data(), learner = "boosting", seed = 1))
  expect_true(expect_silent(pel_check(toy_fit()))$agrees)
  expect_equal(expect_silent(pel_check(dose_fit(by = ~sex)))$agrees, rep(TRUE, 4))
  expect_refusal(pel_check(attr(table, "fit")), "unsupported", "boosted already")
})

test_that("pel_check() gives the trees the columns behind the terms, on the fit's rows", {
  d <- toy_data()
  d$x2[1:5] <- NA
  fit <- quietly(pelate(y ~ poly(x1, 2), treat ~ log(x2) + group, d, method = "aipw2", link = "probit", weights = w))
  twin <- quietly(pelate(y ~ x1 + x2 + group, treat ~ x1 + x2 + group, d, weights = w, learner = "boosting", seed = 1))
  expect_same_result(attr(pel_check(fit), "fit"), twin)
})

test_that("pel_compare() with a seed gives every method the same trees", {
  d <- toy_data()
  table <- quietly(pel_compare(y ~ x1, treat ~ x1, d, method = c("pel", "ipw2"), learner = "boosting", seed = 1))
  expect_equal(diff(range(table$estimate)), 0, tolerance = 1e-8)
})

test_that("a function whose scores tell the arms apart draws a warning, however mild they are", {
  d <- transform(pel_data(200, seed = 1), sign = treat)
  shrinking <- function(...) list(pred = 0.4 + 0.2 * list(...)$newX$sign)
  fit <- function() pelate(y ~ x1, treat ~ sign, d, learner = list(treatment = shrinking), seed = 1)
  expect_notice(fit(), "overlap", "tells the arm")
})

test_that("a function may have covariates named as its own arguments are", {
  d <- transform(toy_data(), Y = x1, obsWeights = x2)
  fit <- function(outcome) pelate(outcome, treat ~ x1, d, learner = list(outcome = regression_learner), seed = 1)
  expect_same_result(fit(y ~ Y + obsWeights), fit(y ~ x1 + x2))
})

test_that("a function works with a level of one row, and without covariates", {
  d <- transform(toy_data(), rare = c("once", rep("usual", 299)), group = replace(as.character(group), 2, "d"))
  learned <- function(...) quietly(pelate(..., data = d, learner = regression_learner, seed = 1))
  expect_lt(abs(learned(y ~ x1 + rare + group, treat ~ x1 + rare)$estimate - learned(y ~ x1, treat ~ x1)$estimate), 0.1)
  plain <- learned(y ~ x1, treat ~ 1, control = pel_control(refit = FALSE))
  expect_lt(max(abs(plain$distance - mean(d$treat))), 0.01)
})

test_that("after trimming, a function is fitted again to the rows that remain", {
  d <- toy_data()
  for (learner in list(regression_learner, list(outcome = regression_learner))) {
    fit <- function(data, ...) toy_fit(data = data, learner = learner, seed = 1, ...)
    trimmed <- fit(d, trim = c(0.3, 0.65))
    scores <- fit(d)$distance
    expect_identical(trimmed$diagnostics$trimmed_rows, which(scores < 0.3 | scores > 0.65))
    expect_same_result(trimmed, fit(d[trimmed$rows, ]))
  }
})

test_that("a fault of the learner is put down to the learner", {
  other_class <- function(...) list(pred = 1 - regression_learner(...)$pred)
  expect_refusal(toy_fit(learner = list(treatment = other_class), seed = 1), "data", "`learner`.*that Y is 1")
  shifted <- function(...) list(pred = 5 + regression_learner(...)$pred)
  fit <- function() pelate(y ~ x1, treat ~ x1, toy_data(), learner = list(outcome = shifted), seed = 1)
  expect_notice(fit(), "supplied", "predictions of `learner` average")
  expect_refusal(pel_check(toy_fit(frequency = w)), "unsupported", "pel_check.*`frequency`.*Repeat the rows")
})

test_that("without the refit, the trees give the numbers of 0.2.0", {
  fit <- toy_fit(learner = "boosting", seed = 1, control = pel_control(refit = FALSE))
  expect_equal(result_of(fit), c(0.9651144195, 0.1265549111, 0.7132030610, 1.2109849454), tolerance = 1e-8)
})

test_that("the refit removes the bias that a shrinking learner leaves, whatever the outcome", {
  halved <- function(...) {
    given <- list(...)
    list(pred = (regression_learner(...)$pred + mean(given$Y)) / 2)
  }
  d <- transform(timed_data(3000), y = y + 3 * x1)
  for (setting in list(list(outcome = y ~ x1), list(outcome = gappy ~ x1, dropout = ~x1), list(horizon = 9))) {
    fit <- function(...) do.call(timed_fit, c(setting, list(data = d, inference = "sandwich", seed = 1, ...)))
    right <- fit()
    expect_lt(abs(fit(learner = halved)$estimate - right$estimate), right$std_error / 2)
  }
  shrunk <- function(...) timed_fit(data = d, outcome = y ~ x1, learner = halved, seed = 1, ...)$predictions
  slopes <- function(predictions) unname(coef(lm(predictions[, 1] ~ d$x1))[2])
  expect_equal(c(slopes(shrunk(control = pel_control(refit = FALSE))), slopes(shrunk())), c(2, 4), tolerance = 0.05)
})

test_that("`folds` may be a column, which follows the rows that are kept", {
  d <- transform(toy_data(), part = letters[1 + site %% 3], row = seq_along(y))
  d$y[1:9] <- NA
  held_out <- list()
  spy <- function(...) {
    held_out[[length(held_out) + 1]] <<- list(...)$newX$row
    regression_learner(...)
  }
  fit <- quietly(pelate(y ~ row, treat ~ x1, d, learner = list(outcome = spy), folds = part, cluster = ~site))
  expect_setequal(held_out, split(d$row[-(1:9)], d$part[-(1:9)]))
  expect_match(printout(fit), "in 3 folds")
  expect_same_result(update(fit, data = d[300:1, ]), fit)
  expect_refusal(update(fit, cluster = ~group), "argument", "one cluster")
  expect_refusal(update(fit, repeats = 2), "unsupported", "`repeats`.*`folds`")
  expect_refusal(toy_fit(learner = "boosting", folds = rep(1, 300)), "argument", "two or more")
  expect_notice(pelate(y ~ x1, treat ~ x1, d, folds = 3), "unused", "`folds` had no effect")
})

test_that("`repeats` gives the median of the splits, and counts their spread", {
  d <- transform(toy_data(), row = seq_along(y))
  folds <- list()
  spy <- function(...) {
    folds[[length(folds) + 1]] <<- list(...)$newX$row
    regression_learner(...)
  }
  fit_with <- function(...) quietly(pelate(y ~ x1, treat ~ x1 + row, d, seed = 1, ...))
  fit <- fit_with(learner = list(treatment = spy, outcome = regression_learner), folds = 2, repeats = 4)
  splits <- vapply(folds[c(1, 3, 5, 7)], function(rows) {
    result_of(fit_with(learner = regression_learner, folds = d$row %in% rows))[1:2]
  }, numeric(2))
  expect_equal(fit$estimate, median(splits[1, ]))
  expect_equal(fit$std_error^2, median(splits[2, ]^2 + (splits[1, ] - fit$estimate)^2))
  expect_equal(pel_test(fit, fit$interval[2])$p.value, 0.05, tolerance = 1e-4)
  expect_match(printout(fit), "the median of 4 splits")
})

test_that("under na.pass, trees keep the rows that lack a covariate, and learn from its absence", {
  d <- toy_data(1500)
  absent <- withr::with_seed(2, runif(1500) < 0.2 + 0.3 * d$treat)
  d <- transform(d, y = y + 2 * absent, x2 = replace(x2, absent, NA), group = replace(group, 1:40, NA))
  expect_notice(pelate(y ~ x2, treat ~ x2, d, learner = "boosting", seed = 1), "missing", "na.action = na.pass")
  fit <- toy_fit(data = d, learner = "boosting", seed = 1, na.action = na.pass)
  expect_equal(nobs(fit), 1500)
  expect_lt(abs(fit$estimate - 1), 2.5 * fit$std_error)
  balance <- pel_balance(fit)
  expect_equal(balance$treated_before[2:3], with(d[d$treat == 1, ], c(mean(x2, na.rm = TRUE), mean(is.na(x2)))))
  expect_true("group: <NA>" %in% balance$covariate)
  expect_refusal(update(fit, learner = list(outcome = "boosting")), "missing", "`x2`")
})
