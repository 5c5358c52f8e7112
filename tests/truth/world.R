# One simulated world, in which every person's outcome under every treatment is known.
#
# x1 does the damage: it confounds, modifies every effect, drives censoring and missing outcomes, and differs in the
# target. Each regression on x1, x2 and group is exactly right, so one without x1 is plainly wrong. Treatments have
# the levels 0, 1 and 2, of which an analysis of two arms sees the first two.

world_size <- 24000
end_of_study <- 10

# x1 is bounded, so that no weight is extreme. Its density is proportional to exp(tilt x1), which makes a logit of
# being in the study right.
draw_people <- function(n, tilt = 0) {
  values <- seq(-1.8, 1.8, by = 1e-4)
  x1 <- sample(values, n, TRUE, exp(tilt * values))
  d <- data.frame(x1, x2 = stats::runif(n), group = factor(sample(letters[1:3], n, TRUE)))
  d$sex <- factor(stats::runif(n) < stats::plogis(d$x1), c(FALSE, TRUE), c("female", "male"))
  # The luck that decides each outcome is the same under every treatment.
  d[c("noise", "event_luck", "time_luck", "cause_luck", "count_luck", "years_luck")] <- stats::runif(6 * n)
  d
}

draw_study <- function(n = world_size) {
  d <- draw_people(n)
  d$site <- rep_len(1:60, n)
  d$stratum <- (d$site - 1) %/% 4
  d$third <- d$site %% 3
  # Weights and counts are log-linear in x1 too, and move every answer.
  d$w <- exp(-0.3 * d$x1) * stats::runif(n, 1, 3)
  d$copies <- stats::rpois(n, exp(0.3 - 0.25 * d$x1))
  d[c("arm_luck", "censoring_luck")] <- stats::runif(2 * n)
  d$amount <- 10 + 0.4 * d$x1 + stats::rnorm(n)
  d$gap <- stats::runif(n) < stats::plogis(0.9 * d$x1 - 1.2)
  d
}

world <- withr::with_seed(30, list(study = draw_study(), target = draw_people(world_size / 2, tilt = 0.5)))

# The probability of each level of treatment, from 0 on.
true_scores <- function(d, arms, slope = 0.7) {
  odds <- exp(cbind(0, slope * d$x1 - 0.2, slope / 2 * d$x1 + 0.3 * d$x2))[, seq_len(arms)]
  odds / rowSums(odds)
}

assigned_level <- function(d, arms) {
  reached <- true_scores(d, arms) %*% upper.tri(diag(arms), diag = TRUE)
  rowSums(d$arm_luck > reached[, -arms, drop = FALSE])
}

# The linear predictor from which every outcome follows. Treatment reverses the part of `group`, so that one arm's
# model is of little use in another.
prognosis <- function(d, level) {
  of_group <- ifelse(level > 0, -0.5, 0.8) * (d$group == "b")
  0.6 * d$x1 + 0.4 * d$x2 + of_group + level * (0.4 + 0.35 * d$x1 + 0.6 * d$x2)
}

mean_of_y <- function(d, level) 20 + 2 * prognosis(d, level)

risk_of_event <- function(d, level) stats::plogis(prognosis(d, level) - 1)

# The risk by a time, under proportional odds.
risk_by <- function(time, d, level) stats::plogis(log(time / 10) + prognosis(d, level))

# A logistic model at a horizon and a Cox model cannot both be right, so the times follow the law that suits the
# analysis. Under each, the model of the first of two causes is right as well.
time_laws <- list(
  odds = function(d, level, causes) {
    # The baseline risk rises as t / (10 + t) to `most`. Whoever is never to have the first cause has the second.
    most <- if (causes == 1) 1 else 0.7
    share <- stats::plogis(stats::qlogis(d$time_luck) - prognosis(d, level)) / most
    list(time = ifelse(share < 1, 10 * share / (1 - share), -8 * log(d$cause_luck)), cause = 1 + (share >= 1))
  },
  hazards = function(d, level, causes) {
    first <- 0.08 * exp(prognosis(d, level))
    second <- (causes - 1) * 0.05 * exp(0.5 * d$x1)
    list(time = -log(d$time_luck) / (first + second), cause = 1 + (d$cause_luck > first / (first + second)))
  }
)

potential_times <- function(d, level, analysis) {
  at_horizons <- !is.null(analysis$arguments$horizon)
  time_laws[[if (at_horizons) "odds" else "hazards"]](d, level, causes = if (analysis$outcome == "causes") 2 else 1)
}

potential_outcomes <- function(d, level) {
  years <- 2 * d$years_luck^0.5 * exp(-0.3 * d$x1 + 0.2 * level)
  list(
    y = mean_of_y(d, level) + stats::qlogis(d$noise) / 2,
    event = as.integer(d$event_luck < risk_of_event(d, level)),
    years = years,
    count = stats::qpois(d$count_luck, years * 0.5 * exp(prognosis(d, level) / 2))
  )
}

# A dose's curve is fitted by least squares, so its risk is linear too.
dose_means <- function(d, amount) {
  rise <- (amount - 10) * (0.5 + 0.3 * d$x1) + 0.1 * (amount - 10)^2 + 1.2 * d$x1 + 0.5 * d$x2
  list(y = 20 + rise, event = pmin(1, pmax(0, 0.4 + rise / 16)))
}

# Censoring follows x1 where the analysis has a model of it, and is otherwise unrelated to everything.
censoring_rates <- function(d, analysis) 0.15 * exp(if (is.null(analysis$arguments$dropout)) 0 else d$x1)

arm_count <- function(analysis) c(treat = 2, dose = 3, amount = 1)[[analysis$treatment]]

# The study as an analyst sees it, with the columns that the list of features names.
observed_study <- function(analysis) {
  d <- world$study
  level <- assigned_level(d, max(2, arm_count(analysis)))
  d$treat <- pmin(level, 1)
  d$dose <- factor(level, 0:2, c("none", "some", "very much"))
  d[c("y", "event", "years", "count")] <- potential_outcomes(d, level)
  if (analysis$treatment == "amount") {
    means <- dose_means(d, d$amount)
    d$y <- means$y + stats::qlogis(d$noise) / 2
    d$event <- as.integer(d$event_luck < means$event)
  }
  times <- potential_times(d, level, analysis)
  followed <- pmin(end_of_study, -log(d$censoring_luck) / censoring_rates(d, analysis))
  d$time <- pmin(times$time, followed)
  d$dead <- as.integer(times$time <= followed)
  d$cause <- factor(d$dead * times$cause, 0:2, c("censored", "relapse", "death"))
  d
}

# The levels of treatment in the order of pelate's arms, of which two have the treated first.
arm_levels <- function(analysis) if (arm_count(analysis) == 2) 1:0 else 0:2

# What a user would have computed with other software, from a model with x1 or from one without it.
with_supplied <- function(d, analysis, wrong) {
  levels <- arm_levels(analysis)
  d$scores <- true_scores(d, length(levels), slope = if (wrong == "treatment") 0 else 0.7)[, levels + 1]
  known <- if (wrong == "outcome") transform(d, x1 = 0) else d
  d$predicted <- vapply(levels, function(level) {
    switch(analysis$outcome, y = mean_of_y(known, level), event = risk_of_event(known, level), risk_by(6, known, level))
  }, d$x1)
  d
}
