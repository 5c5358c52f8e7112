#' Covariate balance before and after weighting
#'
#' Compares the covariates of the two arms as sampled, and under the fit's final weights. Standardised differences
#' within 0.1 of zero and variance ratios between 0.5 and 2 are common rules of thumb for good balance.
#'
#' A standardised difference is the treated mean less the control mean, divided by a standard deviation from before
#' weighting: that of the treated for the ATT, that of the controls for the ATC, and otherwise the root of the mean of
#' the two variances. The last is also used where the arm in question is constant. A covariate with two values, or a
#' level of a factor, has the variance of a proportion, p (1 - p), and no variance ratio.
#'
#' "Before" uses the rows of the fit, after any trimming, with their sampling weights. The weights of `aipw1` and
#' `aipw2` come from the propensity model alone, so the table does not show what their outcome models add. `mcp`
#' balances the predicted outcome exactly, and single covariates only if they are named in `calibrate`.
#'
#' `cobalt::bal.tab(fit, un = TRUE, binary = "std")` gives the same figures; see [pelate-interop].
#'
#' @param fit A result of [pelate()].
#' @return A data frame with a row for each covariate of any model, and for each level of a factor (only the second, if
#'   there are two). Constant covariates are left out. The columns are `covariate`; the means `treated_before`,
#'   `control_before`, `treated_after` and `control_after`; the standardised differences `smd_before` and `smd_after`;
#'   and the treated variance over the control variance, `variance_ratio_before` and `variance_ratio_after`.
#' @seealso `plot(fit, type = "balance")` in [plot.pelate()].
#' @examples
#' d <- pel_data(400, seed = 1)
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d)
#' pel_balance(fit)
#' @export
pel_balance <- function(fit) {
  fit <- current_fit(fit)
  arms <- list(which(fit$treat == 1L), which(fit$treat == 0L))
  sampled <- fit$sampling_weights %||% rep(1, length(fit$treat))
  # Treated and control before, then treated and control after.
  groups <- Map(
    function(rows, weights) list(rows = rows, weights = weights[rows] / sum(weights[rows])),
    c(arms, arms), list(sampled, sampled, fit$weights, fit$weights)
  )
  moments <- Map(function(values, name) {
    if (is.factor(values)) level_moments(values, name, groups) else numeric_moments(values, name, groups)
  }, unname(as.list(fit$covs)), names(fit$covs))
  gather <- function(part) do.call(rbind, c(list(matrix(0, 0L, 4L)), lapply(moments, `[[`, part)))
  means <- gather("means")
  variances <- gather("variances")
  spread <- reference_deviation(variances, fit$estimand)
  variances[unlist(lapply(moments, `[[`, "binary")), ] <- NA
  as_table(list2DF(list(
    covariate = as.character(unlist(lapply(moments, `[[`, "names"))),
    treated_before = means[, 1L], control_before = means[, 2L],
    treated_after = means[, 3L], control_after = means[, 4L],
    smd_before = (means[, 1L] - means[, 2L]) / spread, smd_after = (means[, 3L] - means[, 4L]) / spread,
    variance_ratio_before = variances[, 1L] / variances[, 2L], variance_ratio_after = variances[, 3L] / variances[, 4L]
  )))
}

reference_deviation <- function(variances, estimand) {
  pooled <- (variances[, 1L] + variances[, 2L]) / 2
  chosen <- switch(estimand, ATT = variances[, 1L], ATC = variances[, 2L], pooled)
  sqrt(ifelse(chosen > 0, chosen, pooled))
}

# Means and variances in the four groups, as matrices of one row.
numeric_moments <- function(values, name, groups) {
  ends <- range(values)
  if (ends[1L] == ends[2L]) return(NULL)
  binary <- all(values == ends[1L] | values == ends[2L])
  moments <- vapply(groups, function(group) {
    # Measured from one of the group's own values, so that a constant group has a variance of exactly 0.
    origin <- values[group$rows[1L]]
    shifted <- values[group$rows] - origin
    mean <- sum(group$weights * shifted)
    # With equal weights this divisor gives the usual n - 1.
    divisor <- if (binary) 1 else 1 - sum(group$weights^2)
    c(origin + mean, sum(group$weights * (shifted - mean)^2) / divisor)
  }, numeric(2L))
  list(names = name, binary = binary, means = moments[1L, , drop = FALSE], variances = moments[2L, , drop = FALSE])
}

# The same with a row for each level, without building indicator columns.
level_moments <- function(values, name, groups) {
  values <- droplevels(values)
  if (nlevels(values) < 2L) return(NULL)
  shown <- if (nlevels(values) == 2L) 2L else seq_len(nlevels(values))
  shares <- vapply(groups, function(group) {
    totals <- vapply(split(group$weights, values[group$rows]), sum, 0, USE.NAMES = FALSE)
    totals / sum(totals)
  }, numeric(nlevels(values)))[shown, , drop = FALSE]
  list(
    names = paste0(name, ": ", levels(values)[shown]), binary = rep(TRUE, length(shown)),
    means = shares, variances = shares * (1 - shares)
  )
}
