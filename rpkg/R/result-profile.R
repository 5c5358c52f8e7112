#' The likelihood-ratio curve
#'
#' How strongly do the data speak against each value of the effect? The *likelihood ratio* measures
#' how far the weights must move from their fitted values to give that effect. The confidence
#' interval holds the values whose p-value is above 0.05, so the curve shows the intervals at all
#' levels at once. [plot.pelate()] draws it.
#'
#' @param fitted A result of [pelate()].
#' @param theta Values of the effect, on the scale of [coef()]. By default, 101 values around the
#'   interval.
#' @param ... Must be empty.
#' @param term The terms, by name or number; by default all.
#' @return A data frame of `theta`, `statistic` and the `p_value` of [pel_test()]. The statistic is
#'   minus twice the log likelihood ratio, unscaled: 0 at the estimate, and `Inf` where no positive
#'   weights give `theta`. For methods with Wald intervals it is the squared z statistic. A fit with
#'   several terms has the column `term` too.
#' @examples
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, pel_data(200, seed = 1))
#' profile(fit, theta = c(0, coef(fit), confint(fit)))
#' @export
profile.pelate <- function(fitted, theta = NULL, ..., term = NULL) {
  fitted <- current_fit(fitted)
  check_no_dots(substitute(list(...)), "profile()", c("theta", "term"))
  terms <- match_terms(fitted, term %||% term_names(fitted), "term")
  if (!is.null(theta)) check_finite_numbers(theta, "theta")
  # A ratio that is not defined at one horizon has no curve.
  terms <- terms[!is.na(fitted$estimate[terms])]
  thetas <- lapply(terms, function(term) as.double(theta %||% default_thetas(fitted, term)))
  terms <- rep(terms, lengths(thetas))
  curve <- test_terms(fitted, terms, unlist(thetas))
  table <- data.frame(theta = unlist(thetas), statistic = curve$statistic, p_value = curve$p_value)
  if (!has_one_term(fitted)) table$term <- term_names(fitted)[terms]
  table
}

# Tests each theta for the term beside it. `shown` is the statistic over its scale, unless the
# bootstrap calibrates it.
test_terms <- function(fit, terms = seq_along(fit$estimate), theta = 0) {
  request <- list(term = terms, theta = rep_len(theta, length(terms)))
  reply <- engine_call("profile", c(fit$curve, request))
  c(reply, list(shown = reply$statistic / ifelse(is.na(reply$scale), 1, reply$scale)))
}

# From the estimate to half as far again as each limit.
default_thetas <- function(fit, term) {
  reach <- 1.5 * abs(term_limits(fit)[term, ] - fit$estimate[term])
  reach[!is.finite(reach)] <- 4 * fit$std_error[term]
  fit$estimate[term] + c(-reach[1L] * (50:1), reach[2L] * (0:50)) / 50
}
