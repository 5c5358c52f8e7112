#' Parts of a fit
#'
#' The usual accessors, for the one effect that a fit estimates. As in [glm()], ratios and odds ratios are on the log
#' scale; `exp(coef(fit))` and `exp(confint(fit))` give what `print()` shows.
#'
#' @param object,x A result of [pelate()].
#' @param parm The effect, by name or as 1. There is only one.
#' @param level The confidence level; by default that of the fit. Another level needs Java, but no refit.
#' @param model Which formula to return.
#' @param ... Not used. An argument that asks for other numbers, such as `cluster`, is an error; see [update.pelate()].
#' @return
#' * `coef()`: the estimate, named after the estimand. `vcov()`: its variance, as a 1 by 1 matrix.
#' * `confint()`: a 1 by 2 matrix. A likelihood-ratio interval need not be symmetric about the estimate.
#' * `weights()`: the final weights in row order. They sum to 1 in each arm, except for `"ipw1"` and `"aipw1"`, which do
#'   not normalise. Trimmed rows have weight 0. Rows with missing values are left out, or are `NA` under `na.exclude`.
#' * `nobs()`: the number of rows used.
#' * `df.residual()`: that number less the means estimated, or the number of clusters less 1. mice pools with it.
#' * `formula()`: the formula with `.` written out, a list if there are several, or `NULL` if there is none.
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
  stats::setNames(object$estimate, object$estimand)
}

#' @rdname pelate-methods
#' @export
vcov.pelate <- function(object, ...) {
  object <- current_fit(object)
  # Whatever else is asked of a covariance matrix would change it.
  dots <- substitute(list(...))
  dots <- dots[!(names(dots) %||% character(length(dots))) %in% c("complete", "component", "effects", "verbose")]
  if (length(dots) > 1L) check_no_dots(dots, "vcov()", hint = refit_hint)
  matrix(object$std_error^2, dimnames = list(object$estimand, object$estimand))
}

#' @rdname pelate-methods
#' @export
confint.pelate <- function(object, parm = 1, level = object$level, ...) {
  object <- current_fit(object)
  check_no_dots(substitute(list(...)), "confint()", "level")
  if (length(parm) != 1L || !parm %in% c(1, object$estimand)) {
    hint <- if (is_number(parm) && parm < 1) " Name the level, as in confint(fit, level = 0.9)."
    refuse_argument("parm", paste("1 or", quoted(object$estimand)), parm, hint)
  }
  level <- check_level(level)
  interval <- if (level == object$level) object$interval else intervals_at(object, level)$interval
  tails <- paste(format(50 * c(1 - level, 1 + level), trim = TRUE, scientific = FALSE, digits = 3), "%")
  matrix(interval, 1L, dimnames = list(object$estimand, tails))
}

intervals_at <- function(fit, level) engine_call("interval", c(fit$curve, list(level = level)))

#' @rdname pelate-methods
#' @export
weights.pelate <- function(object, ...) {
  object <- current_fit(object)
  check_idle_dots(substitute(list(...)), "weights()")
  by_data_row(object, object$weights, 0)
}

# Puts the rows that were trimmed or have weight 0 back among a fit's values, and under na.exclude the incomplete ones.
by_data_row <- function(fit, values, fill = NA_real_) {
  unused <- fit$unused
  if (length(unused)) {
    position <- replace(rep(NA_integer_, length(values) + length(unused)), -unused, seq_along(values))
    values <- replace(values[position], unused, fill)
  }
  stats::naresid(fit$na.action, values)
}

#' @rdname pelate-methods
#' @export
df.residual.pelate <- function(object, ...) {
  object <- current_fit(object)
  if (object$diagnostics$clusters > 0L) object$diagnostics$clusters - 1L else nobs(object) - nrow(object$means)
}

#' @rdname pelate-methods
#' @export
nobs.pelate <- function(object, ...) {
  object <- current_fit(object)
  length(object$y)
}

#' @rdname pelate-methods
#' @export
formula.pelate <- function(x, model = "outcome", ...) {
  x <- current_fit(x)
  unwrap_formulas(x$formulas[[check_choice(model, "model", names(x$formulas))]])
}

unwrap_formulas <- function(formulas) if (length(formulas) > 1L) formulas else if (length(formulas)) formulas[[1L]]

#' Mean outcomes with and without treatment
#'
#' The two *potential-outcome means* that the effect compares: the mean outcome of the target population if all of it
#' were treated, and if none of it were.
#'
#' For `pel`, `mcp` and `mr` each interval comes from the arm's own likelihood ratio, scaled by the mean's standard
#' error; the other methods give Wald intervals. Under `inference = "plugin"` the standard errors are the sandwich's.
#'
#' @param fit A result of [pelate()].
#' @param level The confidence level; by default that of the fit.
#' @return A data frame with the rows `treated` and `control`, and the columns `arm`, `label` (the treatment's value),
#'   `estimate`, `std_error`, `lower` and `upper`, on the scale of the outcome.
#' @examples
#' pel_means(pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, pel_data(200, seed = 1)))
#' @export
pel_means <- function(fit, level = fit$level) {
  fit <- current_fit(fit)
  means <- fit$means
  if (check_level(level) != fit$level) {
    means[c("lower", "upper")] <- intervals_at(fit, level)[c("means.lower", "means.upper")]
  }
  means
}

#' Bootstrap replicates
#'
#' @param fit A result of [pelate()] with `inference = "bootstrap"`.
#' @return A data frame with a row for every replicate, failed ones too:
#' * `estimate`, on the scale of [coef()].
#' * `statistic`: the replicate's likelihood-ratio statistic at the estimate of the whole sample. It is `Inf` where no
#'   positive weights reach that estimate, and `NaN` for methods with Wald intervals.
#' * `status`: `"ok"`, or why the replicate has no estimate. Only those that are `"ok"` count towards the interval.
#' @examples
#' d <- pel_data(200, seed = 1)
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d, inference = "bootstrap", B = 199, seed = 1)
#' head(pel_replicates(fit))
#' @export
pel_replicates <- function(fit) {
  fit <- current_fit(fit)
  fit$replicates %||% pel_abort(
    "unsupported", "Only a bootstrap has replicates, and this fit's inference is ", quoted(fit$inference),
    ". Use update(fit, inference = \"bootstrap\")."
  )
}
