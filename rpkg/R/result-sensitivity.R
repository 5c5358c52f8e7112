#' Sensitivity to hidden confounding
#'
#' How far could a common cause of treatment and outcome that was not measured move each term, and
#' how strong would it have to be to explain it away? The bound is that of Chernozhukov, Cinelli,
#' Newey, Sharma and Syrgkanis.
#'
#' A confounder's strength is two shares: `r2_outcome`, of the variance that the outcome model
#' leaves; and `r2_treatment`, of the mean square of the weights that would be right if it were
#' known. With s the residual standard deviation and v the root mean square of the fit's weights, it
#' moves a difference by at most
#' |rho| s v sqrt(r2_outcome r2_treatment / (1 - r2_treatment)).
#'
#' # What the figures assume
#' * The bound takes the fit's models as right for the measured covariates, and s and v as known.
#'   For a ratio it is a first-order bound on the logarithm. Where an arm has no outcome model, as
#'   in the ATT, s comes from the other.
#' * A *benchmark* is a confounder with the shares that a measured covariate has, found by a refit
#'   without it. That the hidden one is no stronger is your argument to make.
#' * The *E-value* of VanderWeele and Ding is the least risk ratio that a confounder must have with
#'   both treatment and outcome to explain a ratio away. An odds ratio stands for the risk ratio if
#'   both risks are under 15%, and otherwise its square root does.
#'
#' The bound needs an outcome model, and has no meaning for censored times. Such fits get E-values
#' alone, if they are of a ratio.
#'
#' @param fit A result of [pelate()].
#' @param r2_outcome,r2_treatment The confounder's two shares, from 0 to below 1. Without them or a
#'   `benchmark`, there are robustness values but no bounds.
#' @param rho The correlation between the errors that it causes in the two models. 1 is the worst
#'   case.
#' @param benchmark Names of covariates. In a list, several names count as one confounder.
#' @return A data frame with a row for each term and confounder, the stated one first. Ratios are on
#'   the log scale.
#' * `term`, `estimate`; `bias`, the bound; `lower` and `upper`, the estimate less and plus that;
#'   `conf_lower` and `conf_upper`, the fit's interval widened by it.
#' * `robustness`: the value of both shares at which the bound reaches no effect;
#'   `robustness_interval`: the same from the nearer limit of the interval.
#' * For ratios, `e_value` and `e_value_interval`.
#' * `confounder`, `r2_outcome` and `r2_treatment`.
#'
#' It prints as sentences, and [plot()] draws the contours of the bound.
#' @references Chernozhukov, Cinelli, Newey, Sharma and Syrgkanis, *Long Story Short: Omitted
#'   Variable Bias in Causal Machine Learning*. VanderWeele and Ding (2017), on the E-value.
#' @examples
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, pel_data(400, seed = 1))
#' pel_sensitivity(fit, 0.05, 0.05, benchmark = "x2")
#' @export
pel_sensitivity <- function(fit, r2_outcome = NULL, r2_treatment = NULL, rho = 1,
                            benchmark = NULL) {
  fit <- current_fit(fit)
  check_rho(rho)
  stated <- stated_confounder(r2_outcome, r2_treatment)
  check_has_bound(fit, asked = length(c(stated, benchmark)) > 0L)
  scales <- bias_scales(fit)
  confounders <- c(
    stated, lapply(as.list(benchmark), benchmark_shares, fit, scales, parent.frame())
  )
  if (!length(confounders)) {
    confounders <- list(list(confounder = "", r2_outcome = NA_real_, r2_treatment = NA_real_))
  }
  unit <- abs(rho) * sqrt(scales$residual * scales$weights)
  table <- do.call(rbind, lapply(unname(confounders), bound_table, fit, unit))
  about <- c(
    fit[c("estimand", "effect", "level", "labels")],
    list(rho = rho, unit = unit, terms = term_names(fit))
  )
  structure(table, about = about, class = c("pelate_sensitivity", "data.frame"))
}

check_rho <- function(rho) {
  if (!is_number(rho) || abs(rho) > 1 || rho == 0) {
    refuse_argument("rho", "a correlation other than 0", rho)
  }
}

stated_confounder <- function(r2_outcome, r2_treatment) {
  if (is.null(r2_outcome) && is.null(r2_treatment)) return(list())
  shares <- list(r2_outcome = r2_outcome, r2_treatment = r2_treatment)
  list(c(list(confounder = ""), Map(check_strength, shares, names(shares))))
}

check_strength <- function(share, name) {
  if (!is_number(share) || share < 0 || share >= 1) {
    refuse_argument(name, "a share from 0 to below 1", share)
  }
  share
}

has_bound <- function(fit) !is.null(fit$predictions) && is.null(fit$horizon)

check_has_bound <- function(fit, asked) {
  if (has_bound(fit) || (!asked && fit$effect != "difference")) return(invisible())
  pel_abort(
    "unsupported", "The bound on hidden confounding needs the residuals of an outcome model, ",
    "which ",
    if (is.null(fit$horizon)) {
      "this method lacks. Use method \"mcp\". "
    } else {
      "censored times do not give. "
    },
    "For E-values alone, fit with effect = \"ratio\", and state no confounder."
  )
}

