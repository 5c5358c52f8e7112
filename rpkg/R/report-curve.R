# The report's tables for a curve over covariates or a dose.

curve_effects_table <- function(fit) {
  sources <- fit$basis$sources
  main <- main_source(sources)
  at <- if (is_continuous(sources[[main]])) {
    round_values(as_source_values(range(sources[[main]]$grid), source_columns(fit)[[main]]))
  }
  of_risks <- is_of_risks(fit)
  formatted <- function(rows) {
    limits <- cbind(rows$lower, rows$upper)
    formatted_effects(rows$estimate, limits, rows$std_error, "difference", of_risks)
  }
  effects <- pel_curve(fit, at, "effect")
  means <- if (has_dose(fit)) pel_curve(fit, at)
  points <- lapply(effects[1L + seq_along(sources)], source_text)
  names(points) <- vapply(names(sources), column_title, "", fit$inputs$data)
  estimates <- without_nulls(list(
    Mean = if (has_dose(fit)) formatted(means),
    Difference = ifelse(effects$std_error > 0, formatted(effects), "Reference")
  ))
  names(estimates) <- interval_heading(names(estimates), fit$level)
  comparison <- list(Comparison = if (max(fit$cell) > 2L) effects$term)
  notes <- c(
    if (has_dose(fit)) paste0("Differences are ", effects$term[1L], "."),
    if (of_risks) "Risks are in percent, and differences in percentage points.",
    if (are_impossible_risks(means$estimate, fit)) impossible_risks_note,
    "CI: pointwise confidence interval.",
    sprintf("Test of %s: %s.", flat_hypothesis(fit), as.character(joint_p_text(fit, "slopes")))
  )
  formatted_table(c(points, comparison, estimates), effects_caption(fit), notes)
}

round_values <- function(ends) {
  values <- pretty(ends)
  inside <- values[values >= ends[1L] & values <= ends[2L]]
  if (length(inside) > 1L) inside else ends
}

dose_baseline_table <- function(fit) {
  covariates <- baseline_covariates(fit)
  moments <- subgroup_moments(fit, covariates)[[1L]]
  balance <- dose_balance(fit, covariates)
  effective_size <- fit$diagnostics$effective_sizes[[1L]]
  correlations <- function(values) c("", rounded_like(values, 0.1))
  columns <- list(
    Characteristic = c("N", moments$names),
    All = c(format_count(nobs(fit)), describe_moments(moments, 1L)),
    Correlation = correlations(balance$correlation_before),
    `All, weighted` = c(format_count(effective_size), describe_moments(moments, 2L)),
    `Correlation, weighted` = correlations(balance$correlation_after)
  )
  notes <- c(
    "Values are mean (standard deviation), or a percentage.",
    "After weighting, N is the effective sample size. Correlations are with the dose."
  )
  formatted_table(columns, "Characteristics before and after weighting", notes)
}
