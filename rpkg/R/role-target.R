# Another population, to which the effect is carried: its rows, or its means.

# For rows: the `covariates` that it shares with the study, by label and coded alike; their
# `names`, `weights` and `subgroup`; and for a survey `design`, their `positions` in it.
# For means: only the `means`, by the label of their covariate, and what `figures` they stand for.
new_target <- function(covariates = NULL, names = NULL, weights = NULL, subgroup = NULL,
                       design = NULL, positions = NULL, means = NULL, figures = NULL) {
  list(
    covariates = covariates, names = names, weights = weights, subgroup = subgroup,
    design = design, positions = positions, means = means, figures = figures
  )
}

has_rows <- function(target) !is.null(target) && !has_means(target)

# The model that a target implies: one of its means, or a selection model like the outcome's.
target_models <- function(target, models, columns) {
  has_selection <- "selection" %in% model_roles(models)
  if (has_selection && !has_rows(target)) {
    pel_inform("unused", "`selection` had no effect: it needs the rows of a `target`.")
  }
  if (is.null(target) || (has_selection && has_rows(target))) return(list())
  model <- replace(models[[1L]], c("role", "is_implied"), list("selection", TRUE))
  if (has_rows(target)) return(list(model))
  known <- join_lists(lapply(models, `[[`, "variables"))
  moments <- target_moments_of(target, known, columns)
  terms <- lapply(names(moments), function(label) stats::setNames(1L, label))
  list(new_model(
    "target", model$formula, lapply(moments, `[[`, "expression"), list(), TRUE, terms,
    is_implied = TRUE, moments = moments
  ))
}

read_target <- function(sample, variables, settings) {
  target <- settings$target
  if (is.null(target)) return(NULL)
  if (!has_rows(target)) return(read_target_means(sample, variables))
  if (!is.null(sample$supplied$predictions)) {
    pel_abort(
      "unsupported", "`predictions` cannot be used with `target`, whose rows would need them too. ",
      "Give the model as a `learner`."
    )
  }
  dataset <- read_dataset(target)
  study <- variables$responses$outcome$variable$data
  check_not_means(dataset, study)
  warn_of_ignored_weights(dataset, study, variables$by_row, sample$sampling$design$source$weights)
  needed <- role_variables(sample$models, roles_in_target(sample, settings))
  covariates <- map_named(variables$covariates[needed], target_column, sample, dataset)
  may_lack <- if (settings$na.action == "na.pass") learned_only(sample$models, settings)
  rows <- target_rows(covariates[setdiff(needed, may_lack)], dataset, settings)
  covariates <- lapply(covariates, take_rows, rows$selection)
  covariates <- map_named(covariates, with_study_coding, sample, rows$names)
  note_absent_levels(covariates[setdiff(needed, role_variables(sample$models, "by"))])
  others <- variables$covariates[setdiff(role_variables(sample$models, "treatment"), needed)]
  covariates <- c(covariates, map_named(others, balance_column, sample, dataset, rows))
  new_target(
    covariates = without_nulls(covariates),
    names = rows$names,
    weights = dataset$design$weights[rows$positions],
    subgroup = target_subgroups(covariates, sample),
    design = dataset$survey,
    positions = rows$positions
  )
}

# A covariate that serves only to show the balance. It is NULL if the target has none like it.
balance_column <- function(variable, label, sample, dataset, rows) {
  tryCatch(
    {
      x <- take_rows(target_column(variable, label, sample, dataset), rows$selection)
      if (!anyNA(x)) with_study_coding(x, label, sample, rows$names)
    },
    pelate_error = function(error) NULL
  )
}

note_absent_levels <- function(covariates) {
  for (label in names(Filter(is.factor, covariates))) {
    absent <- setdiff(levels(covariates[[label]]), covariates[[label]])
    if (!length(absent)) next
    pel_inform(
      "target", "In `target`, ", backtick(label), " lacks ", enumerate(quoted(absent)), ", so the ",
      "result does not describe such people."
    )
  }
}

# The rows of a data frame count once each, whatever its columns say.
warn_of_ignored_weights <- function(dataset, study, by_row, design_weights) {
  if (!is.null(dataset$design)) return(invisible())
  of_arguments <- unlist(lapply(pick(by_row, c("weights", "frequency")), `[[`, "columns"))
  is_weight <- function(name) {
    if (!name %in% names(study)) return(is_weight_name(name))
    name %in% of_arguments || isTRUE(all.equal(as.vector(unclass(study[[name]])), design_weights))
  }
  varies <- function(column) is.numeric(column) && length(unique(column)) > 1L
  ignored <- Filter(is_weight, names(Filter(varies, dataset$columns)))
  if (!length(ignored)) return(invisible())
  name <- deparse(as.name(ignored[1L]), backtick = TRUE)
  pel_warn(
    "target", "Each row of `target` counts once, and its column ", backtick(ignored[1L]), " is ",
    "not used. For sampling weights, write target = survey::svydesign(~1, weights = ~", name,
    ", data = rows). For counts, write target = rows[rep(seq_len(nrow(rows)), rows$", name, "), ]."
  )
}

# The roles whose covariates the target's rows must have. The covariates of a learner in R all enter
# the refit of its predictions.
roles_in_target <- function(sample, settings) {
  in_r <- names(Filter(is.function, settings$learner))
  roles <- c("outcome", "selection", "calibrate", "by", "curve", in_r)
  setdiff(roles, names(idle_models(sample, settings)))
}

target_rows <- function(covariates, dataset, settings) {
  names <- paste("target", dataset$row_names)
  if (!length(dataset$row_names)) pel_abort("data", "`target` has 0 rows.")
  check_design_weights(dataset$design$weights, names)
  candidates <- if (!is.null(dataset$design)) which(dataset$design$weights > 0)
  action <- if (settings$na.action == "na.exclude") "na.omit" else settings$na.action
  choose_rows(covariates, candidates, names, action, " These are rows of `target`.")
}

target_subgroups <- function(covariates, sample) {
  by <- role_variables(sample$models, "by")
  if (!length(by)) return(NULL)
  key <- function(columns) do.call(paste, unname(lapply(columns[by], as.double)))
  subgroup <- sample$subgroups$subgroup[match(key(covariates), key(sample$covariates))]
  if (!anyNA(subgroup)) return(subgroup)
  pel_abort(
    "data", "`target` has a subgroup of ", enumerate(backtick(by)), " that the study lacks. ",
    "Leave its rows out of the target."
  )
}