# For each term, over the rows of its two cells: the mean squares of the residuals, and of the final
# weights relative to the sampling weights. For a ratio those are times the slope of the link.
bias_scales <- function(fit) {
  if (!has_bound(fit)) return(list(residual = NA_real_, weights = NA_real_))
  means <- fit$means$estimate
  slopes <- switch(
    fit$effect, difference = 1 + 0 * means, ratio = 1 / means,
    odds_ratio = 1 / (means * (1 - means))
  )
  sampled <- fit$sampling_weights %||% rep(1, length(fit$y))
  squares <- (fit$y - own_predictions(fit))^2
  terms <- term_cells(fit)
  scales <- mapply(function(cell, reference) {
    rows <- which(fit$cell %in% c(cell, reference) & !is.na(fit$y))
    shares <- sampled[rows] / sum(sampled[rows])
    c(
      stats::weighted.mean(squares[rows], shares, na.rm = TRUE),
      sum((slopes[fit$cell[rows]] * fit$weights[rows])^2 / shares)
    )
  }, terms$cell, terms$reference)
  list(residual = scales[1L, ], weights = scales[2L, ])
}

bound_table <- function(confounder, fit, unit) {
  limits <- term_limits(fit)
  nearer <- pmax(0, limits[, 1L], -limits[, 2L])
  bias <- unit * confounding_factor(confounder$r2_outcome, confounder$r2_treatment)
  table <- data.frame(
    term = term_names(fit), estimate = fit$estimate, bias = bias, lower = fit$estimate - bias,
    upper = fit$estimate + bias, robustness = robustness_value(fit$estimate / unit),
    robustness_interval = robustness_value(nearer / unit)
  )
  if (fit$effect != "difference") {
    sizes <- list(abs(fit$estimate), nearer)
    table[c("e_value", "e_value_interval")] <- lapply(sizes, function(size) {
      e_value(exp(size * risk_ratio_power(fit)))
    })
  }
  data.frame(table, conf_lower = limits[, 1L] - bias, conf_upper = limits[, 2L] + bias, confounder)
}

confounding_factor <- function(r2_outcome, r2_treatment) {
  sqrt(r2_outcome * r2_treatment / (1 - r2_treatment))
}

# The r that solves r^2 / (1 - r) = size^2.
robustness_value <- function(size) 2 / (1 + sqrt(1 + 4 / size^2))

e_value <- function(ratio) ratio + sqrt(ratio * (ratio - 1))

# The power of each term's ratio that stands for a risk ratio. With negative outcomes nothing does.
risk_ratio_power <- function(fit) {
  if (any(fit$y < 0, na.rm = TRUE)) return(NA_real_)
  terms <- term_cells(fit)
  common <- pmax(fit$means$estimate[terms$cell], fit$means$estimate[terms$reference]) >= 0.15
  ifelse(fit$effect == "odds_ratio" & common, 0.5, 1)
}

benchmark_shares <- function(names, fit, scales, caller) {
  if (length(fit$supplied)) {
    pel_abort(
      "unsupported", "A `benchmark` needs a refit, which supplied scores or predictions do not ",
      "allow."
    )
  }
  roles <- names(Filter(length, fit$formulas[c("outcome", "treatment", "calibrate", "dropout")]))
  known <- unique(
    unlist(
      lapply(unlist(fit$formulas[roles]), function(formula) all.vars(formula[[length(formula)]]))
    )
  )
  if (!is.character(names) || !length(names) || !all(names %in% known)) {
    refuse_argument(
      "benchmark", paste("among the covariates", enumerate(quoted(known), 20L)), names
    )
  }
  formulas <- lapply(stats::setNames(nm = roles), without_covariates, fit, names, caller)
  changes <- list(
    subset = fit$rows,
    trim = NULL,
    inference = "sandwich",
    B = NULL,
    resamples = NULL,
    backend = NULL
  )
  short <- bias_scales(quiet_update(fit, c(formulas, changes), caller))
  list(
    confounder = enumerate(names), r2_outcome = pmax(0, 1 - scales$residual / short$residual),
    r2_treatment = pmax(0, 1 - short$weights / scales$weights)
  )
}

# A role's formulas without every term that reads one of the columns.
without_covariates <- function(role, fit, names, caller) {
  formulas <- lapply(c(update_formulas(fit, role, NULL, caller)), function(formula) {
    model <- read_model(formula, role, NULL)
    reads <- vapply(model$variables, function(variable) any(all.vars(variable) %in% names), NA)
    terms <- lapply(Filter(function(term) !any(reads[names(term)]), model$terms), function(term) {
      Reduce(function(left, right) call(":", left, right), model$variables[names(term)])
    })
    right <- sum_of_terms(c(1, terms))
    make_formula(if (length(formula) == 3L) formula[[2L]], right, environment(formula))
  })
  if (role != "calibrate" || length(all.vars(formulas[[1L]]))) unwrap_formulas(formulas)
}
