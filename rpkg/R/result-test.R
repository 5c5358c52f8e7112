#' Test values of the effects
#'
#' Are the data compatible with no effect, or with some other value? For one effect this is a
#' two-sided test that agrees with [confint()]: it rejects at 5% just those values that lie outside
#' the 95% interval. For several effects it is Wald's test that all of them have their values at
#' once. A small p-value then says that at least one does not, but not which.
#'
#' @param fit A result of [pelate()].
#' @param null The value to test, on the scale of [coef()], or one for each contrast, in their order
#'   or by name. For ratios that is the log scale, so 0 is always no effect, and `log(2)` tests a
#'   ratio of 2.
#' @param contrasts By default the fit's terms; otherwise as in [pel_contrast()]. `"groups"` tests
#'   that the subgroups' effects are equal, and `"slopes"` that a `curve` is flat.
#' @return An object of class `htest`. Its statistic is the scaled likelihood ratio or Wald's, which
#'   is chi-squared, or F if the variance has finite degrees of freedom. Where the bootstrap
#'   calibrates a likelihood ratio, it is the unscaled ratio, and the p-value comes from its rank
#'   among the replicates, so it is at least 1 / (B + 1).
#' @section Few clusters:
#' A covariance matrix that comes from clusters or from a survey design has few degrees of freedom,
#' d: the clusters less 1, or the design's own. Wald's statistic W for q contrasts is then too large
#' too often, so the test refers W (d - q + 1) / (d q) to F(q, d - q + 1), as Korn and Graubard
#' (1990) advise. More than d contrasts cannot be tested at once.
#' @references Korn and Graubard (1990). Simultaneous testing of regression coefficients with
#'   complex survey data: use of Bonferroni t statistics. *The American Statistician* 44, 270-276.
#'   \doi{10.1080/00031305.1990.10475737}
#' @examples
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, pel_data(200, seed = 1))
#' pel_test(fit)
#' pel_test(fit, null = confint(fit)[1])$p.value
#' pel_test(update(fit, by = ~ I(x1 > 0)), contrasts = "groups")
#' @export
pel_test <- function(fit, null = 0, contrasts = NULL) {
  fit <- current_fit(fit)
  null <- null_values(null, fit, contrasts)
  hypothesis <- list(null = null, clusters = fit$diagnostics$clusters)
  request <- c(fit$curve, contrast_request(fit, contrasts %||% "terms"), hypothesis)
  reply <- engine_call("test", request)
  joint <- length(reply$term) > 1L
  quantity <- c(difference = "difference", ratio = "log ratio", odds_ratio = "log odds ratio")
  null_names <- if (joint) reply$term else quantity[[fit$effect]]
  scale_note <- if (fit$effect != "difference") ", with ratios shown as logarithms"
  test <- c(test_statistic(fit, reply), list(
    p.value = reply$p_value,
    conf.int = if (!joint) structure(only_interval(fit, contrasts), conf.level = fit$level),
    estimate = stats::setNames(reply$estimate, reply$term),
    null.value = stats::setNames(rep_len(null, length(reply$term)), null_names),
    alternative = "two.sided",
    method = paste0(test_kind(reply), " test (", fit$method, ", ", fit$inference, ")"),
    data.name = paste0(outcome_title(fit), " by ", treatment_title(fit), scale_note)
  ))
  floor <- if (is.na(reply$scale)) p_floor(fit) else 0
  structure(without_nulls(test), class = c("pelate_test", "htest"), p_floor = floor)
}

# The p-value of a joint test; NULL if there is none, as with too few clusters.
joint_p <- function(fit, contrasts) {
  no_test <- function(error) NULL
  tryCatch(
    without_notices(pel_test(fit, contrasts = contrasts))$p.value,
    pelate_error_unsupported = no_test, pelate_error_outcome = no_test
  )
}

# Values with names are matched to the contrasts. A lone value may have any other name, as one taken
# from confint() has.
null_values <- function(null, fit, contrasts) {
  values <- check_finite_numbers(null, "null")
  given <- if (is.matrix(null)) names(drop(null)) else names(null)
  if (!any(nzchar(given))) return(values)
  terms <- if (is.null(contrasts)) {
    term_names(fit)
  } else {
    without_notices(pel_contrast(fit, contrasts))$term
  }
  if (identical(given, terms) || (length(values) == 1L && !given %in% terms)) return(values)
  if (anyDuplicated(given) || !setequal(given, terms)) {
    refuse_argument(
      "null", paste("named after each of", enumerate(quoted(terms)), "or not at all"), given
    )
  }
  values[match(terms, given)]
}

test_kind <- function(reply) {
  if (length(reply$term) > 1L) return("Joint Wald")
  if (reply$wald == 1L) "Wald" else "Pseudo-empirical likelihood ratio"
}

test_statistic <- function(fit, reply) {
  if (is.na(reply$scale)) {
    replicates <- c(replicates = usable_replicates(fit))
    return(list(statistic = c(`-2 log ratio` = reply$statistic), parameter = replicates))
  }
  value <- reply$statistic / reply$scale
  degrees <- reply$denominator_df
  if (is.infinite(degrees)) {
    return(list(statistic = c(`X-squared` = value), parameter = c(df = reply$df)))
  }
  list(statistic = c(F = value), parameter = c(df = reply$df, `denom df` = degrees))
}

only_interval <- function(fit, contrasts) {
  if (is.null(contrasts)) return(fit$interval)
  unlist(pel_contrast(fit, contrasts)[c("lower", "upper")], use.names = FALSE)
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
