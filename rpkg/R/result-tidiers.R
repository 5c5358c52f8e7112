#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' A fit as tidy data frames
#'
#' `tidy()` gives the effect, `glance()` describes the fit, and `augment()` gives what the fit knows
#' about each row. Through the first two, `mice::pool()` combines fits to multiply imputed data.
#' Pooling uses the estimates and standard errors, so the pooled interval is symmetric and not a
#' likelihood-ratio one.
#'
#' @param x A result of [pelate()].
#' @param conf.int Whether to add the confidence interval.
#' @param conf.level Its level. The default is that of the fit.
#' @param exponentiate Whether to turn the estimate and limits of a ratio or odds ratio back from
#'   the log scale. The standard error stays on the log scale.
#' @param data The data frame that was given to [pelate()]. Without it, the result has the outcome,
#'   the treatment (as 1 or 0) and the covariates of the rows that were used.
#' @param ... Passed over by `tidy()` and `glance()`, because callers such as mice send arguments
#'   meant for other models; but one that asks for other numbers, such as `vcov`, is an error.
#'   `augment()` takes none.
#' @return `tidy()`: a row for each term, with `term`, `estimate`, `std.error`, the `statistic` and
#'   `p.value` of [pel_test()] for no effect (the statistic is a chi-squared one, and not a z), and
#'   on request `conf.low` and `conf.high`. `as.data.frame()` always has those. Subgroups add the
#'   column `subgroup`, and times to an event, quantiles and several outcomes add `horizon`,
#'   `quantile` and `outcome`.
#'
#' `glance()`: one row with `method`, `inference`, `estimand`, `effect`, the arm sizes `n.treated`
#' and `n.control`, the effective sample sizes `ess.treated` and `ess.control`, `nobs` and
#' `df.residual` (see [pelate-methods]). With several terms the sizes are sums: "control" over the
#' reference arm's cells, and "treated" over all others.
#'
#' `augment()`: the data with the columns `.propensity`, `.weight` and `.influence` (about how far
#' the estimate would fall without the row), and where there are outcome models `.fitted_treated`,
#' `.fitted_control`, `.fitted` (for the row's own arm) and `.resid`. Rows of `data` that the fit
#' did not use get `NA`. With more arms or terms there is a column for each, such as
#' `.propensity_high`.
#' @examples
#' d <- pel_data(200, seed = 1)
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d)
#' tidy(fit, conf.int = TRUE)
#' glance(fit)
#' head(augment(fit, d))
#'
#' if (requireNamespace("mice", quietly = TRUE)) {
#'   d$x3[1:20] <- NA
#'   imputed <- mice::mice(d, m = 5, seed = 1, printFlag = FALSE)
#'   fits <- with(imputed, pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3))
#'   summary(mice::pool(fits), conf.int = TRUE)
#' }
#' @export
tidy.pelate <- function(x, conf.int = FALSE, conf.level = x$level, # nolint: object_name_linter.
                        exponentiate = FALSE, ...) {
  x <- current_fit(x, "x")
  check_idle_dots(substitute(list(...)), "tidy()")
  level <- check_level(conf.level, "conf.level")
  if (check_flag(exponentiate, "exponentiate") && x$effect == "difference") {
    pel_abort(
      "unsupported", "`exponentiate = TRUE` has no meaning for a difference. ",
      "For a ratio, fit with effect = \"ratio\" or \"odds_ratio\"."
    )
  }
  back <- if (exponentiate) exp else identity
  tests <- test_terms(x)
  table <- list(
    term = term_names(x),
    estimate = back(x$estimate),
    std.error = x$std_error,
    statistic = tests$shown,
    p.value = tests$p_value
  )
  if (check_flag(conf.int, "conf.int")) {
    limits <- unname(back(stats::confint(x, level = level)))
    table[c("conf.low", "conf.high")] <- list(limits[, 1L], limits[, 2L])
  }
  list2DF(c(table, term_places(x)))
}

