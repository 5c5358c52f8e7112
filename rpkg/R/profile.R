#' Test a value of the effect
#'
#' A two-sided test that agrees with [confint()]: it rejects at 5% just those values that lie outside the 95% interval.
#'
#' @param fit A result of [pelate()].
#' @param null The value to test, on the scale of [coef()]. For ratios that is the log scale, so 0 is always no effect,
#'   and `log(2)` tests a ratio of 2.
#' @return An object of class `htest`. Its statistic is chi-squared on one degree of freedom: the scaled likelihood
#'   ratio, or the squared Wald statistic. Where the bootstrap calibrates a likelihood ratio, it is the unscaled ratio,
#'   and the p-value comes from its rank among the replicates, so it is at least 1 / (B + 1).
#' @examples
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, pel_data(200, seed = 1))
#' pel_test(fit)
#' pel_test(fit, null = confint(fit)[1])$p.value
#' @export
pel_test <- function(fit, null = 0) {
  fit <- current_fit(fit)
  null <- check_number(null, "null")
  point <- engine_call("profile", c(fit$curve, list(theta = null)))
  scaled <- !is.na(point$scale)
  quantity <- c(difference = "difference", ratio = "log ratio", odds_ratio = "log odds ratio")[[fit$effect]]
  test <- list(
    statistic = if (scaled) c(`X-squared` = point$statistic / point$scale) else c(`-2 log ratio` = point$statistic),
    parameter = if (scaled) c(df = 1) else c(replicates = sum(fit$replicates$status == "ok")),
    p.value = point$p_value,
    conf.int = structure(fit$interval, conf.level = fit$level),
    estimate = coef(fit),
    null.value = stats::setNames(null, quantity),
    alternative = "two.sided",
    method = paste0(
      if (uses_likelihood_ratio(fit)) "Pseudo-empirical likelihood ratio" else "Wald", " test (", fit$method, ", ",
      fit$inference, ")"
    ),
    data.name = paste(fit$labels$outcome, "by", fit$labels$treatment)
  )
  structure(test, class = c("pelate_test", "htest"), p_floor = p_floor(fit))
}

# The least p-value that a fit's test can give.
p_floor <- function(fit) {
  if (fit$inference == "bootstrap" && uses_likelihood_ratio(fit)) 1 / (1 + sum(fit$replicates$status == "ok")) else 0
}

#' @export
print.pelate_test <- function(x, ...) {
  lines <- utils::capture.output(print(structure(x, class = "htest"), ...))
  shown <- format_p(x$p.value, attr(x, "p_floor"))
  at_floor <- attr(x, "p_floor") > 0 && startsWith(shown, "<")
  writeLines(if (at_floor) sub("p-value = \\S+", paste("p-value", shown), lines) else lines)
  invisible(x)
}

#' The likelihood-ratio curve
#'
#' How strongly the data speak against each value of the effect. [plot.pelate()] draws it.
#'
#' @param fitted A result of [pelate()].
#' @param theta Values of the effect, on the scale of [coef()]. By default, 101 values around the interval.
#' @param ... Must be empty.
#' @return A data frame of `theta`, `statistic` and the `p_value` of [pel_test()]. The statistic is minus twice the log
#'   likelihood ratio, unscaled: 0 at the estimate, and `Inf` where no positive weights give `theta`. For methods with
#'   Wald intervals it is the squared z statistic.
#' @examples
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, pel_data(200, seed = 1))
#' profile(fit, theta = c(0, coef(fit), confint(fit)))
#' @export
profile.pelate <- function(fitted, theta = NULL, ...) {
  fitted <- current_fit(fitted)
  check_no_dots(substitute(list(...)), "profile()", "theta")
  theta <- theta %||% default_thetas(fitted)
  if (!is.numeric(theta) || !length(theta) || !all(is.finite(theta))) refuse_argument("theta", "finite numbers", theta)
  theta <- as.double(theta)
  curve <- engine_call("profile", c(fitted$curve, list(theta = theta)))
  data.frame(theta = theta, statistic = curve$statistic, p_value = curve$p_value)
}

# From the estimate to half as far again as each limit.
default_thetas <- function(fit) {
  reach <- 1.5 * abs(fit$interval - fit$estimate)
  reach[!is.finite(reach)] <- 4 * fit$std_error
  fit$estimate + c(-reach[1L] * (50:1), reach[2L] * (0:50)) / 50
}
