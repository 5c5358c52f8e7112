#' Print and summarise a fit
#'
#' What was found, and can it be trusted? `print()` says what was estimated and how, and shows
#' ratios as ratios. `summary()` adds each arm's adjusted mean, the test of no effect, and the
#' diagnostics.
#'
#' # What to look at
#' Under "Overlap and weights", compare each arm's *effective size* with its number of rows. It is
#' the number of equally weighted rows that would give a mean as precise, so one that is far smaller
#' means that a few heavy rows carry the arm. Propensity scores near 0 or 1 are the usual cause, and
#' cast doubt on positivity. The line "Influence" names the rows that move the estimate most; check
#' those for errors in the data.
#'
#' # Diagnostics
#' A fit keeps these in `fit$diagnostics`, even if its warnings were suppressed. A *cell* is one arm
#' in one subgroup; see [pelate-arms].
#'
#' * `converged`, `iterations` (by solver) and `constraint_error`, which is the largest error in a
#'   constraint on the weights. A solver that does not converge is an error, so there is no fit
#'   without convergence.
#' * `arm_sizes`, `clusters` (0 without), and `score_range`: the lowest and highest propensity score
#'   in each cell. With three or more arms that is the probability of the cell's own arm.
#' * `effective_sizes`: each cell's squared sum of weights over its sum of squared weights.
#' * `largest_weights`: the heaviest row of each cell. `influential`: the rows with the largest
#'   `share` of a variance. Both give the `row` number in the data and its `name`.
#' * `missing_rows` and `trimmed_rows` (row numbers), `missing_values` (counts by column) and
#'   `dropped_columns`.
#' * `refits`: the jackknife or bootstrap refits tried. `failures`: those that failed, counted by
#'   cause.
#' * `follow_up`: with `dropout` or times, each cell's `events`, the rows `lost` (censored or
#'   missing), those `at_risk` or `seen`, and `lowest_chance`, the lowest probability of being
#'   observed.
#' * `learned`: for each boosted `model`, its `trees`, the share of the deviance explained in rows
#'   that it did not see (`held_out_fit`), and each variable's share of that (`importance`).
#' * `check`: the `verdict` of the [automatic check][pel_check], the `rows` and `terms` that it
#'   compared, and its `remarks`.
#' * `notices`: every warning and message, as `code`, `severity` and `message`.
#'
#' @param object,x A result of [pelate()].
#' @param digits The number of significant digits to print.
#' @param ... Not used.
#' @param solvers Whether to show the iterations that each solver took.
#' @return `summary()` returns a list of class `summary.pelate` with `coefficients` (a row for each
#'   term, on the scale of [coef()]), `means`, `diagnostics` and the `fit`.
#' @examples
#' summary(pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, pel_data(200, seed = 1)))
#' @export
summary.pelate <- function(object, ..., solvers = FALSE) {
  object <- current_fit(object)
  check_idle_dots(substitute(list(...)), "summary()", c("conf.level", "exponentiate"))
  coefficients <- cbind(
    Estimate = coef(object), `Std. Error` = object$std_error, confint(object),
    `p-value` = test_terms(object)$p_value
  )
  summary <- list(
    coefficients = coefficients,
    means = object$means,
    diagnostics = object$diagnostics,
    fit = object,
    solvers = check_flag(solvers, "solvers")
  )
  structure(summary, class = "summary.pelate")
}

#' @export
print.summary.pelate <- function(x, digits = max(3L, getOption("digits") - 2L), ...) {
  diagnostics <- x$diagnostics
  x$fit <- current_fit(x$fit)
  print_result(x$fit, digits)
  print_tests(x$fit, x$coefficients[, "p-value"])
  cat("\n", summary_heading(x$fit), "\n", sep = "")
  print(as_table(x$means[names(x$means) != "label"]), digits = digits - 2L)
  scores <- if (has_dose(x$fit)) "the scores are expected doses" else "propensity scores"
  cat("\nOverlap (", scores, ") and weights, of the rows with an outcome\n", sep = "")
  print(arm_table(x$fit), digits = 3L)
  if (!is.null(diagnostics$follow_up)) {
    chances <- if (!follows_to_end(x$fit)) ", and the lowest probability of being observed"
    cat("\nFollow-up", chances, "\n", sep = "")
    print(follow_up_in_words(diagnostics$follow_up), digits = 3L)
  }
  cat("\n")
  print_fields(c(
    describe_learned(diagnostics$learned), describe_diagnostics(x$fit),
    Solvers = if (isTRUE(x$solvers)) describe_solvers(diagnostics)
  ))
  notices <- diagnostics$notices
  if (nrow(notices)) {
    cat("\n")
    print_fields(
      stats::setNames(notices$message, ifelse(notices$severity == "warning", "Warning", "Note"))
    )
  }
  invisible(x)
}

