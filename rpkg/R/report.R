#' Tables and a methods paragraph for a paper
#'
#' What does a journal want to see of a weighted analysis? Usually how many people were excluded and
#' why, what the arms looked like before and after weighting, the effect on an absolute and a
#' relative scale, and a description of the method. `pel_report()` makes all four from a fit.
#'
#' # The parts
#' * `flow` counts the rows from the data to the analysis.
#' * `baseline` is the usual "Table 1". A number has its mean and standard deviation, and a category
#'   its count and percentage. The *standardised mean difference* (SMD) is the difference between
#'   the arms in standard deviations, and one under 0.1 is commonly taken as good balance; see
#'   [pel_balance()]. A covariate that enters the models as `log(income)` or a spline is shown as
#'   the column itself.
#' * `effects` has each arm's size, events and adjusted mean or risk, and its difference and ratio
#'   against the reference arm. The scales that the fit does not have come from refitting it.
#' * `methods` is a paragraph that describes this fit, and `references` lists what it cites. Add
#'   your reasons for the choice of covariates, which no software can supply.
#'
#' For a binary outcome or a risk, `effects` also has the *number needed to treat* (NNT): how many
#' people must be treated for one event fewer, or one more. It is 1 over the risk difference. When
#' the interval of the difference includes 0, that of the NNT runs from a benefit through infinity
#' to a harm, and is shown so (Altman 1998).
#'
#' # In a document
#' In R Markdown or Quarto, a chunk that ends with the report, or with one of its tables, gives
#' tables in Word, HTML and PDF alike. Columns with a `label` attribute, as haven, Hmisc and
#' labelled set it, appear under that label. Names and labels are never read as markup.
#'
#' @param fit A result of [pelate()].
#' @param ... Must be empty.
#' @param x A result of `pel_report()`.
#' @return A list of class `pelate_report`. `flow`, `baseline` and `effects` are data frames of
#'   formatted text. For the numbers themselves use [pel_means()], [pel_balance()] and
#'   [tidy.pelate()].
#' @references Altman (1998). Confidence intervals for the number needed to treat. *BMJ* 317,
#'   1309-1312. \doi{10.1136/bmj.317.7168.1309}
#' @seealso [pel_subgroups()], and `vignette("reporting", package = "pelate")`.
#' @examples
#' d <- pel_data(400, seed = 1)
#' d$event <- d$y > 6
#' pel_report(pelate(event ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d, family = binomial))
#' @export
pel_report <- function(fit, ...) {
  fit <- current_fit(fit)
  check_no_dots(substitute(list(...)), "pel_report()", hint = "")
  caller <- parent.frame()
  with_decimal_points(whole_report(fit, caller))
}

whole_report <- function(fit, caller) {
  methods <- methods_paragraph(fit)
  report <- list(
    flow = flow_table(fit),
    baseline = if (has_dose(fit)) dose_baseline_table(fit) else baseline_table(fit),
    effects = if (has_basis(fit)) curve_effects_table(fit) else effects_table(fit, caller),
    methods = methods,
    references = references_of(methods)
  )
  structure(report, class = "pelate_report")
}

report_tables <- function(report) Filter(nrow, unclass(report)[c("flow", "baseline", "effects")])

#' @rdname pel_report
#' @export
print.pelate_report <- function(x, ...) {
  for (table in report_tables(x)) {
    print(table)
    cat("\n")
  }
  write_paragraphs(c("Methods", x$methods, "References", x$references))
  invisible(x)
}

#' @exportS3Method knitr::knit_print
knit_print.pelate_report <- function(x, ...) { # nolint: object_name_linter.
  tables <- vapply(report_tables(x), markdown_table, "")
  text <- c("**Methods**", as_literal(x$methods), "**References**", as_literal(x$references))
  knitr::asis_output(paste0("\n\n", paste(c(tables, text), collapse = "\n\n"), "\n\n"))
}

flow_table <- function(fit) {
  diagnostics <- fit$diagnostics
  missing <- length(diagnostics$missing_rows)
  trimmed <- length(diagnostics$trimmed_rows)
  chosen <- length(fit$y) + length(fit$unused) + missing
  size <- max(fit$inputs$size, chosen, na.rm = TRUE)
  gaps <- vapply(names(diagnostics$missing_values), column_title, "", fit$inputs$data)
  excluded <- c(
    size - chosen, missing, weightless_count(fit), length(diagnostics$left_out_rows), trimmed
  )
  names(excluded) <- paste("Excluded:", c(
    "outside the subset", paste("missing", enumerate(gaps, last = "or")), "a weight of 0",
    left_out_cause(fit), "propensity score outside the range"
  ))
  by_arm <- rowSums(matrix(cell_sizes(fit), arm_count(fit)))
  lost <- sum(last_point(fit)$diagnostics$follow_up$lost)
  names(lost) <- if (has_times(fit)) {
    kept <- if (follows_to_end(fit)) "kept until then" else "kept by weighting"
    paste0("Censored", before_last_horizon(fit), ", ", kept)
  } else {
    "With a missing outcome, kept by weighting"
  }
  counts <- c(
    `Rows in the data` = size, excluded[excluded > 0], `Rows analysed` = length(fit$y),
    `People that they stand for` = if (!is.null(fit$frequency)) sum(by_arm),
    if (!has_dose(fit)) stats::setNames(by_arm, arm_titles(fit)), lost[lost > 0]
  )
  formatted_table(list(Step = names(counts), Number = format_count(counts)), "Study sample")
}

# "Treated" and "Control" where the values say no more than that, and otherwise the values.
# A number gets the name of its variable.
arm_titles <- function(fit) {
  labels <- fit$arms$labels
  is_plain <- identical(labels, c("1", "0")) || identical(labels, c("TRUE", "FALSE"))
  if (is_plain) return(c("Treated", "Control"))
  is_code <- looks_like_number(labels)
  valid_text(ifelse(is_code, paste(treatment_title(fit), "=", labels), labels))
}
