# Another population, to which the effect is carried: its rows, or its means.

# For rows: the `covariates` that it shares with the study, by label and coded alike; their
# `names`, `weights` and `subgroup`; and for a survey `design`, their `positions` in it.
# For means: only the `means`, by the label of their covariate.
new_target <- function(covariates = NULL, names = NULL, weights = NULL, subgroup = NULL,
                       design = NULL, positions = NULL, means = NULL) {
  list(
    covariates = covariates, names = names, weights = weights, subgroup = subgroup,
    design = design, positions = positions, means = means
  )
}

has_rows <- function(target) !is.null(target) && !is.numeric(target)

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
  variables <- by_label(lapply(names(target), mean_expression, known, columns))
  terms <- lapply(names(variables), function(label) stats::setNames(1L, label))
  list(new_model("target", model$formula, variables, list(), TRUE, terms, is_implied = TRUE))
}

# A mean is named after a column, a variable of a formula, or a column with one of its levels.
mean_expression <- function(name, variables, columns) {
  if (name %in% names(columns)) return(as.name(name))
  if (name %in% names(variables)) return(variables[[name]])
  texts <- as.character(names(Filter(is_text, columns)))
  for (column in texts[startsWith(name, texts)]) {
    level <- sub("^(: | = )", "", substring(name, nchar(column) + 1L))
    if (level %in% columns[[column]]) return(call("==", as.name(column), level))
  }
  pel_abort(
    "data", "`target` has a mean of ", backtick(name), ", which is not a column of `data`.",
    suggest(name, names(columns))
  )
}

read_target <- function(sample, variables, settings) {
  target <- settings$target
  if (is.null(target)) return(NULL)
  if (!has_rows(target)) return(read_target_means(target, sample))
  if (!is.null(sample$supplied$predictions)) {
    pel_abort(
      "unsupported", "`predictions` cannot be used with `target`, whose rows would need them too. ",
      "Give the model as a `learner`."
    )
  }
  dataset <- read_dataset(target)
  needed <- role_variables(sample$models, roles_in_target(sample, settings))
  is_there <- function(variable) all(variable$columns %in% names(dataset$columns))
  of_treatment <- variables$covariates[role_variables(sample$models, "treatment")]
  optional <- names(Filter(is_there, of_treatment))
  evaluate <- function(variable, label) target_column(variable, label, sample, dataset)
  covariates <- map_named(variables$covariates[union(needed, optional)], evaluate)
  may_lack <- if (settings$na.action == "na.pass") learned_only(sample$models, settings)
  rows <- target_rows(covariates[setdiff(needed, may_lack)], dataset, settings)
  covariates <- lapply(covariates, take_rows, rows$selection)
  covariates <- map_named(covariates, code_like_study, sample, rows$names, needed)
  new_target(
    covariates = without_nulls(covariates),
    names = rows$names,
    weights = dataset$design$weights[rows$positions],
    subgroup = target_subgroups(covariates, sample),
    design = dataset$survey,
    positions = rows$positions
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

read_target_means <- function(means, sample) {
  labels <- role_variables(sample$models, "target")
  for (label in labels[!vapply(sample$covariates[labels], has_one_mean, NA)]) {
    pel_abort(
      "data", "`target` has a mean of ", backtick(label), ", which is not one number in each row. ",
      "For a category, give the share of each level, named as in ",
      quoted(paste0(label, levels(sample$covariates[[label]])[2L])), "."
    )
  }
  if (length(labels) < length(means)) refuse_argument("target", "one mean of each kind", means)
  note_unmatched_means(labels, sample)
  if (!is.null(sample$supplied$predictions)) {
    pel_abort("unsupported", "`predictions` cannot be used with the means of a `target`.")
  }
  new_target(means = stats::setNames(means, labels))
}

has_one_mean <- function(x) !is.factor(x) && NCOL(x) == 1L

# A category is matched by the shares of all its levels but one.
note_unmatched_means <- function(labels, sample) {
  unmatched <- Filter(function(label) {
    shares <- sum(startsWith(labels, paste(label, "==")))
    shares < max(nlevels(sample$covariates[[label]]) - 1L, 1L)
  }, setdiff(role_variables(sample$models, "outcome"), labels))
  if (!length(unmatched)) return(invisible())
  pel_inform(
    "target", "The outcome model is not fitted, since `target` has only means. It lacks some or ",
    "all of those of ", enumerate(backtick(unmatched)), ", so the result does not allow for them."
  )
}
