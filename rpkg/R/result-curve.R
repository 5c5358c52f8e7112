#' Read a curve at any time
#'
#' What share of people would survive for one year, or for five, under each treatment? For times to
#' an event without a `horizon`, [pelate()] estimates whole adjusted curves, and this function reads
#' them. It needs neither the data nor a refit, so it works on a saved fit.
#'
#' A *pointwise* interval holds the true value at its own time in 95% of samples. A *simultaneous
#' band* holds the true curve at all the times in `at` at once, and so is wider. Use the band if you
#' look along the curve for the times at which the arms differ. Each curve has a band of its own.
#'
#' The intervals are Wald's, and those of a risk or of survival are made on the logit scale so that
#' they stay between 0 and 1. They need a few events behind them and a few people still at risk, so
#' leave the very first and last times out of `at`. Past the end of an arm's follow-up the values
#' are `NA`.
#'
#' The estimates are exact at every time. So are the standard errors, unless there are over 200
#' distinct event times, or fewer in a very large sample. They are then interpolated between up to
#' 100 of those times.
#'
#' @param fit A result of [pelate()] with whole curves.
#' @param at The times. By default, 0 and every time at which a curve steps.
#' @param what `"means"` for each arm's own curve, or `"effect"` for its comparison with the
#'   reference arm.
#' @param level The confidence level; by default that of the fit.
#' @param simultaneous Whether the intervals of a curve are to hold at all these times at once.
#' @return A data frame with a row for each time and curve, in that order.
#' * `term` names the curve, and `time` is the time. Subgroups add `subgroup`.
#' * `estimate`, `std_error`, `lower`, `upper` and `p_value` are as in [pel_contrast()], so ratios
#'   are on the log scale. An arm's own curve has no p-value.
#' * `at_risk` counts the people who are still followed, and `events` those who have had the event
#'   by then. For an effect, both are sums over its two arms.
#' @seealso [pelate-times], and `plot(fit)` in [plot.pelate()].
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' fit <- pelate(Surv(rfstime, status) ~ age + nodes, hormon ~ age + nodes, gbsg)
#' pel_curve(fit, at = 365 * 1:3)
#' pel_curve(fit, at = 365 * 1:3, what = "effect", simultaneous = TRUE)
#' @export
pel_curve <- function(fit, at = NULL, what = "means", level = fit$level, simultaneous = FALSE) {
  fit <- current_fit(fit)
  if (!has_curves(fit)) {
    pel_abort(
      "unsupported", "This fit has no whole curves. For those, write the outcome as ",
      "Surv(time, status), with no `horizon` and with measure = \"risk\" or \"survival\"."
    )
  }
  request <- list(
    at = if (!is.null(at)) check_finite_numbers(at, "at"),
    what = check_choice(what, "what", c("means", "effect")),
    level = check_level(level),
    simultaneous = as.integer(check_flag(simultaneous, "simultaneous"))
  )
  reply <- engine_call("curve", c(fit$steps, request))
  curve_table(reply, fit, request$what)
}

# The engine gives one curve after another.
curve_table <- function(reply, fit, what) {
  cells <- seq_len(max(fit$cell))
  if (what == "effect") cells <- intersect(cells, term_cells(fit)$cell)
  times <- length(reply$time) %/% length(cells)
  cells <- rep(cells, each = times)
  subgroup <- fit$means$subgroup[cells]
  if (what == "means") reply$term <- paste0(fit$means$arm[cells], subgroup_suffix(fit, subgroup))
  numbers <- reply[c("estimate", "std_error", "lower", "upper", "p_value")]
  table <- list2DF(c(
    reply[c("term", "time")], lapply(numbers, function(x) replace(x, is.nan(x), NA)),
    reply[c("at_risk", "events")], without_nulls(list(subgroup = subgroup))
  ))
  table <- table[order(rep_len(seq_len(times), nrow(table))), ]
  row.names(table) <- NULL
  as_table(structure(table, effect = if (what == "effect") fit$effect))
}

subgroup_suffix <- function(fit, subgroup) {
  if (!is.null(subgroup)) paste0(", ", fit$labels$by, " = ", subgroup)
}
