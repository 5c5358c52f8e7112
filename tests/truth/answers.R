# The true answer to an analysis, from the potential outcomes of the people whom it is about. Nothing here fits a
# model of the observed data, or calls pelate.

argument_of <- function(analysis, name) eval(analysis$arguments[[name]])

has_argument <- function(analysis, name) !is.null(analysis$arguments[[name]])

# The target has no people outside the study's subset, since the study could say nothing of them.
target_people <- function(analysis) {
  world$target[eval(analysis$arguments$subset %||% TRUE, world$target), ]
}

`%||%` <- function(value, fallback) if (is.null(value)) fallback else value

# The study's people, each with the `weight` that sampling gives.
sampled_people <- function(analysis) {
  d <- observed_study(analysis)
  d$weight <- if (has_argument(analysis, "weights")) d$w else 1
  if (analysis$sampling != "frame") d$weight <- d$w
  if (has_argument(analysis, "frequency")) d$weight <- d$weight * d$copies
  d$weight <- d$weight * eval(analysis$arguments$subset %||% TRUE, d)
  d
}

# The people whose effects are averaged, each with a `weight`. Trimming defines its population by the fitted scores,
# so it alone is told which rows were `kept`.
population_of <- function(analysis, kept) {
  target <- analysis$arguments$target
  if (identical(target, quote(other_rows))) return(cbind(target_people(analysis), weight = 1))
  d <- sampled_people(analysis)
  if (has_argument(analysis, "trim")) d$weight[-kept] <- 0
  if (!is.null(target)) d$weight <- tilted_weights(d, eval(target))
  arms <- max(2, arm_count(analysis))
  level <- assigned_level(d, arms)
  d$weight <- d$weight * switch(
    argument_of(analysis, "estimand") %||% "ATE",
    ATE = 1, ATT = level == 1, ATC = level == 0, ATO = 1 / rowSums(1 / true_scores(d, arms))
  )
  d[d$weight > 0, ]
}

# The population that has these means, and is otherwise as like the study as it can be.
tilted_weights <- function(d, means) {
  gaps <- sweep(as.matrix(d[names(means)]), 2, means)
  weights <- function(slopes) d$weight * exp(drop(gaps %*% slopes))
  weights(stats::optim(0 * means, function(slopes) log(sum(weights(slopes))), method = "BFGS")$par)
}

weighted_quantiles <- function(values, weights, probs) {
  ascending <- order(values)
  shares <- cumsum(weights[ascending]) / sum(weights)
  values[ascending][findInterval(probs, shares, left.open = TRUE) + 1]
}

# The root of the Cox score of the arms. Hazards are not proportional over a population, so it depends on how long
# people are followed: on censoring too, unless the analysis weights that away. `shares` are the arms' in the sample.
true_hazard_ratios <- function(people, analysis, shares) {
  times <- seq(0, end_of_study, length.out = 201)
  followed <- if (has_argument(analysis, "dropout")) 1 else exp(-censoring_rates(people, analysis) * times[-1])
  tables <- lapply(seq_along(shares), function(arm) {
    own <- potential_times(people, arm - 1, analysis)
    period <- cut(own$time, c(times, Inf))
    leaving <- tapply(people$weight, period, sum, default = 0)
    events <- tapply(people$weight * (own$cause == 1), period, sum, default = 0)
    at_risk <- rev(cumsum(rev(leaving))) - leaving / 2
    shares[arm] * followed * cbind(events, at_risk)[-length(times), ]
  })
  counts <- data.frame(do.call(rbind, tables), period = factor(times[-1]), arm = gl(length(shares), length(times) - 1))
  model <- stats::glm(events ~ arm + period + offset(log(at_risk)), stats::quasipoisson, counts[counts$at_risk > 0, ])
  exp(c(0, stats::coef(model)[1 + seq_along(shares[-1])]))
}

# One arm's true values in a population: one for each of the `points`, or for each outcome.
true_values <- function(people, level, analysis, points) {
  average <- function(values) stats::weighted.mean(values, people$weight)
  if (analysis$outcome %in% c("times", "causes")) {
    own <- potential_times(people, level, analysis)
    return(vapply(points, function(time) average(own$time <= time & own$cause == 1), 1))
  }
  own <- potential_outcomes(people, level)
  if (has_argument(analysis, "probs")) return(weighted_quantiles(own$y, people$weight, points))
  switch(
    analysis$outcome,
    count = average(own$count) / average(own$years),
    both = c(average(own$y / 40), average(own$event)),
    average(own[[analysis$outcome]])
  )
}

# The best linear projection of one arm's outcomes on the feature's spline of x2, at these values of it.
true_projection <- function(people, level, analysis, points) {
  people$outcome <- if (analysis$outcome == "times") {
    as.double(potential_times(people, level, analysis)$time <= argument_of(analysis, "horizon"))
  } else {
    potential_outcomes(people, level)[[analysis$outcome]]
  }
  basis <- splines::ns(sampled_people(analysis)$x2[sampled_people(analysis)$weight > 0], 2)
  model <- stats::lm.wfit(cbind(1, stats::predict(basis, people$x2)), people$outcome, people$weight)
  drop(cbind(1, stats::predict(basis, points)) %*% model$coefficients)
}

true_dose_curve <- function(people, analysis, doses) {
  vapply(doses, function(dose) stats::weighted.mean(dose_means(people, dose)[[analysis$outcome]], people$weight), 1)
}

# An array of the true values by arm, subgroup and point, which is the order of pelate's cells. `by` is an expression.
true_cells <- function(people, analysis, points, by = analysis$arguments$by[[2]]) {
  levels <- arm_levels(analysis)
  subgroup_of <- function(d) if (is.null(by)) rep(1, nrow(d)) else as.integer(factor(eval(by, d)))
  of_subgroup <- function(subgroup) {
    own <- people[subgroup_of(people) == subgroup, ]
    if (identical(analysis$arguments$measure, "hazard")) {
      sample <- sampled_people(analysis)
      if (has_argument(analysis, "trim")) sample$weight[!row.names(sample) %in% attr(people, "kept")] <- 0
      sample <- sample[subgroup_of(sample) == subgroup, ]
      shares <- tapply(sample$weight, assigned_level(sample, length(levels)), sum)
      return(cbind(true_hazard_ratios(own, analysis, shares)[levels + 1]))
    }
    summarise <- if (has_argument(analysis, "curve")) true_projection else true_values
    do.call(rbind, lapply(levels, function(level) summarise(own, level, analysis, points)))
  }
  by_subgroup <- lapply(sort(unique(subgroup_of(people))), of_subgroup)
  aperm(array(unlist(by_subgroup), c(dim(by_subgroup[[1]]), length(by_subgroup))), c(1, 3, 2))
}

# The same for the terms, which set each other arm against the level 0.
true_terms <- function(cells, analysis, effect = effect_of(analysis)) {
  linked <- switch(effect, difference = identity, ratio = log, odds_ratio = stats::qlogis)(cells)
  is_reference <- arm_levels(analysis) == 0
  sweep(linked[!is_reference, , , drop = FALSE], 2:3, matrix(linked[is_reference, , ], dim(cells)[2]))
}

effect_of <- function(analysis) {
  if (identical(analysis$arguments$measure, "hazard")) "ratio" else argument_of(analysis, "effect") %||% "difference"
}
