# From the variables to the sample: the rows to analyse, with each column coded for its role.

# * `rows`: from choose_rows(). Every other part has values for those rows only.
# * `outcome`, `treatment`, `subgroups`, `sampling`, `folds`: from the role of that name.
# * `covariates`: numbers or a factor for each label in the terms of the `models`.
# * `supplied`: the user's own `propensity` and `predictions`, where given.
# * `target`: from read_target(), if there is one. `basis`: from read_basis(), for a `curve`.
new_sample <- function(rows, outcome, treatment, subgroups, sampling, folds, models, covariates,
                       supplied, target = NULL, basis = NULL) {
  stopifnot(length(outcome$y) == length(rows$positions), length(treatment$arm) == length(outcome$y))
  list(
    rows = rows, outcome = outcome, treatment = treatment, subgroups = subgroups,
    sampling = sampling, folds = folds, models = models, covariates = covariates,
    supplied = supplied, target = target, basis = basis
  )
}

prepare_sample <- function(variables, arguments, settings) {
  dataset <- arguments$dataset
  responses <- variables$responses
  all_names <- all_row_names(dataset, responses$outcome$variable)
  columns <- plain_columns(variables, all_names)
  rows <- sample_rows(columns, variables, dataset, all_names, settings)
  columns <- lapply(columns, map_named, column_on_rows, rows)

  sampling <- read_sampling(columns$by_row, dataset$design, rows)
  people <- sampling$people
  treatment <- if (is_dose_curve(variables)) {
    code_dose(columns$treatment[[1L]], responses$treatment, rows)
  } else {
    code_treatment(columns$treatment[[1L]], responses$treatment, settings, people)
  }
  outcome <- code_outcome(columns$outcome, responses$outcome, settings, rows, people)
  covariates <- code_covariates(columns$covariates, variables, rows, sampling)
  by <- role_variables(variables$models, "by")
  arms <- treatment$arms
  sample <- new_sample(
    rows = rows,
    outcome = outcome,
    treatment = treatment,
    subgroups = code_subgroups(covariates[by], variables$covariates[by], arms, people),
    sampling = sampling,
    folds = code_folds(variables$by_row[["folds"]], columns$by_row[["folds"]], settings),
    models = variables$models,
    covariates = covariates,
    supplied = map_named(pick(columns$by_row, supplied_arguments), function(x, name) {
      if (!is.null(treatment$dose)) refuse_with_dose(backtick(name))
      read_as <- arguments$by_row[[name]]$read_as
      code_supplied(x, name, variables$by_row[[name]], read_as, arms, rows$names)
    })
  )
  sample$basis <- read_basis(sample, variables, settings)
  sample$target <- read_target(sample, variables, settings)
  check_models(sample, settings)
  unused <- dataset$columns[!names(dataset$columns) %in% columns_used(variables)]
  warn_of_repeated_people(unused, rows, sampling)
  sample
}

all_row_names <- function(dataset, outcome) {
  names <- dataset$row_names %||% seq_len(NROW(outcome$value))
  if (length(names)) return(names)
  pel_abort("data", "The data have 0 rows. Check how they were read or filtered.")
}

# The plain columns on all rows, in four lists that are named by label.
plain_columns <- function(variables, all_names) {
  plain <- function(variable) plain_column(variable$value, variable$label, length(all_names))
  response <- function(role) lapply(variables$responses[[role]]$parts, plain)
  by_row <- column_arguments(variables$by_row)
  list(
    outcome = lapply(response("outcome"), without_na_level),
    treatment = response("treatment"),
    covariates = lapply(variables$covariates, plain),
    by_row = map_named(by_row, plain_argument, all_names)
  )
}

# A row needs every column. With `dropout` it may lack its outcome, though not a time or a status.
# Under na.pass it may lack the covariates that only learners read.
sample_rows <- function(columns, variables, dataset, all_names, settings) {
  candidates <- candidate_rows(variables$by_row[["subset"]]$value, dataset, all_names)
  computed <- c(join_lists(lapply(variables$responses, `[[`, "parts")), variables$covariates)
  lapply(computed, check_defined, candidates, all_names)
  has_gaps <- function(columns) {
    any(vapply(columns, function(x) anyNA(unclass(take_rows(x, candidates))), NA))
  }
  could_be_kept <- !is_times(variables$responses$outcome)
  if (could_be_kept && "dropout" %in% model_roles(variables$models)) columns$outcome <- NULL
  learned <- names(columns$covariates) %in% learned_only(variables$models, settings)
  passes <- settings$na.action == "na.pass"
  advice <- c(
    if (could_be_kept && has_gaps(columns$outcome)) {
      " For missing outcomes, say why they are missing, as in `dropout = ~ age + sex`."
    },
    if (!passes && has_gaps(columns$covariates[learned])) {
      " The learner can take missing covariates: use `na.action = na.pass`."
    },
    if (passes && has_gaps(columns$covariates[role_variables(variables$models, "selection")])) {
      " The selection model is a regression: name its complete covariates in `selection`."
    }
  )
  if (passes) columns$covariates <- columns$covariates[!learned]
  advice <- paste(advice, collapse = "")
  choose_rows(join_lists(columns), candidates, all_names, settings$na.action, advice)
}

# The covariates that no regression reads.
learned_only <- function(models, settings) {
  learned <- names(asked_learners(settings))
  if (!length(learned)) return(character())
  setdiff(role_variables(models, learned), role_variables(models, setdiff(formula_roles, learned)))
}

code_covariates <- function(columns, variables, rows, sampling) {
  in_models <- role_variables(variables$models, setdiff(formula_roles, "by"))
  map_named(columns, function(x, label) {
    code_covariate(x, variables$covariates[[label]], rows, sampling, !label %in% in_models)
  })
}

# Why each model that is not fitted is not, by role. Its covariates serve for balance only.
idle_models <- function(sample, settings) {
  supplied <- names(sample$supplied)
  reasons <- sprintf("`%s` takes the place of that model", supplied)
  names(reasons) <- vapply(argument_table[supplied], `[[`, "", "replaces")
  if (!has_rows(settings$target)) reasons[["selection"]] <- "there are no rows of a `target`"
  if (has_means(settings$target)) return(c(reasons, outcome = "`target` has only means"))
  if (settings$traits$outcome_model) return(reasons)
  c(reasons, outcome = paste("method", quoted(settings$method), "fits no outcome model"))
}

check_models <- function(sample, settings) {
  idle <- idle_models(sample, settings)
  roles <- model_roles(sample$models)
  for (role in intersect(names(idle), roles[duplicated(roles)])) {
    pel_abort(
      "unsupported", backtick(role), " has several formulas, but ", idle[[role]],
      ". Give one formula."
    )
  }
  checked <- character()
  # The outcome's own model comes last, so that a covariate of both is refused as a leak.
  for (role in rev(setdiff(roles, names(idle)))) {
    labels <- setdiff(role_variables(sample$models, role), checked)
    check_no_copies(sample$covariates[labels], role, sample)
    checked <- c(checked, labels)
  }
}
