#' Parts of a fit
#'
#' The usual accessors, with an entry for each term of a fit. As in [glm()], ratios and odds ratios
#' are on the log scale; `exp(coef(fit))` and `exp(confint(fit))` give what `print()` shows.
#'
#' @param object,x A result of [pelate()].
#' @param parm The terms, by name or number; by default all.
#' @param level The confidence level; by default that of the fit. Another level needs Java, but no
#'   refit.
#' @param model Which formula to return.
#' @param ... Not used. An argument that asks for other numbers, such as `cluster`, is an error; see
#'   [update.pelate()].
#' @return
#' * `coef()`: the estimates. A lone term is named after the estimand. `vcov()`: their covariance
#'   matrix.
#' * `confint()`: a row of two limits for each term. A likelihood-ratio interval need not be
#'   symmetric about the estimate.
#' * `weights()`: the final weights in row order. They sum to 1 in each cell, except for `"ipw1"`
#'   and `"aipw1"`, which do not normalise. Trimmed rows have weight 0. Rows with missing values are
#'   left out, or are `NA` under `na.exclude`.
#' * `nobs()`: the number of rows used.
#' * `df.residual()`: that number less the means estimated, or the number of clusters less 1, or a
#'   design's degrees of freedom. mice pools with it.
#' * `formula()`: the formula with `.` written out, a list if there are several, or `NULL` if there
#'   is none.
#' @examples
#' d <- pel_data(200, seed = 1)
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d)
#' coef(fit)
#' confint(fit, level = 0.9)
#' tapply(weights(fit), d$treat, sum)
#' formula(fit, "treatment")
#' @name pelate-methods
NULL

#' @rdname pelate-methods
#' @export
coef.pelate <- function(object, ...) {
  object <- current_fit(object)
  check_idle_dots(substitute(list(...)), "coef()", "exponentiate")
  stats::setNames(object$estimate, term_names(object))
}

#' @rdname pelate-methods
#' @export
vcov.pelate <- function(object, ...) {
  object <- current_fit(object)
  # Whatever else is asked of a covariance matrix would change it.
  dots <- substitute(list(...))
  harmless <- names(dots) %in% c("complete", "component", "effects", "verbose")
  if (any(harmless)) dots <- dots[!harmless]
  if (length(dots) > 1L) check_no_dots(dots, "vcov()", hint = refit_hint)
  object$covariance
}

#' @rdname pelate-methods
#' @export
confint.pelate <- function(object, parm = NULL, level = object$level, ...) {
  object <- current_fit(object)
  check_no_dots(substitute(list(...)), "confint()", "level")
  hint <- if (is_number(parm) && parm < 1) " Name the level, as in confint(fit, level = 0.9)."
  terms <- match_terms(object, parm %||% term_names(object), "parm", hint)
  level <- check_level(level)
  limits <- object$interval
  if (level != object$level) limits <- unlist(intervals_at(object, level)[c("lower", "upper")])
  percents <- 50 * c(1 - level, 1 + level)
  tails <- paste(format(percents, trim = TRUE, scientific = FALSE, digits = 3), "%")
  matrix(limits, ncol = 2L, dimnames = list(term_names(object), tails))[terms, , drop = FALSE]
}

intervals_at <- function(fit, level) engine_call("interval", c(fit$curve, list(level = level)))

#' @rdname pelate-methods
#' @export
weights.pelate <- function(object, ...) {
  object <- current_fit(object)
  check_idle_dots(substitute(list(...)), "weights()")
  several <- object$weights_by_horizon
  if (is.null(several)) return(by_data_row(object, object$weights, 0))
  apply(several, 2L, by_data_row, fit = object, fill = 0)
}

# Puts the rows that were trimmed or have weight 0 back among a fit's values, and under na.exclude
# the incomplete ones.
by_data_row <- function(fit, values, fill = NA_real_) {
  unused <- fit$unused
  if (length(unused)) {
    position <- rep(NA_integer_, length(values) + length(unused))
    position[-unused] <- seq_along(values)
    values <- replace(values[position], unused, fill)
  }
  stats::naresid(fit$na.action, values)
}

