# Balance for a dose: its correlation with each covariate.

dose_balance <- function(fit, covariates = fit$covs) {
  columns <- join_lists(map_named(as.list(covariates), varying_columns))
  correlations <- function(weights) {
    vapply(columns, weighted_correlation, 1, fit$treat, weights, USE.NAMES = FALSE)
  }
  as_table(list2DF(list(
    covariate = as.character(names(columns)),
    correlation_before = correlations(fit$sampling_weights %||% rep(1, length(fit$y))),
    correlation_after = correlations(fit$weights)
  )))
}

# A number, or an indicator for each level that a table of balance shows.
varying_columns <- function(values, name) {
  if (!is.factor(values)) return(if (any(values != values[1L])) stats::setNames(list(values), name))
  shown <- shown_levels(values)
  indicators <- lapply(shown, function(level) as.double(as.integer(values) == level))
  stats::setNames(indicators, sprintf("%s: %s", name, levels(values)[shown]))
}

weighted_correlation <- function(x, y, weights) {
  stats::cov.wt(cbind(x, y), weights / sum(weights), cor = TRUE)$cor[1L, 2L]
}
