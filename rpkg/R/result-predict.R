#' Values for each row
#'
#' What the working models say about the rows of a fit. The effect does not come from one
#' regression, so these describe the outcome and propensity models, and not the effect. [augment()]
#' gives them all in one data frame.
#'
#' @param object,formula A result of [pelate()].
#' @param newdata Not supported: a fit keeps its models' values, and not their coefficients.
#' @param type `"response"` for the outcome in the row's own arm, `"potential"` for the outcome in
#'   every arm, or `"propensity"` for the propensity score, which with three or more arms has a
#'   column for each.
#' @param ... Must be empty, except for `model.frame()`.
#' @return `fitted()`, `residuals()` and `predict()` have a value for each row, in line with
#'   [weights()]. It is `NA` for a row that was trimmed, and in an arm that needs no model, such as
#'   the treated arm of the ATT. With several models it is their mean. `model.frame()` has the
#'   outcome, the treatment and the covariates of the rows that were used.
#' @examples
#' d <- pel_data(200, seed = 1)
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d)
#' plot(fitted(fit), residuals(fit))
#' head(predict(fit, type = "potential"))
#' @export
predict.pelate <- function(object, newdata = NULL, type = "response", ...) {
  object <- current_fit(object)
  check_no_dots(substitute(list(...)), "predict()")
  if (!is.null(newdata)) {
    pel_abort(
      "unsupported", "A fit keeps its models' values for its own rows, and not their ",
      "coefficients, so it cannot predict for `newdata`. Use glm() for that, or pel_means() for ",
      "the mean outcome under each treatment."
    )
  }
  type <- check_choice(type, "type", c("response", "potential", "propensity"))
  values <- switch(
    type,
    response = own_predictions(object),
    potential = outcome_predictions(object),
    propensity = object$distance
  )
  if (!is.matrix(values)) return(named_by_row(object, values))
  apply(values, 2L, named_by_row, fit = object)
}

#' @rdname predict.pelate
#' @export
fitted.pelate <- function(object, ...) {
  check_no_dots(substitute(list(...)), "fitted()", hint = " See ?predict.pelate.")
  predict(object)
}

#' @rdname predict.pelate
#' @export
residuals.pelate <- function(object, type = "response", ...) {
  object <- current_fit(object)
  check_no_dots(substitute(list(...)), "residuals()")
  check_choice(type, "type", "response")
  named_by_row(object, object$y - own_predictions(object))
}

#' @rdname predict.pelate
#' @export
model.frame.pelate <- function(formula, ...) {
  fit <- current_fit(formula, "formula")
  check_idle_dots(substitute(list(...)), "model.frame()", "data")
  structure(list2DF(fit_variables(fit)), row.names = fit$row_names)
}

outcome_predictions <- function(fit) {
  fit$predictions %||% pel_abort(
    "unsupported", why_no_predictions(fit), ", so there are no fitted outcomes or residuals. For ",
    "the scores, use predict(fit, type = \"propensity\")."
  )
}

why_no_predictions <- function(fit) {
  if (!fit$traits$outcome_model) return(paste("Method", quoted(fit$method), "has no outcome model"))
  if (!is.null(fit[["outcomes"]])) return("A fit of several outcomes keeps no predictions")
  "The outcome model of curves, hazards, quantiles and rates serves only to calibrate the weights"
}

own_predictions <- function(fit) outcome_predictions(fit)[cbind(seq_along(fit$y), arm_of(fit))]

named_by_row <- function(fit, values) by_data_row(fit, stats::setNames(values, fit$row_names))

fit_variables <- function(fit) {
  outcomes <- if (is.null(fit[["outcomes"]])) {
    stats::setNames(list(fit$y), fit$labels$outcome)
  } else {
    numeric_columns(fit$outcomes, "")
  }
  c(outcomes, stats::setNames(list(fit$treat), fit$labels$treatment), fit$covs)
}
