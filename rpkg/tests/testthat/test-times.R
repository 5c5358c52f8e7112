test_that("ipw2 is the weighted Kaplan-Meier or Aalen-Johansen estimate", {
  d <- timed_data()
  score <- fitted(glm(treat ~ x1, quasibinomial(), d, weights = w))
  tilts <- list(ATE = 1, ATT = score, ATO = score * (1 - score))
  horizon <- c(1, 5, 12)
  for (estimand in names(tilts)) {
    d$v <- d$w * tilts[[estimand]] / ifelse(d$treat == 1, score, 1 - score)
    ours <- function(...) timed_fit(method = "ipw2", weights = w, estimand = estimand, ...)$means$estimate
    curves <- survival::survfit(survival::Surv(time, dead) ~ I(-treat), d, weights = v)
    by_horizon <- function(values) c(t(matrix(values, 3)))
    alive <- by_horizon(summary(curves, horizon)$surv)
    expect_equal(ours(horizon = horizon, measure = "survival"), alive, tolerance = 1e-6)
    means <- unname(summary(curves, rmean = 12)$table[, "rmean"])
    expect_equal(ours(horizon = 12, measure = "rmst"), means, tolerance = 1e-6)
    competing <- survival::survfit(survival::Surv(time, cause) ~ I(-treat), d, weights = v, conf.type = "none")
    states <- summary(competing, horizon)$pstate
    risks <- ours(horizon = horizon, outcome = survival::Surv(time, cause) ~ 1)
    expect_equal(risks, by_horizon(states[, 2]), tolerance = 1e-6)
  }
})

test_that("with `dropout`, the weights are those of coxph() or glm()", {
  d <- timed_data()
  score <- fitted(glm(treat ~ x1, binomial(), d))
  d$v <- 1 / ifelse(d$treat == 1, score, 1 - score)
  normalised <- function(weights) unname(weights / ave(weights, d$treat, FUN = sum))
  seen <- fitted(glm(!is.na(gappy) ~ treat * x1, binomial(), d))
  fit <- timed_fit(outcome = gappy ~ 1, method = "ipw2", dropout = ~ treat * x1)
  expect_equal(weights(fit), normalised(d$v * complete.cases(d$gappy) / seen), tolerance = 1e-6)

  strata <- survival::strata
  d$exit <- d$time - d$dead / 2
  cox <- survival::coxph(survival::Surv(exit, 1 - dead) ~ x2 + strata(treat), d, weights = v, ties = "breslow")
  risk <- exp(coef(cox) * d$x2)
  step <- function(time, arm) {
    at_risk <- d$treat == arm & d$exit >= time
    share <- sum(d$v[at_risk & d$exit == time]) / sum(d$v[at_risk])
    -log(1 - share) * sum(d$v[at_risk]) / sum((d$v * risk)[at_risk])
  }
  steps <- cbind(cumsum(c(0, vapply(1:8, step, 1, 0))), cumsum(c(0, vapply(1:8, step, 1, 1))))
  hazard <- risk * steps[cbind(pmin(d$time, 9), d$treat + 1)]
  fit <- timed_fit(method = "ipw2", dropout = ~x2, horizon = 9)
  expect_equal(weights(fit), normalised(d$v * (d$dead == 1 | d$time >= 9) * exp(hazard)), tolerance = 1e-6)
  expect_same_result(timed_fit(method = "ipw2", dropout = ~ x2 + treat, horizon = 9), fit)
})

test_that("missing outcomes are dropped with the remedy, or kept", {
  d <- timed_data()
  expect_notice(pelate(gappy ~ x1, treat ~ x1, d), "missing", "`dropout = ~")
  fit <- expect_silent(pelate(gappy ~ x1, treat ~ x1, d, dropout = ~ x1 + x2))
  expect_equal(nobs(fit), nrow(d))
  expect_equal(sum(fit$diagnostics$follow_up$lost), sum(is.na(d$gappy)))
  expect_match(printout(fit), "outcomes missing; logit with the treatment, ~ x1 \\+ x2")
  expect_equal(pel_balance(fit)$covariate, "x1")
  expect_same_result(update(fit, dropout = NULL), pelate(gappy ~ x1, treat ~ x1, d))
  expect_same_result(update(fit, y ~ .), pelate(y ~ x1, treat ~ x1, d))
  d$high <- factor(d$gappy > 6, labels = c("no", "yes"))
  binary <- function(outcome) timed_fit(data = d, outcome = outcome, dropout = ~1, family = binomial)
  expect_same_result(binary(high ~ x1), binary(I(gappy > 6) ~ x1))
})

test_that("an arm that is all seen is the limit of the dropout model", {
  d <- timed_data()
  d$gappy[d$treat == 1] <- d$y[d$treat == 1]
  fit <- timed_fit(data = d, outcome = gappy ~ x1, dropout = ~x1, estimand = "ATT")
  expect_equal(fit$means$estimate[1], mean(d$y[d$treat == 1]))
  fit <- update(fit, estimand = "ATE", method = "ipw2")
  expect_equal(fit$means$estimate[1], timed_fit(outcome = y ~ x1, method = "ipw2")$means$estimate[1], tolerance = 1e-6)
})

