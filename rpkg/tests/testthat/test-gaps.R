# One cell without an estimate never costs the user the others.

# In the level "few" of `kind` everyone is treated. In the level "safe" of `risk` no treated person has an event.
gappy_data <- function() {
  d <- timed_data(600)
  d$kind <- factor(ifelse(d$x2 > 0.5, "high", "low"), c("high", "few", "low"))
  d$kind[d$treat == 1 & d$site <= 2] <- "few"
  d$risk <- ifelse(d$site > 34, "safe", "usual")
  d$dead[d$risk == "safe" & d$treat == 1] <- 0
  d
}

test_that("a subgroup that one arm lacks is left out, and every reader says so", {
  d <- gappy_data()
  fit <- expect_notice(pelate(y ~ x1, treat ~ x1, d, by = ~kind), "not_estimable", "kind = few.*control arm.* 0 rows")
  expect_same_result(fit, pelate(y ~ x1, treat ~ x1, d[d$kind != "few", ], by = ~kind))
  expect_identical(weights(fit)[d$kind == "few"], numeric(sum(d$kind == "few")))
  expect_match(printout(fit), "No estimate: kind = few is left out")
  report <- pel_report(fit)
  excluded <- report$flow$Number[report$flow$Step == "Excluded: in a subgroup without an estimate"]
  expect_identical(excluded, format(sum(d$kind == "few")))
  expect_match(printout(report$effects), "kind = few is left out")
  learned <- quietly(update(fit, learner = regression_learner, seed = 1, trim = c(0.1, 0.9)))
  expect_identical(names(coef(learned)), names(coef(fit)))
})

test_that("so is a subgroup that the target lacks", {
  d <- dose_data()
  women <- d[d$sex == "f" & d$x1 > -1, ]
  fit <- expect_notice(pelate(y ~ x1, treat ~ x1, d, by = ~sex, target = women), "not_estimable", "target has 0 rows")
  expect_equal(fit$estimate, quietly(pelate(y ~ x1, treat ~ x1, d[d$sex == "f", ], target = women))$estimate)
  expect_match(printout(pel_report(fit)), "sex = m is left out")
})

test_that("a table of subgroups keeps a row without an estimate, with its reason", {
  d <- transform(gappy_data(), ward = ifelse(treat == 1, "east", "west"))
  fit <- quietly(pelate(survival::Surv(time, dead) ~ x1, treat ~ x1, d, measure = "hazard"))
  table <- quietly(pel_subgroups(fit, ~ kind + risk + ward))
  expect_identical(table$level, c("", "high", "few", "low", "safe", "usual", ""))
  expect_identical(which(is.na(table$estimate)), c(3L, 5L, 7L))
  expect_identical(is.na(table$reason), !is.na(table$estimate))
  expect_match(table$reason[3], "0 rows of the .* Merge that subgroup")
  expect_match(table$reason[5], "no event")
  expect_identical(table$n_treated[3], sum(d$kind == "few"))
  others <- quietly(update(fit, by = ~kind, subset = kind != "few"))
  expect_equal(table$estimate[c(2, 4)], others$estimate, tolerance = 1e-3)
  expect_equal(table$p_interaction[2:4], rep(pel_test(others, contrasts = "groups")$p.value, 3), tolerance = 0.01)
  expect_match(printout(table), "few \\d+ 0 Not estimable.*kind = few: The control arm")
})

test_that("a table of subgroups takes the data when they are gone", {
  d <- dose_data()
  fit <- (function(gone) pelate(y ~ x1, treat ~ x1, gone, check = FALSE))(d)
  expect_refusal(pel_subgroups(fit, ~sex), "data", "give `data`")
  expect_equal(pel_subgroups(fit, ~sex, data = d), pel_subgroups(pelate(y ~ x1, treat ~ x1, d), ~sex))
  expect_refusal(pel_subgroups(fit, ~sex, data = d[order(d$y), ]), "data", "does not match")
})

test_that("plots keep the rows that are not reached, and mark them", {
  skip_if_not_installed("ggplot2")
  d <- transform(timed_data(), dead = dead * (time < 9 | x1 > 0))
  fit <- quietly(pelate(survival::Surv(time, dead) ~ 1, treat ~ 1, d, measure = "quantile", probs = 0.7))
  table <- quietly(pel_subgroups(fit, ~ I(x1 > 0)))
  expect_true(is.na(table$estimate[2]) && !is.na(table$estimate[3]))
  axis <- ggplot2::ggplot_build(plot(table))$layout$panel_params[[1]]$y.sec
  expect_false(anyNA(axis$get_breaks()))
  expect_match(axis$get_labels()[2], "Not reached")
  unreached <- quietly(update(fit, subset = x1 <= 0))
  expect_identical(ggplot2::layer_data(plot(unreached), 3)$label, "Not reached")
  expect_refusal(plot(unreached, "profile"), "unsupported", "is not reached")
})

test_that("quantiles inside a heap do not cost the rest of a grid", {
  d <- lalonde_data()
  fit_at <- function(probs) {
    quietly(pelate(re78 ~ 1, treat ~ age + educ + race, d, method = "ipw2", measure = "quantile", probs = probs))
  }
  grid <- fit_at(seq(0.05, 0.95, 0.05))
  expect_identical(unname(c(coef(grid)[1], confint(grid)[1, ])), c(0, 0, 0))
  expect_identical(names(coef(grid))[3], "ATE, quantile = 0.15")
  expect_equal(unname(confint(grid)[10, ]), fit_at(0.5)$interval)
  ratios <- quietly(update(grid, effect = "ratio"))
  expect_true(is.na(coef(ratios)[1]) && ratios$std_error[10] > 0)
  expect_identical(pel_report(grid)$effects$`Ratio (95% CI)`[1], "Not defined")
})

test_that("a horizon past an arm's follow-up, or an outcome without a ratio, leaves the others", {
  d <- transform(timed_data(), dead = dead * (time < 15), never = event * (1 - treat))
  fit <- expect_notice(
    pelate(survival::Surv(time, dead) ~ x1, treat ~ x1, d, horizon = c(9, 900)), "not_estimable", "still followed"
  )
  expect_equal(fit$estimate, c(timed_fit(data = d, horizon = 9)$estimate, NaN))
  expect_identical(pel_report(fit)$effects$`Risk, % (95% CI)`[3], "Not estimable")
  both <- expect_notice(
    pelate(cbind(y, never) ~ x1, treat ~ x1, d, effect = "ratio"), "not_estimable", "`never`.*not defined"
  )
  expect_equal(both$std_error[1], quietly(pelate(y ~ x1, treat ~ x1, d, effect = "ratio"))$std_error)
})
