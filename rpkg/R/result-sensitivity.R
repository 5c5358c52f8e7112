#' Sensitivity to unmeasured confounding
#'
#' Every estimate here assumes that no confounder went unmeasured. This function asks how far such a
#' confounder could move each estimate, and how strong it would have to be to explain the estimate
#' away. It gives the bound of Chernozhukov and others (2022), and the E-value of VanderWeele and
#' Ding (2017).
#'
#' # The bound
#' A confounder has two strengths, each a share from 0 (not at all) to 1. `r2_outcome` is how
#' strongly it predicts the outcome: 0.05 means that it would explain 5% of the variance that the
#' outcome model leaves. `r2_treatment` is how strongly it predicts treatment: 0.05 means that
#' knowing it would make the weights more uneven, and it would account for 5% of their mean square.
#'
#' With s the residual standard deviation and v the root mean square of the fit's weights, such a
#' confounder moves a difference by at most |rho| s v sqrt(r2_outcome r2_treatment / (1 -
#' r2_treatment)). The *robustness value* is the strength, the same for both, at which that could
#' explain the estimate away.
#'
#' The bound takes the fit's models as right for the measured covariates, and s and v as known. For
#' a ratio it is a first-order bound on the logarithm. Where an arm has no outcome model, as in the
#' ATT, s comes from the other. The bound needs an outcome model, and has no meaning for censored
#' times.
#'
#' # Benchmarks
#' The two shares are hard to judge, so a *benchmark* borrows them from a measured covariate. The
#' analysis is refitted without that covariate. The mean square of the change in the predictions,
#' over the residual variance, is `r2_outcome`. The mean square of the change in the weights, over
#' that of the refit's weights, is `r2_treatment`. A confounder `k` times as strong has `k` times
#' both. That the unmeasured one is no stronger is your argument to make.
#'
#' A covariate that defines the subgroups cannot be left out within them, so its shares come from
#' the analysis without subgroups.
#'
#' # E-values
#' The *E-value* is the least risk ratio that a confounder must have with both treatment and
#' outcome to explain the estimate away. It is given for every ratio, and for a binary outcome or a
#' risk on any scale. A difference or an odds ratio takes it from the ratio of the two estimated
#' risks, whose interval needs one refit.
#'
#' @param fit A result of [pelate()].
#' @param r2_outcome,r2_treatment The confounder's two shares, from 0 to below 1. Without them or a
#'   `benchmark`, there are robustness values but no bounds.
#' @param rho The correlation between the errors that the confounder causes in the two models. 1 is
#'   the worst case.
#' @param benchmark Names of covariates. In a list, several names count as one confounder.
#' @param k How many times as strong as each benchmark the confounder is. It may be several numbers.
#' @return A data frame with a row for each term and confounder, the stated one first. Ratios are on
#'   the log scale.
#' * `term` and `estimate`; `bias`, which is the bound; `lower` and `upper`, the estimate less and
#'   plus that; `conf_lower` and `conf_upper`, the fit's interval widened by it. The bound is
#'   infinite where `r2_treatment` reaches 1.
#' * `robustness`: the value of both shares at which the bound reaches no effect;
#'   `robustness_interval`: the same from the nearer limit of the interval.
#' * `e_value` and `e_value_interval`, where there are E-values.
#' * `confounder`, `r2_outcome` and `r2_treatment`.
#' * For a benchmark, `k`, and `shift`: the estimate without that covariate, less the fit's own.
#'
#' It prints as sentences, and [plot()] draws the contours of the bound.
#' @references Chernozhukov, Cinelli, Newey, Sharma and Syrgkanis (2022). Long story short: omitted
#'   variable bias in causal machine learning. arXiv:2112.13398.
#'
#'   VanderWeele and Ding (2017). Sensitivity analysis in observational research: introducing the
#'   E-value. *Annals of Internal Medicine* 167, 268-274. \doi{10.7326/M16-2607}
#' @examples
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, pel_data(400, seed = 1))
#' pel_sensitivity(fit, 0.05, 0.05)
#' pel_sensitivity(fit, benchmark = "x2", k = 1:2)
#' @export
pel_sensitivity <- function(fit, r2_outcome = NULL, r2_treatment = NULL, rho = 1,
                            benchmark = NULL, ..., k = 1) {
  fit <- current_fit(fit)
  check_no_dots(substitute(list(...)), "pel_sensitivity()", names(formals(pel_sensitivity)))
  check_rho(rho)
  stated <- stated_confounder(r2_outcome, r2_treatment)
  check_has_bound(fit, asked = length(c(stated, benchmark)) > 0L)
  multiples <- check_multiples(k, benchmark)
  benchmarks <- lapply(as.list(benchmark), benchmark_confounders, fit, multiples, parent.frame())
  confounders <- c(stated, join_lists(benchmarks))
  if (!length(confounders)) confounders <- list(new_confounder("", NA_real_, NA_real_))
  unit <- abs(rho) * bias_unit(fit)
  e_values <- if (has_e_values(fit)) fit_e_values(fit, parent.frame())
  table <- do.call(rbind, lapply(unname(confounders), bound_table, fit, unit, e_values))
  about <- c(
    fit[c("estimand", "effect", "level", "labels")],
    list(rho = rho, unit = unit, terms = term_names(fit))
  )
  structure(table, about = about, class = c("pelate_sensitivity", "data.frame"))
}

