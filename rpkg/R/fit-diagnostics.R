# What a fit keeps about how it went. The fields are described in ?summary.pelate.

fit_diagnostics <- function(sample, reply, unused, cells) {
  trimmed <- if (is.null(case_weights(sample))) unused else unused[case_weights(sample)[unused] > 0]
  by_cell <- function(values) stats::setNames(values, row.names(cells))
  units <- function(positions) list(row = sample$rows[positions], name = as.character(sample$row_names[positions]))
  heaviest <- units(reply$diagnostics.largest_weight_rows)
  list(
    converged = TRUE,
    iterations = stats::setNames(reply$diagnostics.iterations, reply$diagnostics.models),
    constraint_error = reply$diagnostics.constraint_error,
    arm_sizes = by_cell(reply$diagnostics.sizes),
    clusters = reply$diagnostics.clusters,
    effective_sizes = by_cell(reply$diagnostics.effective_sizes),
    score_range = cbind(min = by_cell(reply$diagnostics.lowest_scores), max = reply$diagnostics.highest_scores),
    largest_weights = list2DF(
      c(list(arm = row.names(cells)), heaviest, list(weight = reply$diagnostics.largest_weights))
    ),
    influential = list2DF(
      c(units(reply$diagnostics.influential_rows), list(share = reply$diagnostics.influential_shares))
    ),
    missing_rows = sample$missing_rows,
    missing_values = sample$missing_values,
    trimmed_rows = sample$rows[trimmed],
    dropped_columns = reply$diagnostics.dropped_columns,
    learned = learned_table(reply), follow_up = follow_up_table(reply, cells, sample),
    refits = reply$diagnostics.refits,
    failures = stats::setNames(reply$diagnostics.failure_counts, reply$diagnostics.failure_causes)
  )
}

raise_notices <- function(reply, row_names) {
  for (i in seq_along(reply$notices.code)) {
    rows <- row_names[reply[[paste0("notices.rows.", i)]]]
    signal <- if (reply$notices.severity[i] == "warning") pel_warn else pel_inform
    signal(reply$notices.code[i], reply$notices.message[i], see_rows(rows))
  }
}

# Evaluates `fit` and adds to it every warning and message of this package on the way, whether or not the user
# suppresses them.
keep_notices <- function(fit) {
  seen <- list()
  record <- function(condition) seen[[length(seen) + 1L]] <<- condition
  fit <- withCallingHandlers(fit, pelate_warning = record, pelate_message = record)
  fit$diagnostics$notices <- list2DF(list(
    code = vapply(seen, `[[`, "", "code"),
    severity = c("note", "warning")[1L + vapply(seen, inherits, TRUE, "warning")],
    message = trimws(vapply(seen, conditionMessage, ""))
  ))
  fit
}