#' @rdname tidy.pelate
#' @param row.names Names for the rows, one for each term.
#' @param optional Has no effect, since the columns always have names.
#' @export
as.data.frame.pelate <- function(x, row.names = NULL, # nolint: object_name_linter.
                                 optional = FALSE, ...) {
  table <- tidy(x, conf.int = TRUE, ...)
  if (!is.null(row.names)) row.names(table) <- row.names
  table
}

#' @rdname tidy.pelate
#' @export
glance.pelate <- function(x, ...) {
  x <- current_fit(x, "x")
  check_idle_dots(substitute(list(...)), "glance()")
  x <- last_point(x)
  in_reference <- arm_of(x, seq_len(nrow(x$means))) %in% x$arms$reference
  by_role <- function(values) list(sum(values[!in_reference]), sum(values[in_reference]))
  row <- x[c("method", "inference", "estimand", "effect")]
  row[c("n.treated", "n.control")] <- by_role(cell_sizes(x))
  # Equal weights give a whole number but for rounding, which other packages would print.
  effective_sizes <- by_role(x$diagnostics$effective_sizes)
  row[c("ess.treated", "ess.control")] <- lapply(effective_sizes, signif, 10L)
  list2DF(c(row, list(nobs = nobs(x), df.residual = df.residual(x))))
}

#' @rdname tidy.pelate
#' @export
augment.pelate <- function(x, data = NULL, ...) {
  x <- current_fit(x, "x")
  check_no_dots(substitute(list(...)), "augment()")
  added <- c(
    named_columns(x$distance, ".propensity"),
    list(.weight = x$weights),
    named_columns(x$influence, ".influence")
  )
  if (!is.null(x$predictions)) {
    own <- own_predictions(x)
    added <- c(added, named_columns(x$predictions, ".fitted"))
    added <- c(added, list(.fitted = own, .resid = x$y - own))
  }
  if (is.null(data)) return(structure(list2DF(c(fit_variables(x), added)), row.names = x$row_names))
  check_original_data(x, data)
  position <- match(seq_len(nrow(data)), x$rows)
  for (name in names(added)) data[[name]] <- added[[name]][position]
  data
}

named_columns <- function(values, name) {
  numeric_columns(values, if (is.matrix(values)) paste0(name, "_") else name)
}

# Rows are matched by position, so data that were filtered or sorted since the fit would get other
# rows' values.
check_original_data <- function(fit, data) {
  if (!is.data.frame(data)) refuse_argument("data", "a data frame", data)
  known <- columns_of_fit(fit)
  shared <- known[intersect(names(known), names(data))]
  agree <- all(unlist(Map(same_values, shared, .subset(data, names(shared)))))
  # Some of the columns will do if they tell the rows apart as well as all do.
  telling <- function() {
    length(shared) == length(known) || count_distinct_rows(shared) == count_distinct_rows(known)
  }
  if (!length(shared) || !agree || !telling()) {
    pel_abort(
      "data", "`data` does not match the data of the fit. Give the data frame that pelate() was ",
      "given, with all its rows in the same order, or leave `data` out."
    )
  }
}

# The columns that a fit read: from its data, or else from variables and data frames that its
# formulas name.
columns_of_fit <- function(fit) {
  if (length(fit$inputs$data)) return(as.list(fit$inputs$data))
  values <- unlist(unname(term_scopes(fit)), recursive = FALSE)
  values <- values[!duplicated(names(values)) & vapply(values, NROW, 1L) >= max(fit$rows)]
  frames <- vapply(values, is.data.frame, NA)
  c(values[!frames], unlist(lapply(unname(values[frames]), as.list), recursive = FALSE))
}

count_distinct_rows <- function(columns) {
  plain <- lapply(unname(columns), function(column) unclass(bare_input(column)))
  sum(!duplicated(as.data.frame(plain)))
}
