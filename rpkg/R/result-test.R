#' Test values of the effects
#'
#' For one term or contrast, a two-sided test that agrees with [confint()]: it rejects at 5% just those values that lie
#' outside the 95% interval. For several, Wald's test that all have their values at once.
#'
#' @param fit A result of [pelate()].
#' @param null The value to test, on the scale of [coef()], or one for each contrast. For ratios that is the log scale,
#'   so 0 is always no effect, and `log(2)` tests a ratio of 2.
#' @param contrasts By default the fit's terms; otherwise as in [pel_contrast()]. `"groups"` tests that the subgroups'
#'   effects are equal.
#' @return An object of class `htest`. Its statistic is the scaled likelihood ratio or Wald's, which is chi-squared, or
#'   F under the jackknife of clusters. Where the bootstrap calibrates a likelihood ratio, it is the unscaled ratio,
#'   and the p-value comes from its rank among the replicates, so it is at least 1 / (B + 1).
#' @examples
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, pel_data(200, seed = 1))
#' pel_test(fit)
#' pel_test(fit, null = confint(fit)[1])$p.value
#' pel_test(update(fit, by = ~ I(x1 > 0)), contrasts = "groups")
#' @export
pel_test <- function(fit, null = 0, contrasts = NULL) {
  fit <- current_fit(fit)
  null <- check_finite_numbers(null, "null")
  reply <- engine_call("test", c(fit$curve, contrast_request(fit, contrasts %||% "terms"), list(null = null)))
  joint <- length(reply$estimate) > 1L
  quantity <- c(difference = "difference", ratio = "log ratio", odds_ratio = "log odds ratio")[[fit$effect]]
  kind <- if (joint) "Joint Wald" else if (reply$wald == 1L) "Wald" else "Pseudo-empirical likelihood ratio"
  test <- c(test_statistic(fit, reply), list(
    p.value = reply$p_value,
    conf.int = if (!joint) structure(only_interval(fit, contrasts), conf.level = fit$level),
    estimate = stats::setNames(reply$estimate, reply$term),
    null.value = if (joint) stats::setNames(rep_len(null, length(reply$term)), reply$term) else null,
    alternative = "two.sided",
    method = paste0(kind, " test (", fit$method, ", ", fit$inference, ")"),
    data.name = paste(fit$labels$outcome, "by", fit$labels$treatment)
  ))
  if (!joint) names(test$null.value) <- quantity
  floor <- if (is.na(reply$scale)) p_floor(fit) else 0
  structure(Filter(Negate(is.null), test), class = c("pelate_test", "htest"), p_floor = floor)
}

test_statistic <- function(fit, reply) {
  if (is.na(reply$scale)) {
    return(list(statistic = c(`-2 log ratio` = reply$statistic), parameter = c(replicates = usable_replicates(fit))))
  }
  value <- reply$statistic / reply$scale
  if (is.infinite(interval_degrees(fit))) return(list(statistic = c(`X-squared` = value), parameter = c(df = reply$df)))
  list(statistic = c(F = value), parameter = c(df = reply$df, `denom df` = interval_degrees(fit)))
}

only_interval <- function(fit, contrasts) {
  if (is.null(contrasts)) fit$interval else unlist(pel_contrast(fit, contrasts)[c("lower", "upper")], use.names = FALSE)
}

# The least p-value that the test of a term can give.
p_floor <- function(fit) {
  if (fit$inference == "bootstrap" && fit$traits$likelihood) 1 / (1 + usable_replicates(fit)) else 0
}

#' @export
print.pelate_test <- function(x, ...) {
  lines <- utils::capture.output(print(structure(x, class = "htest"), ...))
  shown <- format_p(x$p.value, attr(x, "p_floor"))
  at_floor <- attr(x, "p_floor") > 0 && startsWith(shown, "<")
  writeLines(if (at_floor) sub("p-value = \\S+", paste("p-value", shown), lines) else lines)
  invisible(x)
}
