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
#' `tidy()` gives the effect, `glance()` describes the fit, and `augment()` gives what the fit knows about each row.
#' Through the first two, `mice::pool()` combines fits to multiply imputed data. Pooling uses the estimates and standard
#' errors, so the pooled interval is symmetric and not a likelihood-ratio one.
#'
#' @param x A result of [pelate()].
#' @param conf.int Whether to add the confidence interval.
#' @param conf.level Its level. The default is that of the fit.
#' @param exponentiate Whether to turn the estimate and limits of a ratio or odds ratio back from the log scale. The
#'   standard error stays on the log scale.
#' @param data The data frame that was given to [pelate()]. Without it, the result has the outcome, the treatment (as
#'   1 or 0) and the covariates of the rows that were used.
#' @param ... Passed over by `tidy()` and `glance()`, because callers such as mice send arguments meant for other
#'   models. `augment()` takes none.
#' @return
#' `tidy()`: one row with `term` (the estimand), `estimate`, `std.error`, the `statistic` and `p.value` of [pel_test()]
#' for no effect, and on request `conf.low` and `conf.high`.
#'
#' `glance()`: one row with `method`, `inference`, `estimand`, `effect`, the arm sizes `n.treated` and `n.control`, the
#' effective sample sizes `ess.treated` and `ess.control`, `nobs` and `df.residual`. The last is `nobs` less the two
#' arm means, or the number of clusters less 1. It is there for pooling: the fit's own intervals do not use it.
#'
#' `augment()`: the data with the columns `.propensity`, `.weight` and `.influence` (about how far the estimate would
#' fall without the row), and where there are outcome models `.fitted_treated`, `.fitted_control`, `.fitted` (for the
#' row's own arm) and `.resid`. Rows of `data` that the fit did not use get `NA`.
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
  check_fit(x, "x")
  level <- check_level(conf.level, "conf.level")
  if (check_flag(exponentiate, "exponentiate") && x$effect == "difference") {
    pel_abort(
      "unsupported", "`exponentiate = TRUE` has no meaning for a difference. ",
      "For a ratio, fit with effect = \"ratio\" or \"odds_ratio\"."
    )
  }
  back <- if (exponentiate) exp else identity
  test <- pel_test(x)
  row <- list(
    term = x$estimand, estimate = back(x$estimate), std.error = x$std_error,
    statistic = test$statistic, p.value = test$p.value
  )
  if (check_flag(conf.int, "conf.int")) row[c("conf.low", "conf.high")] <- back(stats::confint(x, level = level))
  list2DF(lapply(row, unname))
}

#' @rdname tidy.pelate
#' @export
glance.pelate <- function(x, ...) {
  check_fit(x, "x")
  rows <- stats::nobs(x)
  diagnostics <- x$diagnostics
  list2DF(c(
    x[c("method", "inference", "estimand", "effect")],
    list(
      n.treated = diagnostics$arm_sizes[[1L]], n.control = diagnostics$arm_sizes[[2L]],
      ess.treated = diagnostics$effective_sizes[[1L]], ess.control = diagnostics$effective_sizes[[2L]],
      nobs = rows, df.residual = if (diagnostics$clusters > 0L) diagnostics$clusters - 1L else rows - 2L
    )
  ))
}

#' @rdname tidy.pelate
#' @export
augment.pelate <- function(x, data = NULL, ...) {
  check_fit(x, "x")
  check_no_dots(substitute(list(...)), "augment()")
  added <- list(.propensity = x$distance, .weight = x$weights, .influence = x$influence)
  if (!is.null(x$predictions)) {
    added$.fitted_treated <- x$predictions[, "treated"]
    added$.fitted_control <- x$predictions[, "control"]
    added[[".fitted"]] <- ifelse(x$treat == 1L, added$.fitted_treated, added$.fitted_control)
    added$.resid <- x$y - added[[".fitted"]]
  }
  if (is.null(data)) return(structure(list2DF(c(fit_variables(x), added)), row.names = x$row_names))
  check_original_data(x, data)
  position <- match(seq_len(nrow(data)), x$rows)
  for (name in names(added)) data[[name]] <- added[[name]][position]
  data
}

fit_variables <- function(fit) {
  c(stats::setNames(list(fit$y, fit$treat), c(fit$labels$outcome, fit$labels$treatment)), fit$covs)
}

# Rows are matched by position, so data that were filtered or sorted since the fit would get other rows' values.
check_original_data <- function(fit, data) {
  if (!is.data.frame(data)) refuse_argument("data", "a data frame", data)
  # The treatment is left out because its coding may have changed, and so may that of a binary outcome.
  known <- fit_variables(fit)[if (is.null(fit$labels$event)) -2L else -(1:2)]
  agrees <- function(name) {
    given <- data[[name]]
    if (is.factor(known[[name]])) return(splits_alike(given[fit$rows], known[[name]]))
    !is.numeric(given) || isTRUE(all(as.double(given[fit$rows]) == known[[name]]))
  }
  if (nrow(data) < max(fit$rows) || !all(vapply(intersect(names(known), names(data)), agrees, NA))) {
    pel_abort(
      "data", "`data` does not match the data of the fit. Give the data frame that pelate() was given, with all its ",
      "rows in the same order, or leave `data` out."
    )
  }
}

# Whether rows with the same value in `given` have the same level.
splits_alike <- function(given, levels) identical(levels[match(given, given)], levels)
