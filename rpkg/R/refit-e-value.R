# The E-values of VanderWeele and Ding, for pel_sensitivity().

# Whether a fit's means are probabilities of an event.
is_of_risks <- function(fit) {
  if (!is.null(fit$measure)) return(fit$measure %in% c("risk", "survival"))
  all(outcome_values(fit) %in% c(0, 1, NA))
}

outcome_values <- function(fit) fit[["outcomes"]] %||% fit$y

has_e_values <- function(fit) {
  has_no_risk_ratio <- any(fit$measure %in% c("hazard", "quantile"))
  !has_no_risk_ratio && (fit$effect != "difference" || is_of_risks(fit))
}

# For each term, those of the estimate and of the nearer limit. They come from the ratio of its two
# means, which says nothing of risks if outcomes can be negative.
fit_e_values <- function(fit, caller) {
  if (any(outcome_values(fit) < 0, na.rm = TRUE)) {
    return(list(e_value = NA_real_, e_value_interval = NA_real_))
  }
  terms <- term_cells(fit)
  means <- ifelse(fit$means$estimate > 0, fit$means$estimate, NA)
  log_ratios <- log(means[terms$cell] / means[terms$reference])
  ratio_fit <- on_scale(fit, "ratio", caller)
  nearer <- if (is.null(ratio_fit)) NA_real_ else distance_from_null(term_limits(ratio_fit))
  list(e_value = e_value(exp(abs(log_ratios))), e_value_interval = e_value(exp(nearer)))
}

e_value <- function(ratio) ratio + sqrt(ratio * (ratio - 1))
