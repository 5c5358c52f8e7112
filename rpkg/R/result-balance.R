#' Covariate balance before and after weighting
#'
#' Did the weights make the arms alike? This table compares their covariates as sampled, and under
#' the fit's final weights. Standardised mean differences (SMD) within 0.1 of zero, and variance
#' ratios between 0.5 and 2, are common rules of thumb for good balance (Austin and Stuart 2015). If
#' a covariate falls short, add its curves or interactions to the propensity model, or name it in
#' `calibrate`. For IPTW, that takes `method = "pel"`, which without it has the same weights.
#' [pelate()] itself warns of a difference that is over 0.25, and more than chance would explain.
#'
#' A standardised difference is the treated mean less the control mean, divided by a standard
#' deviation from before weighting: that of the treated for the ATT, that of the controls for the
#' ATC, and otherwise the root of the mean of the arms' variances. The last is also used where the
#' arm in question is constant. A covariate with two values, or a level of a factor, has the
#' variance of a proportion, p (1 - p), and no variance ratio.
#'
#' "Before" uses the rows of the fit, after any trimming, with their sampling weights. "After" also
#' has any weights for missing or censored outcomes, so those can change even the treated arm of an
#' ATT. The weights of `aipw1` and `aipw2` come from the propensity model alone, so the table does
#' not show what their outcome models add. `mcp` balances the predicted outcome exactly, and single
#' covariates only if they are named in `calibrate`.
#'
#' With a [target][pelate-target], each arm is compared with it. Confounders of which the target
#' says nothing are compared between the arms.
#'
#' For a [dose][pelate-curves], balance is each covariate's correlation with it, in the columns
#' `correlation_before` and `correlation_after`. Within 0.1 of zero is again the rule of thumb.
#'
#' `cobalt::bal.tab(fit, un = TRUE, binary = "std")` gives the same figures; see [pelate-interop].
#'
#' @param fit A result of [pelate()].
#' @return A data frame with a row for each covariate of any model, and for each level of a factor
#'   (only the second, if there are two). Constant covariates are left out. The columns are
#'   `covariate`; the means `treated_before`, `control_before`, `treated_after` and `control_after`;
#'   the standardised differences `smd_before` and `smd_after`; and the treated variance over the
#'   control variance, `variance_ratio_before` and `variance_ratio_after`. With several terms the
#'   rows repeat for each, "control" is the reference arm, and `term` and `subgroup` say which.
#'   With a [`target`][pelate-target] the rows repeat for each arm against the target, and the
#'   means are `arm_before`, `target_before`, `arm_after` and `target_after`.
#' @references Austin and Stuart (2015). Moving towards best practice when using inverse probability
#'   of treatment weighting (IPTW) using the propensity score to estimate causal treatment effects
#'   in observational studies. *Statistics in Medicine* 34, 3661-3679. \doi{10.1002/sim.6607}
#' @seealso `plot(fit, type = "balance")` in [plot.pelate()].
#' @examples
#' d <- pel_data(400, seed = 1)
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d)
#' pel_balance(fit)
#' @export
pel_balance <- function(fit) {
  fit <- last_point(current_fit(fit))
  if (has_target(fit)) return(target_balance(fit))
  if (has_dose(fit)) return(dose_balance(fit))
  by_subgroup <- lapply(subgroup_moments(fit, fit$covs), balance_tables, fit$arms$reference)
  tables <- unlist(unname(by_subgroup), recursive = FALSE)
  table <- do.call(rbind, tables)
  if (!has_one_term(fit)) {
    places <- c(list(term = term_names(fit)), term_places(fit))
    table[names(places)] <- lapply(places, rep, vapply(tables, nrow, 1L))
  }
  as_table(table)
}

# For each subgroup, the moments of the `covariates` in its arms.
subgroup_moments <- function(fit, covariates) {
  rows <- split(seq_along(fit$cell), fit$cell)
  subgroup <- (seq_along(rows) - 1L) %/% arm_count(fit)
  lapply(unname(split(rows, subgroup)), arm_moments, with_gap_indicators(as.list(covariates)), fit)
}

