# From the sample to the engine's request, whose keys docs/bridge.md lists.

# `learning` comes from learn(). The request has the models of the `roles` that the engine fits.
fit_request <- function(sample, settings, learning, roles = c(formula_roles, "target")) {
  models <- engine_models(sample, settings, learning, roles)
  boosted <- pick(Filter(is.character, learning$learners), roles)
  c(
    outcome_request(sample$outcome),
    rows_request(sample),
    basis_request(sample),
    sample$sampling$design$request,
    models_request(models, sample, settings),
    numbered(sample$supplied$propensity$columns, "propensity"),
    numbered(supplied_predictions(sample), "predictions"),
    splits_request(learning$splits),
    settings[sent_settings],
    control_request(settings$control),
    list(
      check = c(auto = "auto", `TRUE` = "always", `FALSE` = "never")[[format(settings$check)]],
      study_rows = if (length(sample$target$names)) study_size(sample),
      target_means = unname(sample$target$means),
      folds = sample$folds$count,
      fold_of_row = sample$folds$of_row,
      resamples = resample_rows(settings$resamples, length(sample$outcome$y)),
      propensity_learner = boosted[["treatment"]],
      outcome_learner = boosted[["outcome"]],
      learned_outside = names(Filter(is.function, learning$learners)),
      trimmed = learning$trimmed
    )
  )
}

outcome_request <- function(outcome) {
  at_horizons <- is_at_horizons(outcome)
  measure <- outcome$measure %||% "mean"
  quantity <- switch(
    measure, quantile = "quantiles", hazard = "hazard_ratio",
    risk = , survival = if (!at_horizons) "curves"
  )
  c(further_request(outcome), list(
    outcome = outcome$y,
    outcome_name = colnames(outcome$outcomes)[1L] %||% outcome$label,
    family = outcome$family[1L],
    status = outcome$status,
    exposure = outcome$exposure,
    quantity = quantity,
    measure = if (measure %in% c("risk", "survival", "rmst")) measure,
    horizon = if (at_horizons) outcome$horizon,
    until = if (!at_horizons) outcome$horizon,
    probs = outcome$probs
  ))
}

# The first of several outcomes says which rows are missing in all.
further_request <- function(outcome) {
  if (is.null(outcome$outcomes)) return(NULL)
  further <- outcome$outcomes[, -1L, drop = FALSE]
  c(
    numbered(numeric_columns(replace(further, is.na(further), 0), ""), "further_outcome"),
    list(further_names = colnames(further), further_families = outcome$family[-1L])
  )
}

# What the rows are, without their outcomes and covariates.
rows_request <- function(sample) {
  arms <- sample$treatment$arms
  arm_names <- make.unique(arms$labels)
  subgroups <- sample$subgroups
  list(
    treatment_name = sample$treatment$label,
    arms = sample$treatment$arm - 1L,
    dose = sample$treatment$dose,
    arm_names = arm_names,
    reference = arm_names[arms$reference],
    treated = if (length(arm_names) > 2L && !is.null(arms$target)) arm_names[arms$target],
    by = subgroups$variable,
    subgroup_names = subgroups$labels,
    subgroups = if (!is.null(subgroups)) subgroups$subgroup - 1L,
    weights = sample$sampling$weights,
    frequency = sample$sampling$frequency,
    cluster = sample$sampling$cluster
  )
}

# The first split's values go where supplied ones would.
splits_request <- function(splits) {
  join_lists(lapply(seq_along(splits), function(k) {
    prefix <- if (k > 1L) paste0("split.", k, ".")
    c(
      numbered(splits[[k]]$scores, paste0(prefix, "propensity")),
      numbered(splits[[k]]$predictions, paste0(prefix, "predictions"))
    )
  }))
}

# `by` and `curve` are no models. The engine gets the variables of a learner in R too, for its
# refit, and those of a model that is not fitted, to see whether they are balanced.
engine_models <- function(sample, settings, learning, roles) {
  idle <- names(idle_models(sample, settings))
  sent <- setdiff(roles, c("by", "curve", setdiff(idle, model_arguments)))
  lapply(models_of(sample$models, sent), function(model) {
    if (model$role %in% idle) return(replace(model, "role", "balance"))
    learner <- learning$learners[[model$role]]
    if (is.null(learner)) return(model)
    for_trees(model, sample$covariates, if (is.function(learner)) "outside" else model$role)
  })
}

# Trees take each variable once, and a factor whole.
for_trees <- function(model, covariates, role) {
  terms <- lapply(role_variables(list(model), model$role), function(label) {
    stats::setNames(if (is.factor(covariates[[label]])) whole_factor else 1L, label)
  })
  new_model(role, model$formula, model$variables, model$removed, intercept = TRUE, terms)
}

supplied_predictions <- function(sample) {
  columns <- sample$supplied$predictions$columns
  if (length(columns) && length(sample$outcome$horizon) > 1L) {
    pel_abort("unsupported", "`predictions` are for one horizon. Give one, or use a `learner`.")
  }
  if (length(columns) && !is.null(sample$outcome$outcomes)) {
    pel_abort(
      "unsupported", "`predictions` are for one outcome, not several outcomes. Use a `learner`."
    )
  }
  columns
}

resample_rows <- function(resamples, size) {
  if (is.null(resamples)) return(NULL)
  if (nrow(resamples) != size) {
    pel_abort(
      "argument", "`resamples` has ", count_of(nrow(resamples), "row"), " but must have ",
      format_count(size), ", one for each row of the data that is left after `subset` and missing ",
      "values."
    )
  }
  whole <- is.integer(resamples) || isTRUE(all(resamples == trunc(resamples)))
  if (!whole || !isTRUE(min(resamples) >= 1 && max(resamples) <= size)) {
    wrong <- resamples[!resamples %in% seq_len(size)][1L]
    refuse_argument("resamples", paste("row numbers from 1 to", format_count(size)), wrong)
  }
  if (is.integer(resamples)) unclass(resamples) else as.integer(resamples)
}

# The engine bounds the jackknife by its work unless it is given a limit.
control_request <- function(control) {
  is_default <- control$exact_jackknife_limit == formals(pel_control)$exact_jackknife_limit
  is_bounded <- control$bounded_jackknife && is_default
  unsent <- c("bounded_jackknife", if (is_bounded) "exact_jackknife_limit")
  control$refit <- as.integer(control$refit)
  unclass(control)[setdiff(names(control), unsent)]
}
