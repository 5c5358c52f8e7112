# The report's table of effects: a row for each arm, with its comparisons against the reference.

effects_table <- function(fit, caller) {
  of_risks <- is_of_risks(fit)
  of_hazards <- identical(fit[["measure"]], "hazard")
  difference <- if (!of_hazards) on_scale(fit, "difference", caller)
  has_ratio <- all(outcome_values(fit) >= 0, na.rm = TRUE) || fit$effect == "ratio"
  ratio <- if (has_ratio) on_scale(fit, "ratio", caller)
  compared <- without_nulls(list(
    Difference = term_effects(difference, of_risks),
    Ratio = term_effects(ratio, of_risks),
    `Odds ratio` = if (fit$effect == "odds_ratio") term_effects(fit, of_risks),
    NNT = if (of_risks) numbers_needed(difference)
  ))
  if (of_hazards) names(compared) <- "Hazard ratio"
  compared <- lapply(compared, in_cell_rows, fit, "Reference")
  estimates <- c(if (!of_hazards) adjusted_means(fit), compared)
  names(estimates) <- interval_heading(names(estimates), fit$level)
  p_values <- test_terms(fit)$p_value
  p_values <- ifelse(is.na(p_values), "", format_p(p_values, p_floor(fit)))
  columns <- c(cell_columns(fit), estimates, list(P = in_cell_rows(p_values, fit, "")))
  formatted_table(columns, effects_caption(fit), effects_notes(fit))
}

adjusted_means <- function(fit) {
  means <- fit$means
  limits <- cbind(means$lower, means$upper)
  text <- formatted_effects(
    means$estimate, limits, means$std_error, "difference", is_of_risks(fit), means[["outcome"]]
  )
  stats::setNames(list(ifelse(is.na(means$estimate), cell_gaps(fit), text)), mean_heading(fit))
}

term_effects <- function(fit, of_risks) {
  if (is.null(fit)) return(NULL)
  outcomes <- term_places(fit)[["outcome"]]
  limits <- term_limits(fit)
  text <- formatted_effects(fit$estimate, limits, fit$std_error, fit$effect, of_risks, outcomes)
  ifelse(is.na(fit$estimate), term_gaps(fit), text)
}

in_cell_rows <- function(of_terms, fit, of_reference) {
  replace(rep(of_reference, nrow(fit$means)), term_cells(fit)$cell, of_terms)
}

cell_columns <- function(fit) {
  cells <- nrow(fit$means)
  follow_up <- fit$diagnostics$follow_up
  events <- follow_up[["events"]]
  of_rates <- !is.null(fit[["exposure"]])
  if (is.null(events) && (of_rates || is_of_risks(fit))) {
    events <- cell_totals(outcome_values(fit), fit)
  }
  columns <- list(
    Time = if (length(fit$horizon) > 1L) plain_numbers(fit$means$horizon),
    Quantile = if (length(fit$probs) > 1L) plain_numbers(fit$means$quantile),
    Outcome = fit$means[["outcome"]],
    Subgroup = fit$means$subgroup,
    Arm = rep_len(arm_titles(fit), cells),
    N = format_count(rep_len(cell_sizes(fit), cells)),
    Observed = if (!is.null(follow_up[["seen"]])) format_count(follow_up$seen),
    Events = if (!is.null(events)) format_count(events),
    `Time at risk` = if (of_rates) format_count(cell_totals(fit$exposure * !is.na(fit$y), fit))
  )
  if (!is.null(fit$labels$by)) names(columns)[names(columns) == "Subgroup"] <- by_title(fit)
  columns
}

# The sums over each cell's people, for one column of the values after another.
cell_totals <- function(values, fit) {
  c(rowsum((fit$frequency %||% 1) * as.matrix(values), fit$cell, na.rm = TRUE))
}

mean_heading <- function(fit) {
  switch(
    fit[["measure"]] %||% if (is_of_risks(fit)) "risk" else "mean",
    mean = "Mean", risk = "Risk, %", survival = "Survival, %", rmst = "Restricted mean",
    rate = "Rate", quantile = if (identical(fit$probs, 0.5)) "Median" else "Value"
  )
}

# After Altman (1998). Whether fewer events are a benefit is for the reader to say.
numbers_needed <- function(difference) {
  in_events <- if (identical(difference[["measure"]], "survival")) -1 else 1
  estimate <- in_events * difference$estimate
  limits <- in_events * term_limits(difference)
  lowest <- pmin(limits[, 1L], limits[, 2L])
  highest <- pmax(limits[, 1L], limits[, 2L])
  number <- function(risk) rounded_like(1 / abs(risk), 1 / abs(risk))
  directed <- function(risk) paste(number(risk), ifelse(risk < 0, "for one fewer", "for one more"))
  interval <- ifelse(
    lowest * highest > 0,
    paste(number(pmax(-lowest, highest)), "to", number(pmin(abs(lowest), abs(highest)))),
    paste(directed(lowest), "to infinity to", directed(highest))
  )
  text <- ifelse(estimate == 0, "Infinite", paste0(directed(estimate), " (", interval, ")"))
  ifelse(is.na(estimate), term_gaps(difference), text)
}

effects_caption <- function(fit) question_title(fit, when = at_only_horizon(fit))

effects_notes <- function(fit) {
  scale <- c(difference = "difference", ratio = "ratio", odds_ratio = "odds ratio")[[fit$effect]]
  c(
    "Counts are as observed, and estimates are adjusted.",
    gap_sentences(fit),
    if (grepl("competing: |any cause", fit$labels$event %||% "")) "Events are those of any cause.",
    if (is_of_risks(fit)) {
      paste(
        "Differences are in percentage points. NNT: number needed to treat for one event fewer",
        "or one more. If the event is harmful, those are the numbers needed to benefit (NNTB) and",
        "to harm (NNTH). An interval that passes through infinity includes no effect."
      )
    },
    paste0("CI: confidence interval. P tests the ", scale, ".")
  )
}
