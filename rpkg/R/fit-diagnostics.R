# What a fit keeps about how it went. The fields are described in ?summary.pelate.

fit_diagnostics <- function(sample, reply, unused, cells, omitted) {
  rows <- sample$rows
  case_weights <- sample$sampling$case_weights
  with_weight <- if (is.null(case_weights)) unused else unused[case_weights[unused] > 0]
  from_engine <- function(key) reply[[paste0("diagnostics.", key)]]
  by_cell <- function(key) stats::setNames(from_engine(key), row.names(cells))
  row_names <- c(rows$names, sample$target$names)
  named_rows <- function(key) {
    list(row = rows$positions[from_engine(key)], name = as.character(row_names[from_engine(key)]))
  }
  list(
    converged = TRUE,
    iterations = stats::setNames(from_engine("iterations"), from_engine("models")),
    constraint_error = from_engine("constraint_error"),
    arm_sizes = by_cell("sizes"),
    clusters = from_engine("clusters"),
    effective_sizes = by_cell("effective_sizes"),
    score_range = cbind(min = by_cell("lowest_scores"), max = by_cell("highest_scores")),
    largest_weights = list2DF(c(
      list(arm = row.names(cells)),
      named_rows("largest_weight_rows"),
      list(weight = from_engine("largest_weights"))
    )),
    influential = list2DF(c(
      named_rows("influential_rows"),
      list(share = from_engine("influential_shares"))
    )),
    missing_rows = rows$missing_positions,
    missing_values = rows$missing_counts,
    trimmed_rows = rows$positions[from_engine("trimmed")],
    left_out_rows = rows$positions[setdiff(with_weight, from_engine("trimmed"))],
    omitted_subgroups = omitted,
    cell_reasons = reply$gaps.cells,
    dropped_columns = from_engine("dropped_columns"),
    learned = learned_table(reply),
    check = check_result(reply),
    follow_up = follow_up_table(reply, cells, sample),
    refits = from_engine("refits"),
    failures = stats::setNames(from_engine("failure_counts"), from_engine("failure_causes"))
  )
}

learned_table <- function(reply) {
  if (!length(reply$learned.model)) return(NULL)
  shares <- reply_columns(reply, "learned.importance")
  list2DF(list(
    model = reply$learned.model,
    trees = as.integer(reply$learned.trees),
    held_out_fit = reply$learned.fit,
    importance = Map(stats::setNames, shares, reply_columns(reply, "learned.variables"))
  ))
}

check_result <- function(reply) {
  if (reply$check.verdict == "not_asked") return(NULL)
  terms <- list(
    term = reply$check.term, regression = reply$check.regression, learned = reply$check.learned,
    agrees = reply$check.agrees == 1L
  )
  list(
    verdict = reply$check.verdict, rows = reply$check.rows, terms = list2DF(terms),
    remarks = reply$check.remarks
  )
}

follow_up_table <- function(reply, cells, sample) {
  of_times <- !is.null(sample$outcome$status)
  if (!of_times && !"dropout" %in% model_roles(sample$models)) return(NULL)
  columns <- reply_columns(reply, "diagnostics.follow_up")
  names(columns) <- c("events", "lost", if (of_times) "at_risk" else "seen", "lowest_chance")
  columns[1:3] <- lapply(columns[1:3], as.integer)
  if (anyNA(columns$lowest_chance)) columns$lowest_chance <- NULL
  structure(list2DF(if (of_times) columns else columns[-1L]), row.names = row.names(cells))
}

raise_notices <- function(reply, row_names) {
  codes <- reply$notices.code
  texts <- vapply(seq_along(codes), function(i) {
    rows <- row_names[reply[[paste0("notices.rows.", i)]]]
    paste0(reply$notices.message[i], see_rows(rows))
  }, "")
  # Poor overlap and the rows that carry the variance have one cause, so they make one warning.
  same_cause <- c("overlap", "influence")
  joined <- if (all(same_cause %in% codes)) which(codes %in% same_cause)
  for (i in setdiff(seq_along(codes), joined[-1L])) {
    parts <- if (i %in% joined) joined else i
    signal <- switch(reply$notices.severity[i], warning = pel_warn, note = pel_inform, pel_remark)
    signal(unique(codes[parts]), paste(texts[parts], collapse = " "))
  }
}

# Evaluates `fit`, and adds to it every warning and message of this package on the way, whether or
# not the user suppresses them.
keep_notices <- function(fit) {
  seen <- list()
  record <- function(condition) seen[[length(seen) + 1L]] <<- condition
  keep_remark <- function(remark) {
    record(remark)
    invokeRestart("pelate_remark_kept")
  }
  fit <- withCallingHandlers(
    fit, pelate_warning = record, pelate_message = record, pelate_remark = keep_remark
  )
  fit$diagnostics$notices <- list2DF(list(
    code = vapply(seen, `[[`, "", "code"),
    severity = c("note", "warning")[1L + vapply(seen, inherits, NA, "warning")],
    message = trimws(vapply(seen, conditionMessage, ""))
  ))
  fit
}
