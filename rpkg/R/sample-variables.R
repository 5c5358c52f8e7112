# Everything that a call reads from the data, evaluated on all of its rows.

# * `responses`: the outcome and the treatment, from read_responses().
# * `by_row`: the variable of each argument with a value for each row that is not NULL.
# * `models`: with their `sources`.
# * `covariates`: the variables of all models, each once, by label.
new_variables <- function(responses, by_row, models, covariates) {
  list(responses = responses, by_row = by_row, models = models, covariates = covariates)
}

read_variables <- function(arguments, target) {
  columns <- arguments$dataset$columns
  formula_env <- environment(arguments$formulas$outcome[[1L]])
  by_row <- without_nulls(map_named(arguments$by_row, evaluate_argument, columns, formula_env))
  responses <- read_responses(arguments$formulas, columns)
  dot <- dot_names(arguments$formulas, arguments$dataset, responses, by_row)
  models <- read_models(arguments$formulas, dot)
  models <- c(models, target_models(target, models, columns))
  covariates <- list()
  for (i in seq_along(models)) {
    sources <- evaluate_model(models[[i]], covariates, columns)
    check_leakage(sources, models[[i]]$role, responses)
    labels <- distinct_labels(sources, covariates, i)
    is_new <- !labels %in% names(covariates)
    covariates[labels[is_new]] <- sources[is_new]
    models[[i]] <- with_sources(models[[i]], sources, labels, responses[[models[[i]]$role]])
  }
  new_variables(responses, by_row, models, covariates)
}

# A variable that is among those `known` already is not evaluated again.
evaluate_model <- function(model, known, columns) {
  # A misspelt name in `. - name` would leave the column in the model.
  lapply(Filter(is.name, model$removed), evaluate_variable, columns, environment(model$formula))
  map_named(model$variables, function(expression, label) {
    env <- term_env(model$formula, label)
    if (identical(known[[label]]$env, env)) return(known[[label]])
    evaluate_variable(expression, columns, env)
  })
}

# The terms that update() keeps from a fit have the environments that the fit remembers.
term_env <- function(formula, label) {
  attr(environment(formula), "kept_terms")[[label]] %||% environment(formula)
}

# Formulas from different environments may mean different things by one label. The later one then
# gets the number of its model.
distinct_labels <- function(sources, known, model_number) {
  clashes <- function(label) {
    label %in% names(known) && !identical(known[[label]]$value, sources[[label]]$value)
  }
  labels <- as.character(names(sources))
  clashing <- vapply(labels, clashes, NA)
  replace(labels, clashing, paste0(labels[clashing], " [", model_number, "]"))
}

with_sources <- function(model, sources, labels, response) {
  relabel <- function(term) stats::setNames(term, labels[match(names(term), names(sources))])
  model$terms <- lapply(model$terms, relabel)
  if (!is.null(response)) sources[[response$variable$label]] <- response$variable
  replace(model, "sources", list(sources))
}

# The arguments that are columns of the sample.
column_arguments <- function(by_row) {
  is_count <- map_named(by_row, function(variable, name) is_count_form(variable$value, name))
  by_row[names(by_row) != "subset" & !as.logical(is_count)]
}

# The names of the data's columns that anything read.
columns_used <- function(variables) {
  sources <- c(join_lists(lapply(variables$models, `[[`, "sources")), variables$by_row)
  unique(unlist(lapply(unname(sources), function(each) c(names(each$inputs), each$columns))))
}