test_that("the status is read as Surv() reads it, and the event is printed", {
  d <- transform(timed_data(), two = dead + 1)
  fit <- timed_fit(horizon = 9)
  codings <- list(
    `two = 2` = survival::Surv(time, two) ~ x1, `dead == 1` = survival::Surv(time, dead == 1) ~ x1,
    `dead = 1` = survival::Surv(event = dead, time = time) ~ x1
  )
  for (event in names(codings)) {
    coded <- timed_fit(data = d, outcome = codings[[event]], horizon = 9)
    expect_same_result(coded, fit)
    expect_match(printout(coded), paste("Event:", event), fixed = TRUE)
  }
  competing <- timed_fit(outcome = survival::Surv(time, cause) ~ x1, horizon = 9)
  expect_match(printout(competing), "Difference in risk at time 9.*cause = relapse; competing: death")
  d <- d[c("time", "dead", "treat", "x1")]
  expect_same_result(expect_silent(pelate(survival::Surv(time, dead) ~ ., treat ~ ., d, horizon = 9)), fit)
})

test_that("several horizons give terms, weights, curves and Wald contrasts", {
  fit <- timed_fit(treatment = dose ~ x1, by = ~sex, horizon = c(9, 4), effect = "ratio", cluster = ~site)
  expect_equal(tidy(fit)$horizon, rep(c(4, 9), each = 4))
  expect_equal(names(coef(fit))[8], "high vs none, sex = m, horizon = 9")
  expect_equal(colSums(weights(fit)), c(`4` = 6, `9` = 6))
  expect_equal(pel_balance(fit)$smd_after, pel_balance(update(fit, horizon = 9))$smd_after, tolerance = 1e-6)
  expect_equal(nrow(pel_contrast(fit, "groups")), 4)
  expect_notice(pel_contrast(fit, c(1, rep(0, 5), -1, rep(0, 5))), "wald", "Horizons share rows")
  expect_match(printout(summary(fit)), "events not observed at risk")
  expect_equal(glance(fit)$n.control, sum(timed_data()$dose == "none"))
  skip_if_not_installed("ggplot2")
  for (type in c("survival", "forest", "profile", "overlap", "balance", "weights", "influence")) {
    expect_draws(plot(fit, type))
  }
  expect_setequal(drawn_layer(plot(fit, "survival"), "GeomPoint")$y, pel_means(fit)$estimate)
})

test_that("intervals of a risk stay inside 0 and 1", {
  d <- timed_data(80)
  for (method in c("mcp", "ipw2")) {
    means <- timed_fit(data = d, horizon = 1, method = method, level = 0.9999)$means
    expect_true(all(means$lower >= 0 & means$lower < means$estimate & means$upper <= 1))
  }
})

test_that("calibration, learners and pel_check() go with both", {
  mean_of <- function(...) list(pred = rep(weighted.mean(list(...)$Y, list(...)$obsWeights), nrow(list(...)$newX)))
  for (outcome in list(list(horizon = c(4, 9), dropout = ~x2), list(outcome = gappy ~ x1, dropout = ~x1))) {
    plain <- do.call(timed_fit, outcome)
    others <- list(list(calibrate = ~x2), list(learner = "boosting", seed = 1), list(learner = list(outcome = mean_of)))
    for (other in others) {
      expect_lt(max(abs(do.call(timed_fit, c(outcome, other))$estimate - plain$estimate) / plain$std_error), 1.5)
    }
    expect_true(all(pel_check(plain)$agrees))
  }
})

test_that("times that cannot be used are refused with a remedy", {
  d <- timed_data()
  with_outcome <- function(outcome, ...) timed_fit(outcome = outcome, horizon = 5, ...)
  expect_refusal(timed_fit(measure = "rmst"), "argument", "needs a `horizon`.*horizon = [0-9]")
  expect_refusal(timed_fit(horizon = 500), "outcome", "follow-up ends at")
  expect_refusal(timed_fit(horizon = -1), "argument", "above 0")
  expect_refusal(with_outcome(survival::Surv(time - 2, dead) ~ x1), "outcome", "negative times")
  expect_refusal(with_outcome(survival::Surv(time - 1, time, dead) ~ x1), "outcome", "counting.*right-censored")
  expect_refusal(with_outcome(survival::Surv(time, time + 1, type = "interval2") ~ x1), "outcome", "interval")
  expect_refusal(suppressWarnings(with_outcome(survival::Surv(time, unclass(cause) - 1) ~ x1)), "outcome", "a factor")
  expect_refusal(with_outcome(survival::Surv(time, dead) ~ x1 + dead), "formula", "has the outcome")
  expect_refusal(with_outcome(y ~ x1), "unsupported", "`horizon` and `measure`")
  expect_refusal(timed_fit(horizon = 5, family = poisson), "unsupported", "Leave the family out")
  expect_refusal(timed_fit(horizon = 4:5, predictions = cbind(d$x2, d$x2)), "unsupported", "one horizon")
  expect_refusal(plot(toy_fit(), "survival"), "unsupported", "Surv")
})
