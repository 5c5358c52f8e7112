#' The ratio of two effects
#'
#' What does each extra year of life cost? What did the treatment do for those who took it because
#' they were offered it? Each answer is one effect divided by another, and `pel_ratio()` gives that
#' ratio with its confidence interval. Fit both effects at once, as
#' [several outcomes][pelate-outcomes].
#'
#' * For an *incremental cost-effectiveness ratio*, the outcomes are `cbind(cost, benefit)`.
#' * With an *instrument* as the treatment, and `cbind(outcome, treatment taken)` as the outcomes,
#'   the ratio is the effect on *compliers*, or local average treatment effect.
#'   `vignette("instruments", package = "pelate")` explains what that assumes.
#'
#' The interval is Fieller's (1954). It holds each value r for which the test of top - r * bottom =
#' 0 does not reject, so it keeps its level even when the bottom effect is weak. If that effect is
#' not clearly different from 0, the data cannot bound the ratio. The interval is then every value,
#' or every value outside a gap, and it prints as such. Report it so, and not the standard error.
#'
#' @param fit A result of [pelate()] with two or more terms, on the scale of differences.
#' @param top,bottom The names of two outcomes, which gives a ratio for each comparison of arms and
#'   each subgroup. That is the default, with the first two outcomes. Or else two terms, by number
#'   or name.
#' @param level The confidence level; by default that of the fit.
#' @param x A result of `pel_ratio()`.
#' @param digits The number of significant digits to print.
#' @param ... Passed over.
#' @return A data frame with a row for each ratio, and the columns of [pel_contrast()]. The p-value
#'   tests a ratio of 0. An unbounded interval has the limits `-Inf` and `Inf`. If it has a gap,
#'   that runs from `excluded_lower` to `excluded_upper`, which are otherwise `NA`. With `by` there
#'   is the column `subgroup`. `tidy()` gives the same under the names of [tidy.pelate()].
#' @references Fieller (1954). Some problems in interval estimation. *Journal of the Royal
#'   Statistical Society B* 16, 175-185. \doi{10.1111/j.2517-6161.1954.tb00159.x}
#' @examples
#' d <- pel_data(400, seed = 1)
#' d$cost <- 1000 + 600 * d$treat + 100 * d$x1 + 50 * d$y
#' pel_ratio(pelate(cbind(cost, y) ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d))
#' @export
pel_ratio <- function(fit, top = 1, bottom = 2, level = fit$level) {
  fit <- current_fit(fit)
  if (has_one_term(fit)) {
    pel_abort(
      "unsupported", "A ratio needs two terms, and this fit has one. Fit two outcomes, as in ",
      "cbind(cost, benefit) ~ x. For the ratio of two arms' means, use effect = \"ratio\"."
    )
  }
  level <- check_level(level)
  sides <- list(top = top, bottom = bottom)
  outcomes <- ratio_outcomes(fit, sides[!c(missing(top), missing(bottom))])
  request <- outcomes %||% map_named(sides, function(term, name) one_term(fit, term, name))
  reply <- engine_call("quotient", c(fit$curve, request, list(level = level)))
  columns <- c("estimate", "std_error", "lower", "upper", "p_value", excluded_columns)
  table <- list2DF(c(reply["term"], lapply(reply[columns], nan_as_missing)))
  if (!is.null(outcomes)) table$subgroup <- term_places(fit)$subgroup[seq_len(nrow(table))]
  as_table(structure(table, level = level), "pelate_ratio")
}

excluded_columns <- c("excluded_lower", "excluded_upper")

# The two outcomes for the engine, of which one that is not `given` is the first of the others. NULL
# if the fit has one outcome, or a term is given.
ratio_outcomes <- function(fit, given) {
  names <- colnames(fit[["outcomes"]])
  is_outcome <- function(side) is_string(side) && side %in% names
  if (is.null(names) || !all(vapply(given, is_outcome, NA))) return(NULL)
  unnamed <- setdiff(c("top", "bottom"), names(given))
  given[unnamed] <- setdiff(names, given)[seq_along(unnamed)]
  list(top_outcome = given$top, bottom_outcome = given$bottom)
}

one_term <- function(fit, term, name) {
  if (length(term) != 1L) refuse_argument(name, "one term", term)
  of_outcome <- if (is.character(term)) which(term_places(fit)[["outcome"]] == term)
  outcomes <- colnames(fit[["outcomes"]])
  hint <- if (length(outcomes)) {
    paste0(" Or name two of the outcomes ", enumerate(quoted(outcomes)), ".")
  }
  if (length(of_outcome) == 1L) of_outcome else match_terms(fit, term, name, hint)
}

#' @rdname pel_ratio
#' @export
print.pelate_ratio <- function(x, digits = 3L, ...) {
  is_whole <- all(c("term", limit_columns, excluded_columns) %in% names(x))
  if (!is_whole || nrow(x) == 0L || is.null(attr(x, "level"))) return(NextMethod())
  headings <- c("Ratio", "Estimate", paste(as_percent(attr(x, "level")), "interval"))
  for (row in seq_len(nrow(x))) {
    if (row > 1L) cat("\n")
    print_fields(stats::setNames(ratio_text(lapply(x, `[`, row), digits), headings))
  }
  invisible(x)
}

ratio_text <- function(ratio, digits) {
  if (is.na(ratio$lower)) return(c(ratio$term, "none", "none"))
  thousands <- if (getOption("OutDec") == ",") " " else ","
  shown <- function(value) trimws(formatC(value, digits, format = "fg", big.mark = thousands))
  interval <- if (!is.infinite(ratio$lower)) {
    paste(shown(ratio$lower), "to", shown(ratio$upper))
  } else if (is.na(ratio$excluded_lower)) {
    "unbounded; every value is compatible with the data"
  } else {
    paste(
      "unbounded; every value up to", shown(ratio$excluded_lower), "and every value from",
      shown(ratio$excluded_upper)
    )
  }
  c(ratio$term, shown(ratio$estimate), interval)
}

#' @rdname pel_ratio
#' @export
tidy.pelate_ratio <- function(x, ...) {
  check_idle_dots(substitute(list(...)), "tidy()", c("conf.level", "exponentiate"))
  columns <- c(
    term = "term", estimate = "estimate", std.error = "std_error", p.value = "p_value",
    conf.low = "lower", conf.high = "upper", excluded.low = "excluded_lower",
    excluded.high = "excluded_upper", subgroup = "subgroup"
  )
  list2DF(lapply(columns[columns %in% names(x)], function(column) x[[column]]))
}