# The shares and the shift may have a value for each term.
new_confounder <- function(confounder, r2_outcome, r2_treatment, k = NA_real_, shift = NA_real_) {
  list(
    confounder = confounder, r2_outcome = r2_outcome, r2_treatment = r2_treatment, k = k,
    shift = shift
  )
}

check_rho <- function(rho) {
  if (!is_number(rho) || abs(rho) > 1 || rho == 0) {
    refuse_argument("rho", "a correlation other than 0", rho)
  }
}

check_multiples <- function(k, benchmark) {
  if (any(check_finite_numbers(k, "k") <= 0)) refuse_argument("k", "above 0", k)
  if (!length(benchmark) && any(k != 1)) {
    pel_abort("argument", "`k` multiplies the strength of a `benchmark`. Name one.")
  }
  as.double(k)
}

stated_confounder <- function(r2_outcome, r2_treatment) {
  if (is.null(r2_outcome) && is.null(r2_treatment)) return(list())
  list(new_confounder(
    "", check_strength(r2_outcome, "r2_outcome"), check_strength(r2_treatment, "r2_treatment")
  ))
}

check_strength <- function(share, name) {
  if (!is_number(share) || share < 0 || share >= 1) {
    refuse_argument(name, "a share from 0 to below 1", share)
  }
  share
}

has_bound <- function(fit) !is.null(fit$predictions) && !has_times(fit)

check_has_bound <- function(fit, asked) {
  if (has_basis(fit)) {
    pel_abort("unsupported", "The bounds are for an average effect, and not for a `curve`.")
  }
  if (has_bound(fit) || (!asked && has_e_values(fit))) return(invisible())
  cause <- if (has_times(fit)) {
    "censored times do not give."
  } else if (fit$traits$outcome_model) {
    "only a fit of one outcome's mean has."
  } else {
    "this method lacks. Use method \"mcp\"."
  }
  of_e_values <- if (!has_e_values(fit)) ", and compare risks, rates or means by their ratio"
  pel_abort(
    "unsupported", "The bound on unmeasured confounding needs the residuals of an outcome model, ",
    "which ", cause, " For E-values alone, state no confounder", of_e_values, "."
  )
}

# For each term, the `rows` of its two cells that have an outcome, and their sampling `shares`.
term_samples <- function(fit) {
  sampled <- fit$sampling_weights %||% rep(1, length(fit$y))
  terms <- term_cells(fit)
  Map(function(cell, reference) {
    rows <- which(fit$cell %in% c(cell, reference) & !is.na(fit$y))
    list(rows = rows, shares = sampled[rows] / sum(sampled[rows]))
  }, terms$cell, terms$reference)
}

# For each term, the mean square of a value by row. An arm without a model has none.
mean_squares <- function(values, samples) {
  vapply(samples, function(sample) {
    stats::weighted.mean(values[sample$rows]^2, sample$shares, na.rm = TRUE)
  }, 1)
}

# The same for weights, which are taken relative to the sampling weights.
weight_squares <- function(weights, samples) {
  vapply(samples, function(sample) sum(weights[sample$rows]^2 / sample$shares), 1)
}

# s v for each term. For a ratio, the weights are multiplied by the slope of its link.
bias_unit <- function(fit) {
  if (!has_bound(fit)) return(NA_real_)
  means <- fit$means$estimate[fit$cell]
  slopes <- switch(
    fit$effect, difference = 1, ratio = 1 / means, odds_ratio = 1 / (means * (1 - means))
  )
  samples <- term_samples(fit)
  residual_variance <- mean_squares(fit$y - own_predictions(fit), samples)
  sqrt(residual_variance * weight_squares(slopes * fit$weights, samples))
}

bound_table <- function(confounder, fit, unit, e_values) {
  limits <- term_limits(fit)
  bias <- unit * confounding_factor(confounder$r2_outcome, confounder$r2_treatment)
  bound <- list(
    term = term_names(fit),
    estimate = fit$estimate,
    bias = bias,
    lower = fit$estimate - bias,
    upper = fit$estimate + bias,
    robustness = robustness_value(fit$estimate / unit),
    robustness_interval = robustness_value(distance_from_null(limits) / unit)
  )
  widened <- list(conf_lower = limits[, 1L] - bias, conf_upper = limits[, 2L] + bias)
  data.frame(c(bound, e_values, widened, confounder))
}

# How far the nearer limit of each interval lies from 0; 0 if the interval includes it.
distance_from_null <- function(limits) pmax(0, limits[, 1L], -limits[, 2L])

confounding_factor <- function(r2_outcome, r2_treatment) {
  ifelse(r2_outcome == 0, 0, sqrt(r2_outcome * r2_treatment / (1 - r2_treatment)))
}

# The r that solves r^2 / (1 - r) = size^2.
robustness_value <- function(size) 2 / (1 + sqrt(1 + 4 / size^2))
