#' Compare methods on the same data
#'
#' Runs [pelate()] for every combination of `method` and `inference`, to show how much the answer
#' depends on that choice. Decide which one you will report before you look.
#'
#' A combination that gives no result, such as `calibrate` with `ipw2`, keeps its row, with `NA` and
#' a warning. A warning that several fits share is given once.
#'
#' @inheritParams pelate
#' @param ... Other arguments of [pelate()], used in every fit. With a `seed`, all use the same
#'   resamples and folds.
#' @param method,inference Vectors of the values that [pelate()] takes. `plugin` is combined with
#'   `mcp` only.
#' @return A data frame of class `pelate_comparison` with the columns `method`, `inference`,
#'   `effect`, `estimate`, `std_error`, `lower`, `upper`, `p_value` (for no effect) and `status`
#'   (`"ok"`, or the code of the error). Ratios are on the log scale, as in [coef()]. With several
#'   terms there is a row for each, and the column `term`.
#' @seealso [plot.pelate_comparison()] draws it as a forest plot.
#' @examples
#' d <- pel_data(300, seed = 1)
#' pel_compare(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d)
#' pel_compare(y ~ x3, treat ~ x3, d, method = "mcp", inference = c("plugin", "jackknife"))
#' @export
pel_compare <- function(outcome, treatment, data = NULL, ...,
                        method = c("ipw1", "ipw2", "aipw1", "aipw2", "pel", "mcp"),
                        inference = c("sandwich", "jackknife")) {
  pairs <- cross_intervals(method, inference)
  if (missing(outcome) || missing(treatment)) {
    pel_abort("argument", "Give two formulas, such as y ~ x and treat ~ x.")
  }
  own <- c("outcome", "treatment", "data")
  written <- c(
    capture_formals(match.call(), environment(), parent.frame(), own),
    capture_dots(..., .taken = c(own, "method", "inference"))
  )
  arguments <- read_arguments(written, quote(pelate), parent.frame())
  once <- once_each(never = if ("bootstrap" %in% pairs$inference) "pelate_message_unused")
  # One check of the models serves all: that of the last fit, which by default is pelate()'s own.
  checks <- c(rep(list(FALSE), nrow(pairs) - 1L), list(arguments$settings[["check"]]))
  run <- function(method, inference, check) {
    chosen <- with_settings(arguments, method = method, inference = inference, check = check)
    fit <- withCallingHandlers(
      or_failure(analyse(chosen)),
      pelate_warning = once, pelate_message = once
    )
    # Only a summary of each fit is kept, since a fit is as large as the data.
    if (inherits(fit, "error")) fit else comparison_entry(fit)
  }
  comparison_table(pairs, unname(Map(run, pairs$method, pairs$inference, checks)))
}

# Returns the errors that may strike one method and spare another. Any other would strike all.
or_failure <- function(fit) {
  codes <- c(
    "unsupported", "calibration", "convergence", "replicates", "outcome", "separation", "arms"
  )
  tryCatch(fit, pelate_error = function(error) if (error$code %in% codes) error else stop(error))
}

# A handler that silences the classes in `never`, and any text that has been `seen`.
once_each <- function(never, seen = character()) {
  function(condition) {
    text <- conditionMessage(condition)
    if (text %in% seen || inherits(condition, as.character(never))) {
      invokeRestart(if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage")
    }
    seen <<- c(seen, text)
  }
}

# The parts of a fit that titles and labels are made from.
fit_question <- function(fit) {
  parts <- c("estimand", "effect", "family", "level", "labels", "measure", "horizon", "probs")
  pick(unclass(fit), parts)
}

comparison_entry <- function(fit) {
  list(
    numbers = cbind(fit$estimate, fit$std_error, term_limits(fit), test_terms(fit)$p_value),
    p_floor = p_floor(fit),
    terms = term_names(fit),
    about = fit_question(fit)
  )
}

# Each of the `results` is a comparison_entry() or an error.
comparison_table <- function(pairs, results) {
  failed <- vapply(results, inherits, NA, "error")
  if (all(failed)) stop(results[[1L]])
  if (any(failed)) warn_of_failed_fits(pairs[failed, ], results[failed])
  about <- results[!failed][[1L]]$about
  terms <- results[!failed][[1L]]$terms
  no_numbers <- matrix(NA_real_, length(terms), 5L)
  numbers <- do.call(rbind, lapply(results, function(result) result$numbers %||% no_numbers))
  colnames(numbers) <- c("estimate", "std_error", "lower", "upper", "p_value")
  status <- vapply(results, function(result) result$code %||% "ok", "")
  floors <- vapply(results, function(result) result$p_floor %||% 0, 0)
  fit_of_row <- rep(seq_along(results), each = length(terms))
  table <- data.frame(
    pairs[fit_of_row, ], effect = about$effect, numbers, status = status[fit_of_row],
    row.names = NULL
  )
  if (length(terms) > 1L) table$term <- terms
  floors <- stats::setNames(floors[fit_of_row], row.names(table))
  as_table(structure(table, about = about, p_floor = floors), "pelate_comparison")
}

warn_of_failed_fits <- function(pairs, errors) {
  names <- paste(pairs$method, "with", pairs$inference)
  by_cause <- split(names, vapply(errors, conditionMessage, ""))
  lines <- paste0("No result for ", vapply(by_cause, enumerate, ""), ": ", names(by_cause))
  pel_warn("failed_fits", paste(lines, collapse = "\n"))
}