# A row for each number or level, with its `names`, whether it is `binary`, and the `spread` that
# standardises it. `means` and `variances` have a column for each arm before weighting, and then for
# each after. `rows` has the rows of each arm.
arm_moments <- function(rows, columns, fit) {
  arms <- length(rows)
  sampled <- fit$sampling_weights %||% rep(1, length(fit$cell))
  # Each arm before weighting, then each arm after.
  groups <- Map(
    function(rows, weights) {
      shares <- weights[rows] / sum(weights[rows])
      list(rows = rows, weights = shares, copies = fit$frequency[rows] %||% 1)
    },
    unname(c(rows, rows)), rep(list(sampled, fit$weights), each = arms)
  )
  all_rows <- unlist(rows, use.names = FALSE)
  moments <- Map(function(values, name) {
    (if (is.factor(values)) level_moments else numeric_moments)(values, name, groups, all_rows)
  }, unname(columns), names(columns))
  no_rows <- list(matrix(0, 0L, 2L * arms))
  gather <- function(part) do.call(rbind, c(no_rows, lapply(moments, `[[`, part)))
  variances <- gather("variances")
  list(
    names = as.character(unlist(lapply(moments, `[[`, "names"))),
    binary = as.logical(unlist(lapply(moments, `[[`, "binary"))),
    means = gather("means"),
    variances = variances,
    spread = reference_deviation(variances[, seq_len(arms), drop = FALSE], fit$arms$target)
  )
}

# A table for each term of one subgroup.
balance_tables <- function(moments, reference) {
  arms <- ncol(moments$means) / 2L
  means <- moments$means
  spread <- moments$spread
  variances <- moments$variances
  variances[moments$binary, ] <- NA
  lapply(seq_len(arms)[-reference], function(arm) {
    columns <- c(arm, reference, arms + arm, arms + reference)
    mean <- lapply(columns, function(j) means[, j])
    variance <- lapply(columns, function(j) variances[, j])
    list2DF(list(
      covariate = moments$names,
      treated_before = mean[[1L]],
      control_before = mean[[2L]],
      treated_after = mean[[3L]],
      control_after = mean[[4L]],
      smd_before = (mean[[1L]] - mean[[2L]]) / spread,
      smd_after = (mean[[3L]] - mean[[4L]]) / spread,
      variance_ratio_before = variance[[1L]] / variance[[2L]],
      variance_ratio_after = variance[[3L]] / variance[[4L]]
    ))
  })
}

# A number with missing values, which a learner may keep, is followed by an indicator of them.
with_gap_indicators <- function(columns) {
  join_lists(map_named(columns, function(values, name) {
    if (!anyNA(values)) return(stats::setNames(list(values), name))
    stats::setNames(list(values, as.double(is.na(values))), c(name, paste0(name, ": missing")))
  }))
}

observed_part <- function(group, values) {
  observed <- !is.na(values[group$rows])
  list(
    rows = group$rows[observed],
    weights = group$weights[observed] / sum(group$weights[observed]),
    copies = rep_len(group$copies, length(observed))[observed]
  )
}

reference_deviation <- function(variances, target) {
  pooled <- rowMeans(variances)
  chosen <- if (is.null(target)) pooled else variances[, target]
  sqrt(ifelse(chosen > 0, chosen, pooled))
}

# Means and variances in the groups, as matrices of one row.
numeric_moments <- function(values, name, groups, rows) {
  present <- values[rows]
  if (anyNA(present)) {
    present <- present[!is.na(present)]
    groups <- lapply(groups, observed_part, values)
  }
  if (!length(present)) return(NULL)
  ends <- range(present)
  if (ends[1L] == ends[2L]) return(NULL)
  binary <- all(present == ends[1L] | present == ends[2L])
  moments <- vapply(groups, function(group) {
    # Measured from one of the group's own values, so that a constant group has a variance of
    # exactly 0.
    origin <- values[group$rows[1L]]
    shifted <- values[group$rows] - origin
    mean <- sum(group$weights * shifted)
    # With equal weights this divisor gives the usual n - 1.
    divisor <- if (binary) 1 else 1 - sum(group$weights^2 / group$copies)
    c(origin + mean, sum(group$weights * (shifted - mean)^2) / divisor)
  }, numeric(2L))
  list(
    names = name,
    binary = binary,
    means = moments[1L, , drop = FALSE],
    variances = moments[2L, , drop = FALSE]
  )
}

# Of two levels the second says it all, and one level says nothing.
shown_levels <- function(values) {
  present <- which(tabulate(values, nlevels(values)) > 0L)
  if (length(present) > 2L) present else present[-1L]
}

# The same with a row for each level, without building indicator columns.
level_moments <- function(values, name, groups, rows) {
  shown <- shown_levels(values[rows])
  if (!length(shown)) return(NULL)
  shares <- vapply(groups, function(group) {
    totals <- vapply(split(group$weights, values[group$rows]), sum, 0, USE.NAMES = FALSE)
    totals / sum(totals)
  }, numeric(nlevels(values)))[shown, , drop = FALSE]
  list(
    names = paste0(name, ": ", levels(values)[shown]), binary = rep(TRUE, length(shown)),
    means = shares, variances = shares * (1 - shares)
  )
}
