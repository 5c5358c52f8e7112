#' Read a curve at any point
#'
#' What share of people would survive for five years under each treatment? What is the effect at age
#' 70, or the mean outcome at a dose of 20? [pelate()] estimates whole curves over
#' [time][pelate-times], or over [covariates or a dose][pelate-curves], and this function reads
#' them. It needs neither the data nor a refit, so it works on a saved fit.
#'
#' A *pointwise* interval holds the true value at its own point in 95% of samples. A *simultaneous
#' band* holds the true curve at all the points in `at` at once, and so is wider. Use the band if
#' you look along the curve for where there is an effect. Each curve has a band of its own. The
#' intervals are Wald's.
#'
#' # Over time
#' The intervals of a risk or of survival are made on the logit scale, so that they stay between 0
#' and 1. Before an arm's tenth event they are the wider ones that [pelate-times] describes. They
#' need a few people still at risk, so leave the very last times out of `at`. Past the end of an
#' arm's follow-up the values are `NA`.
#'
#' The estimates are exact at every time. So are the standard errors, unless there are over 200
#' distinct event times, or fewer in a very large sample. They are then interpolated between up to
#' 100 of those times.
#'
#' # Over covariates or a dose
#' By default the curve is read at 50 values of its first continuous variable, within the middle 95%
#' of every arm. Variables with up to five values, and factors, take each of them, and any other
#' stays at its median. A value outside the data draws a warning. The effect of a dose is its
#' difference from the fit's `reference` dose, which is a round one near the median unless you set
#' it.
#'
#' @param fit A result of [pelate()] with whole curves over time, or with `curve`.
#' @param at The times, which are by default 0 and every time at which a curve steps. For `curve`,
#'   values of its first continuous variable, or a data frame of any of its variables.
#' @param what `"means"` for each arm's own curve, or `"effect"` for its comparison with the
#'   reference arm.
#' @param level The confidence level; by default that of the fit.
#' @param simultaneous Whether the intervals of a curve are to hold at all these points at once.
#' @return A data frame with a row for each point and curve, in that order.
#' * `term` names the curve. The point is in `time`, or in a column for each variable of `curve`.
#'   Subgroups add `subgroup`.
#' * `estimate`, `std_error`, `lower`, `upper` and `p_value` are as in [pel_contrast()], so ratios
#'   are on the log scale. An arm's own curve has no p-value.
#' * Over time, `at_risk` counts the people who are still followed, and `events` those who have had
#'   the event by then. For an effect, both are sums over its two arms.
#' @seealso `plot(fit)` in [plot.pelate()].
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' fit <- pelate(Surv(rfstime, status) ~ age + nodes, hormon ~ age + nodes, gbsg)
#' pel_curve(fit, at = 365 * 1:3)
#' pel_curve(fit, at = 365 * 1:3, what = "effect", simultaneous = TRUE)
#'
#' by_age <- update(fit, horizon = 1095, curve = ~age)
#' pel_curve(by_age, at = c(45, 55, 65), what = "effect")
#' @export
pel_curve <- function(fit, at = NULL, what = "means", level = fit$level, simultaneous = FALSE) {
  fit <- current_fit(fit)
  require_curves(fit)
  request <- list(
    what = check_choice(what, "what", c("means", "effect")),
    level = check_level(level),
    simultaneous = as.integer(check_flag(simultaneous, "simultaneous"))
  )
  if (has_basis(fit)) return(basis_curve(fit, at, request))
  if (!is.null(at)) request$at <- check_finite_numbers(at, "at")
  reply <- engine_call("curve", c(fit$steps, request))
  curve_table(reply, fit, request$what, reply["time"])
}

require_curves <- function(fit) {
  if (has_curves(fit) || has_basis(fit)) return(invisible())
  pel_abort(
    "unsupported", "This fit has no curves. For whole curves over time, write the outcome as ",
    "Surv(time, status) with no `horizon`. For one over covariates or a dose, use `curve`."
  )
}

# The engine gives one curve after another, each at all the `points`.
curve_table <- function(reply, fit, what, points) {
  cells <- seq_len(max(fit$cell))
  if (what == "effect") cells <- cells[!arm_of(fit, cells) %in% fit$arms$reference]
  point <- rep_len(seq_len(length(reply$term) %/% length(cells)), length(reply$term))
  cells <- rep(cells, each = max(point))
  subgroup <- fit$means$subgroup[cells]
  if (what == "means" && !has_dose(fit)) {
    reply$term <- paste0(fit$means$arm[cells], subgroup_suffix(fit, subgroup))
  }
  numbers <- reply[c("estimate", "std_error", "lower", "upper", "p_value")]
  results <- c(
    lapply(numbers, nan_as_missing),
    pick(reply, c("at_risk", "events")), without_nulls(list(subgroup = subgroup))
  )
  # A variable may have the name of one of the other columns.
  taken <- c("term", names(results))
  names(points) <- make.unique(c(taken, names(points)))[-seq_along(taken)]
  table <- list2DF(c(reply["term"], lapply(points, `[`, point), results))[order(point), ]
  row.names(table) <- NULL
  as_table(structure(table, effect = if (what == "effect") fit$effect))
}

subgroup_suffix <- function(fit, subgroup) {
  if (!is.null(subgroup)) paste0(", ", fit$labels$by, " = ", subgroup)
}