#' @rdname pelate-methods
#' @export
df.residual.pelate <- function(object, ...) {
  object <- current_fit(object)
  degrees <- interval_degrees(object)
  is_designed <- !is.null(object$survey) || isTRUE(object$is_linearised)
  if (is_designed) return(if (is.finite(degrees)) as.integer(degrees) else Inf)
  clusters <- object$diagnostics$clusters
  if (clusters > 0L) clusters - 1L else nobs(object) - max(object$cell)
}

#' @rdname pelate-methods
#' @export
nobs.pelate <- function(object, ...) {
  object <- current_fit(object)
  sum(cell_sizes(object))
}

#' @rdname pelate-methods
#' @export
formula.pelate <- function(x, model = "outcome", ...) {
  x <- current_fit(x)
  unwrap_formulas(x$formulas[[check_choice(model, "model", formula_roles)]])
}

#' Mean outcomes under each treatment
#'
#' The *potential-outcome means* that the effects compare: the mean outcome of the target
#' population, or of a subgroup of it, if all of it were in one arm. For [other
#' summaries][pelate-summaries] they are each arm's risk, quantile or rate. For a hazard ratio they
#' are hazards relative to the reference arm, which has 1.
#'
#' For `pel`, `mcp` and `mr` each interval comes from the arm's own likelihood ratio, scaled by the
#' mean's standard error; the other methods give Wald intervals. Under `inference = "plugin"` the
#' standard errors are the sandwich's. A [quantile][pelate-summaries], and a risk or rate with [few
#' events][pelate-times], have limits of their own kind.
#'
#' @param fit A result of [pelate()].
#' @param level The confidence level; by default that of the fit.
#' @return A data frame with a row for each cell, by horizon, then subgroup, then arm: of two arms,
#'   `treated` and `control`. Its columns are `arm`, `label` (the treatment's value), `subgroup`,
#'   `horizon`, `quantile` and `outcome` if there are any, and `estimate`, `std_error`, `lower` and
#'   `upper`, on the scale of the outcome.
#' @examples
#' pel_means(pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, pel_data(200, seed = 1)))
#' @export
pel_means <- function(fit, level = fit$level) {
  fit <- current_fit(fit)
  means <- fit$means
  if (check_level(level) != fit$level) {
    limits <- intervals_at(fit, level)[c("means.lower", "means.upper")]
    means[c("lower", "upper")] <- lapply(limits, nan_as_missing)
  }
  means
}

#' Bootstrap replicates
#'
#' Did the bootstrap go well? It repeats the whole analysis on many random resamples of the data,
#' and each repetition is called a *replicate*. This function lists them all. If more than a few
#' failed, the interval may be too short, and simpler models are the remedy.
#' `plot(fit, "bootstrap")` draws them.
#'
#' @param fit A result of [pelate()] with `inference = "bootstrap"`.
#' @return A data frame with a row for every replicate, failed ones too:
#' * `estimate`, on the scale of [coef()].
#' * `statistic`: the replicate's likelihood-ratio statistic at the estimate of the whole sample. It
#'   is `Inf` where no positive weights reach that estimate, and `NaN` for methods with Wald
#'   intervals.
#' * `status`: `"ok"`, or why the replicate has no estimate. Only those that are `"ok"` count
#'   towards the interval.
#' * `term`, if there are several. Each has a row for every replicate.
#' @examples
#' d <- pel_data(200, seed = 1)
#' fit <- pelate(y ~ x1 + x3, treat ~ x1 + x3, d, inference = "bootstrap", B = 199, seed = 1)
#' head(pel_replicates(fit))
#' @export
pel_replicates <- function(fit) {
  fit <- current_fit(fit)
  fit$replicates %||% pel_abort(
    "unsupported", "Only a bootstrap has replicates, and this fit's inference is ",
    quoted(fit$inference),
    ". Use update(fit, inference = \"bootstrap\")."
  )
}
