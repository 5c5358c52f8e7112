# Confounders as strong as a measured covariate, for pel_sensitivity().

# One confounder for each of the `multiples`. `names` are the columns that are left out together.
benchmark_confounders <- function(names, fit, multiples, caller) {
  check_benchmark(names, fit)
  divides_subgroups <- any(names %in% all.vars(unwrap_formulas(fit$formulas$by)))
  long <- if (divides_subgroups) without_subgroups(fit, caller) else fit
  roles <- stats::setNames(nm = adjusting_roles(long))
  short <- refit_on_own_rows(long, lapply(roles, without_covariates, long, names, caller), caller)
  gains <- benchmark_gains(long, short)
  shift <- if (divides_subgroups) NA_real_ else short$estimate - fit$estimate
  lapply(multiples, function(k) {
    shares <- lapply(gains, function(gain) pmin(1, k * gain))
    if (any(shares$r2_treatment == 1)) warn_of_no_bound(names, k)
    new_confounder(enumerate(names), shares$r2_outcome, shares$r2_treatment, k, shift)
  })
}

check_benchmark <- function(names, fit) {
  if (length(fit$supplied)) {
    pel_abort(
      "unsupported", "A `benchmark` needs a refit, which supplied scores or predictions do not ",
      "allow."
    )
  }
  known <- unique(unlist(lapply(unlist(fit$formulas), function(each) all.vars(right_side(each)))))
  if (!is.character(names) || !length(names) || !all(names %in% known)) {
    wanted <- paste("among the covariates", enumerate(quoted(known), 20L))
    refuse_argument("benchmark", wanted, names)
  }
}

warn_of_no_bound <- function(names, k) {
  pel_warn(
    "benchmark", "A confounder ", strength_phrase(enumerate(names), k), " could account for all ",
    "of the weights' variation, so there is no bound on the bias that it could cause. Use a ",
    "weaker `benchmark`, or a smaller `k`."
  )
}

strength_phrase <- function(name, k) {
  paste0(ifelse(k == 1, "", paste(plain_numbers(k), "times ")), "as strong as ", name)
}

# The gains of the `long` fit over the `short` one, as in sensemakr and DoubleML. They are mean
# squares of differences, which cannot be negative as differences of mean squares can.
benchmark_gains <- function(long, short) {
  samples <- term_samples(long)
  predicted <- own_predictions(long)
  explained <- mean_squares(predicted - own_predictions(short), samples)
  reweighted <- weight_squares(long$weights - short$weights, samples)
  list(
    r2_outcome = explained / mean_squares(long$y - predicted, samples),
    r2_treatment = reweighted / weight_squares(short$weights, samples)
  )
}

adjusting_roles <- function(fit) setdiff(names(Filter(length, fit$formulas)), "by")

# Only the weights and the predictions are wanted, so the inference is the quickest.
refit_on_own_rows <- function(fit, changes, caller) {
  quickest <- list(inference = "sandwich", B = NULL, resamples = NULL, backend = NULL, check = NULL)
  quiet_update(fit, c(changes, same_rows(fit), quickest), caller)
}

# What divided the subgroups stays in both models, as factors.
without_subgroups <- function(fit, caller) {
  factors <- lapply(formula_variables(fit$formulas$by[[1L]]), function(each) call("factor", each))
  change <- make_formula(quote(.), sum_of_terms(c(quote(.), factors)), caller)
  refit_on_own_rows(fit, list(outcome = change, treatment = change, by = NULL), caller)
}

# A role's formulas without every term that reads one of the columns.
without_covariates <- function(role, fit, names, caller) {
  formulas <- lapply(c(update_formulas(fit, role, NULL, caller)), function(formula) {
    right <- terms_without(formula, function(variable) any(all.vars(variable) %in% names))
    make_formula(left_side(formula), right, environment(formula))
  })
  if (role != "calibrate" || length(all.vars(formulas[[1L]]))) unwrap_formulas(formulas)
}