summary_heading <- function(fit) {
  if (has_dose(fit)) return("Coefficients of the mean outcome, with the intercept")
  measure <- if (has_basis(fit)) "curve" else fit[["measure"]] %||% "mean"
  quantity <- switch(
    measure, quantile = "Quantile", rate = "Rate", hazard = "Relative hazard",
    curve = "Coefficients of the mean outcome", "Mean outcome"
  )
  paste(quantity, "if all were in one arm")
}

print_tests <- function(fit, p_values) {
  shown <- paste("p-value", format_p(p_values, p_floor(fit), 4L))
  if (has_one_term(fit)) return(print_fields(c(`No effect` = shown)))
  cat("\nTests\n")
  print_fields(c(
    stats::setNames(shown, term_names(fit)), `No effect at all` = joint_p_text(fit, NULL),
    `Equal subgroups` = joint_p_text(fit, "groups")
  ))
}

joint_p_text <- function(fit, contrasts) {
  p_value <- joint_p(fit, contrasts)
  if (!is.null(p_value)) paste("p-value", format_p(p_value, 0, 4L))
}

# Cells that share their weights are shown once.
arm_table <- function(fit) {
  diagnostics <- fit$diagnostics
  table <- data.frame(
    rows = diagnostics$arm_sizes, `effective size` = diagnostics$effective_sizes,
    `lowest score` = diagnostics$score_range[, "min"],
    `highest score` = diagnostics$score_range[, "max"],
    `largest weight` = diagnostics$largest_weights$weight,
    `row name` = diagnostics$largest_weights$name,
    check.names = FALSE
  )
  if (!is.null(fit$weights_by_horizon)) return(table)
  cells <- seq_len(max(fit$cell))
  names <- paste0(fit$means$arm, subgroup_suffix(fit, fit$means$subgroup))
  structure(table[cells, ], row.names = make.unique(names[cells]))
}

follow_up_in_words <- function(table) {
  words <- c(
    events = "events", lost = "not observed", at_risk = "at risk", seen = "observed",
    lowest_chance = "lowest probability"
  )
  stats::setNames(table, words[names(table)])
}

with_counts <- function(counts) toString(paste0(names(counts), " (", format_count(counts), ")"))

describe_diagnostics <- function(fit) {
  diagnostics <- fit$diagnostics
  influential <- diagnostics$influential
  shares <- paste0(influential$name, " (", signif(100 * influential$share, 2L), "%)")
  c(
    Influence = if (nrow(influential)) {
      paste("the largest shares of the variance are in", name_rows(shares))
    },
    Dropped = describe_dropped(diagnostics),
    Refits = if (diagnostics$refits > 0) describe_refits(diagnostics, fit$seed)
  )
}

describe_dropped <- function(diagnostics) {
  missing <- paste(count_of(length(diagnostics$missing_rows), "row"), "with missing values")
  columns <- diagnostics$dropped_columns
  paste0(
    missing, if (length(diagnostics$missing_values)) {
      paste(" in", with_counts(diagnostics$missing_values))
    },
    "; ", count_of(length(diagnostics$trimmed_rows), "trimmed row"),
    "; ", count_of(length(columns), "column"),
    if (length(columns)) paste0(": ", enumerate(columns, 20L))
  )
}

describe_refits <- function(diagnostics, seed) {
  failed <- format_count(sum(diagnostics$failures))
  paste0(
    failed, " of ", format_count(diagnostics$refits), " failed",
    if (length(diagnostics$failures)) paste0(": ", with_counts(diagnostics$failures)),
    if (!is.null(seed)) paste("; seed", format(seed, scientific = FALSE))
  )
}

describe_solvers <- function(diagnostics) {
  paste0(
    "converged",
    if (length(diagnostics$iterations)) paste("; iterations:", with_counts(diagnostics$iterations)),
    "; largest constraint error ", format(diagnostics$constraint_error, digits = 2L)
  )
}

describe_learned <- function(learned) {
  if (is.null(learned)) return(NULL)
  top <- vapply(learned$importance, function(shares) {
    shares <- utils::head(shares, 5L)
    if (!length(shares)) return("no variable")
    enumerate(paste0(names(shares), " (", round(100 * shares), "%)"))
  }, "")
  text <- paste0(
    learned$model, ": ", round(100 * learned$held_out_fit), "% of the held-out deviance ",
    "explained, ",
    "with ", count_of(learned$trees, "tree"), "; mostly by ", top
  )
  stats::setNames(text, c("Learned", character(length(text) - 1L)))
}
