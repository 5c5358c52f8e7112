# From formulas and data to the sample: the cleaned columns of the rows to analyse.

# `arguments` holds subset, weights, cluster, propensity and predictions, from evaluate_argument().
prepare_sample <- function(formulas, data, arguments, settings) {
  columns <- data_columns(data)
  models <- read_models(formulas, columns, unlist(lapply(arguments, `[[`, "columns")))
  responses <- lapply(formulas[c("outcome", "treatment")], function(list) {
    evaluate_variable(list[[1L]][[2L]], columns, environment(list[[1L]]))
  })
  check_roles(models, responses, columns)
  found <- evaluate_covariates(models, columns)
  per_row <- lapply(Filter(Negate(is.null), arguments[names(arguments) != "subset"]), `[[`, "value")
  size <- if (is.data.frame(data)) nrow(data) else NROW(responses$outcome$value)
  if (size == 0L) pel_abort("data", "The data have 0 rows. Check how they were read or filtered.")
  all_names <- if (is.data.frame(data)) attr(data, "row.names") else seq_len(size)

  variables <- c(responses, found$variables)
  values <- c(lapply(variables, plain_variable, size), Map(plain_argument, per_row, names(per_row), size))
  kinds <- rep(c("response", "covariate", "argument"), c(2L, length(found$variables), length(per_row)))
  names(values)[1:2] <- vapply(responses, `[[`, "", "label")
  # A data.table is changed in place, so the fit may not share its columns.
  rows <- subset_rows(arguments$subset$value, size, all_names) %||% if (inherits(data, "data.table")) seq_len(size)
  chosen <- choose_rows(values, variables, rows, all_names, settings$na_action)
  values <- split(chosen$values, factor(kinds, c("response", "covariate", "argument")))

  sample <- code_responses(values$response, settings)
  sample$covariates <- Map(function(value, variable) {
    finish_covariate(value, variable, chosen$rows, size)
  }, values$covariate, found$variables)
  c(
    sample, finish_arguments(values$argument, chosen$row_names), chosen[names(chosen) != "values"],
    list(
      models = found$models, formulas = model_formulas(models), sources = variables,
      supplied = intersect(c("propensity", "predictions"), names(per_row))
    )
  )
}

check_roles <- function(models, responses, columns) {
  if (identical(responses$outcome$expression, responses$treatment$expression)) {
    pel_abort("formula", backtick(responses$outcome$label), " cannot be both the outcome and the treatment.")
  }
  constants <- unlist(lapply(responses, function(response) names(which(lengths(response$inputs) == 1L))))
  for (model in models) {
    check_leakage(model, lapply(responses, `[[`, "expression"), constants)
    # A misspelt name in `. - name` would leave the column in the model.
    lapply(Filter(is.name, model$removed), evaluate_variable, columns, environment(model$formula))
  }
}

# Evaluates each covariate once, however many models have it. Formulas from different environments may mean different
# things by one label; the later one is then renamed, in the terms of its model too.
evaluate_covariates <- function(models, columns) {
  variables <- list()
  for (i in seq_along(models)) {
    env <- environment(models[[i]]$formula)
    for (label in names(models[[i]]$variables)) {
      if (identical(variables[[label]]$env, env)) next
      variable <- evaluate_variable(models[[i]]$variables[[label]], columns, env)
      if (is.null(variables[[label]])) {
        variables[[label]] <- variable
      } else if (!identical(variables[[label]]$value, variable$value)) {
        renamed <- paste0(label, " [", i, "]")
        variables[[renamed]] <- variable
        models[[i]]$terms <- lapply(models[[i]]$terms, function(term) {
          stats::setNames(term, replace(names(term), names(term) == label, renamed))
        })
      }
    }
  }
  list(models = models, variables = variables)
}

code_responses <- function(responses, settings) {
  labels <- names(responses)
  for (i in which(vapply(responses, NCOL, 1L) != 1L)) {
    pel_abort(
      "formula", "The left-hand side ", backtick(labels[i]), " has ", NCOL(responses[[i]]),
      " columns but must have one. Counts of successes and survival times are not supported."
    )
  }
  treatment <- code_treatment(responses[[2L]], labels[2L], settings$treated)
  outcome <- code_outcome(responses[[1L]], labels[1L], settings$family)
  list(
    y = outcome$y, treat = treatment$treat,
    labels = list(
      outcome = labels[1L], treatment = labels[2L], treated = treatment$treated, control = treatment$control,
      event = outcome$event
    )
  )
}

# The formulas by role, cut loose from any function's environment.
model_formulas <- function(models) {
  roles <- factor(model_roles(models), c("outcome", "treatment", "calibrate"))
  split(lapply(models, function(model) detach_formula(model$formula)), roles)
}

detach_formula <- function(formula) {
  environment(formula) <- topenv(environment(formula) %||% globalenv())
  formula
}
