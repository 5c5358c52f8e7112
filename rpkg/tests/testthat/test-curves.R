test_that("whole curves are those of survfit() with the fit's weights", {
  d <- timed_data()
  times <- c(0, 1, 5.5, 12)
  by_time <- function(values) c(t(matrix(values, length(times))))
  for (estimand in c("ATE", "ATT", "ATO")) {
    fit <- timed_fit(measure = "survival", estimand = estimand)
    d$v <- weights(fit)
    theirs <- summary(survival::survfit(survival::Surv(time, dead) ~ I(-treat), d, weights = v), times)
    expect_equal(pel_curve(fit, times)$estimate, by_time(theirs$surv), tolerance = 1e-9)
  }
  unweighted <- summary(survival::survfit(survival::Surv(time, dead) ~ I(-treat), d), times)
  expect_equal(pel_curve(fit, times)$at_risk, by_time(unweighted$n.risk))
  expect_equal(pel_curve(fit, times)$events, by_time(apply(matrix(unweighted$n.event, 4), 2, cumsum)))

  fit <- timed_fit(outcome = survival::Surv(time, cause) ~ x1)
  d$v <- weights(fit)
  competing <- survival::survfit(survival::Surv(time, cause) ~ I(-treat), d, weights = v, conf.type = "none")
  expect_equal(pel_curve(fit, times)$estimate, by_time(summary(competing, times)$pstate[, 2]), tolerance = 1e-9)
})

test_that("curves are monotone, hold the terms, and are read from a saved fit", {
  fit <- timed_fit(by = ~sex, dropout = ~x2)
  file <- withr::local_tempfile()
  saveRDS(fit, file)
  risks <- pel_curve(readRDS(file))
  expect_length(unique(risks$term), 4)
  expect_true(all(tapply(risks$estimate, risks$term, function(x) !is.unsorted(x, na.rm = TRUE))))
  expect_true(all(risks$lower >= 0 & risks$upper <= 1, na.rm = TRUE))

  effects <- pel_curve(fit, fit$horizon, "effect")
  expect_equal(effects$estimate, unname(coef(fit)))
  expect_equal(cbind(effects$lower, effects$upper), unname(confint(fit)))
  band <- pel_curve(fit, fit$horizon, "effect", simultaneous = TRUE)
  expect_true(all(band$lower < effects$lower & band$p_value >= effects$p_value))
  expect_true(all(pel_curve(fit, 1e4)$estimate %in% c(NA, 1)))
  expect_refusal(pel_curve(toy_fit()), "unsupported", "Surv")
})

test_that("standard errors between the times of the grid are close to the exact ones", {
  d <- timed_data(900)
  d$time <- d$time - withr::with_seed(1, runif(900))
  times <- c(2.2, 6.3, 13.7)
  read <- pel_curve(timed_fit(data = d, method = "ipw2"), times, "effect")
  exact <- timed_fit(data = d, method = "ipw2", horizon = times)
  expect_equal(read$estimate, exact$estimate, tolerance = 1e-8)
  expect_equal(read$std_error, exact$std_error, tolerance = 0.02)
})

test_that("the hazard ratio is that of coxph() with the fit's weights", {
  d <- timed_data()
  fit <- timed_fit(measure = "hazard")
  cox <- function(formula, fit) {
    # Each arm's weights must add up to its size.
    d$v <- weights(fit) * ave(d$treat, d$treat, FUN = length)
    unname(coef(survival::coxph(formula, d, weights = v, ties = "breslow")))
  }
  expect_equal(fit$estimate, cox(survival::Surv(time, dead) ~ treat, fit), tolerance = 1e-7)
  expect_match(printout(fit), "azard ratio")
  early <- timed_fit(measure = "hazard", horizon = 6)
  expect_equal(early$estimate, cox(survival::Surv(pmin(time, 6), dead & time <= 6) ~ treat, early), tolerance = 1e-7)
})

test_that("median survival is that of survfit(), or is not reached", {
  d <- timed_data()
  fit <- timed_fit(measure = "quantile", probs = c(0.25, 0.5))
  d$v <- weights(fit)
  curves <- survival::survfit(survival::Surv(time, dead) ~ I(-treat), d, weights = v)
  expect_equal(fit$means$estimate, c(quantile(curves, c(0.25, 0.5), conf.int = FALSE)))

  d$dead[d$time > 3] <- 0
  fit <- expect_notice(
    pelate(survival::Surv(time, dead) ~ x1, treat ~ x1, d, measure = "quantile", probs = c(0.1, 0.5)),
    "not_reached", "0.5"
  )
  expect_equal(is.na(unname(coef(fit))), c(FALSE, TRUE))
  expect_match(printout(fit), "not reached")
  expect_match(printout(pel_report(fit)), "Not reached")
})

test_that("the default plot of curves has steps, bands and the numbers at risk", {
  skip_if_not_installed("ggplot2")
  fit <- timed_fit(measure = "survival")
  drawn <- plot(fit)
  expect_draws(drawn)
  expect_true(as.character(sum(fit$treat)) %in% drawn_layer(drawn, "GeomText")$label)
  expect_equal(max(drawn_layer(drawn, "GeomLine")$y), 1)
  expect_draws(plot(fit, "effect"))
})

test_that("a learner supplies the predictions of a curve", {
  learned <- timed_fit(learner = "boosting", seed = 1)
  fit <- timed_fit()
  expect_true(all(abs(coef(learned) - coef(fit)) < fit$std_error))
})
