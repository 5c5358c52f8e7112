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
#' @param top,bottom The two terms, by number or name, or by the name of their outcome.
#' @param level The confidence level; by default that of the fit.
#' @param x A result of `pel_ratio()`.
#' @param digits The number of significant digits to print.
#' @param ... Passed over.
#' @return A data frame of one row, with the columns of [pel_contrast()]. The p-value tests a ratio
#'   of 0. An unbounded interval has the limits `-Inf` and `Inf`. If it has a gap, that runs from
#'   `excluded_lower` to `excluded_upper`, which are otherwise `NA`.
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
  request <- list(
    top = one_term(fit, top, "top"), bottom = one_term(fit, bottom, "bottom"),
    level = check_level(level)
  )
  reply <- engine_call("quotient", c(fit$curve, request))
  columns <- c("estimate", "std_error", "lower", "upper", "p_value", excluded_columns)
  table <- list2DF(c(reply["term"], lapply(reply[columns], nan_as_missing)))
  as_table(structure(table, level = request$level), "pelate_ratio")
}

excluded_columns <- c("excluded_lower", "excluded_upper")

one_term <- function(fit, term, name) {
  if (length(term) != 1L) refuse_argument(name, "one term", term)
  of_outcome <- if (is.character(term)) which(term_places(fit)[["outcome"]] == term)
  if (length(of_outcome) == 1L) of_outcome else match_terms(fit, term, name)
}

#' @rdname pel_ratio
#' @export
print.pelate_ratio <- function(x, digits = 3L, ...) {
  is_whole <- all(c("term", limit_columns, excluded_columns) %in% names(x))
  if (!is_whole || nrow(x) != 1L || is.null(attr(x, "level"))) return(NextMethod())
  shown <- function(value) trimws(formatC(value, digits, format = "fg", big.mark = ","))
  interval <- if (!is.infinite(x$lower)) {
    paste(shown(x$lower), "to", shown(x$upper))
  } else if (is.na(x$excluded_lower)) {
    "unbounded; every value is compatible with the data"
  } else {
    paste(
      "unbounded; every value up to", shown(x$excluded_lower), "and every value from",
      shown(x$excluded_upper)
    )
  }
  fields <- c(x$term, shown(x$estimate), interval)
  names(fields) <- c("Ratio", "Estimate", paste(as_percent(attr(x, "level")), "interval"))
  print_fields(fields)
  invisible(x)
}
