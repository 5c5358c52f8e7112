# From formulas and data to the sample: the cleaned columns of the rows to analyse.

# `arguments` holds those with a value for each row, from evaluate_argument().
prepare_sample <- function(formulas, data, arguments, settings) {
  columns <- data_columns(data)
  responses <- lapply(formulas[c("outcome", "treatment")], function(list) {
    evaluate_variable(list[[1L]][[2L]], columns, term_env(list[[1L]], label_of(list[[1L]][[2L]])))
  })
  responses$outcome <- read_times(responses$outcome)
  if (identical(responses$outcome$expression, responses$treatment$expression)) {
    pel_abort("formula", backtick(responses$outcome$label), " cannot be both the outcome and the treatment.")
  }
  sampling <- attr(data, "sampling", TRUE)
  models <- read_models(formulas, columns[!names(columns) %in% sampling$columns], c(responses, arguments))
  found <- evaluate_covariates(models, columns, responses)
  size <- if (is.data.frame(data)) nrow(data) else NROW(responses$outcome$value)
  if (size == 0L) pel_abort("data", "The data have 0 rows. Check how they were read or filtered.")
  all_names <- if (is.data.frame(data)) attr(data, "row.names") else seq_len(size)

  given <- lapply(Filter(Negate(is.null), arguments[names(arguments) != "subset"]), `[[`, "value")
  per_row <- Map(plain_argument, given, names(given), list(all_names))
  per_row$predictions <- fill_absent_columns(per_row$predictions)
  variables <- c(responses, found$variables)
  values <- c(lapply(variables, plain_variable, size), per_row)
  kinds <- rep(c("response", "covariate", "argument"), c(2L, length(found$variables), length(per_row)))
  names(values)[1:2] <- vapply(responses, `[[`, "", "label")
  # A data.table is changed in place, so the fit may not share its columns.
  rows <- subset_rows(arguments$subset$value, size, all_names) %||% if (inherits(data, "data.table")) seq_len(size)
  rows <- in_domain(rows, sampling$weights)
  outcome_gaps <- if (!is.null(responses$outcome$event)) "drop" else if (length(formulas$dropout)) "keep" else "advise"
  chosen <- choose_rows(values, variables, rows, all_names, settings$na_action, outcome_gaps)
  values <- split(chosen$values, factor(kinds, c("response", "covariate", "argument")))

  times <- code_times(values$response[[1L]], responses$outcome, settings, chosen$row_names)
  sample <- code_responses(values$response, times, responses$treatment$expression, settings)
  sample$covariates <- Map(function(value, variable) {
    finish_covariate(value, variable, chosen$rows, size)
  }, values$covariate, found$variables)
  dividing <- role_variables(found$models, "by")
  sample$subgroups <- code_subgroups(sample$covariates[dividing], length(sample$arms$labels))
  supplied <- lapply(stats::setNames(nm = intersect(supplied_arguments, names(given))), function(name) {
    about <- list(absent = attr(per_row[[name]], "absent"), read_as = arguments[[name]]$read_as)
    arm_columns(values$argument[[name]], name, sample$arms, about, chosen$row_names)
  })
  c(
    sample, chosen[names(chosen) != "values"],
    list(
      weights = finish_weights(values$argument$weights, chosen$row_names),
      frequency = finish_frequency(values$argument$frequency, chosen$row_names),
      design = sampling_request(sampling, chosen$rows),
      cluster = number_clusters(values$argument$cluster), supplied = supplied, models = found$models,
      formulas = model_formulas(models), size = size
    )
  )
}

# Evaluates each covariate once, however many models have it. Formulas from different environments may mean different
# things by one label; the later one is then renamed, in the terms of its model too. Each model gets its `sources`: its
# evaluated variables and response.
evaluate_covariates <- function(models, columns, responses) {
  variables <- list()
  for (i in seq_along(models)) {
    model <- models[[i]]
    evaluate <- function(expression, label) {
      env <- term_env(model$formula, label)
      if (identical(variables[[label]]$env, env)) variables[[label]] else evaluate_variable(expression, columns, env)
    }
    # A misspelt name in `. - name` would leave the column in the model.
    lapply(Filter(is.name, model$removed), evaluate_variable, columns, environment(model$formula))
    sources <- Map(evaluate, model$variables, names(model$variables))
    check_leakage(sources, model$role, responses)
    for (label in names(sources)) {
      if (is.null(variables[[label]])) {
        variables[[label]] <- sources[[label]]
      } else if (!identical(variables[[label]]$value, sources[[label]]$value)) {
        renamed <- paste0(label, " [", i, "]")
        variables[[renamed]] <- sources[[label]]
        model$terms <- lapply(model$terms, function(term) {
          stats::setNames(term, replace(names(term), names(term) == label, renamed))
        })
      }
    }
    response <- responses[[model$role]]
    model$sources <- c(sources, if (!is.null(response)) stats::setNames(list(response), response$label))
    models[[i]] <- model
  }
  list(models = models, variables = variables)
}

# The terms that update() keeps from a fit have the environments that it remembers, and the others the formula's.
term_env <- function(formula, label) attr(environment(formula), "kept_terms")[[label]] %||% environment(formula)

code_responses <- function(responses, times, treatment_expression, settings) {
  labels <- names(responses)
  for (i in which(vapply(responses, NCOL, 1L) != 1L & c(is.null(times), TRUE))) {
    pel_abort(
      "formula", "The left-hand side ", backtick(labels[i]), " has ", NCOL(responses[[i]]),
      " columns but must have one. Counts of successes are not supported; for times, use Surv()."
    )
  }
  declared <- head_of(treatment_expression) %in% c("factor", "as.factor", "ordered", "as_factor")
  treatment <- code_treatment(responses[[2L]], labels[2L], settings, declared)
  outcome <- times %||% code_outcome(responses[[1L]], labels[1L], settings$family)
  arms <- treatment$arms
  list(
    y = outcome$y, times = times, arm = treatment$arm, arms = arms,
    labels = list(
      outcome = labels[1L], treatment = labels[2L], treated = arms$labels[-arms$reference],
      control = arms$labels[arms$reference], event = outcome$event
    )
  )
}

role_variables <- function(models, role) {
  unique(unlist(lapply(models[model_roles(models) %in% role], function(model) lapply(model$terms, names))))
}

# The formulas by role, cut loose from any function's environment.
model_formulas <- function(models) {
  roles <- factor(model_roles(models), formula_roles)
  split(lapply(models, function(model) detach_formula(model$formula)), roles)
}

detach_formula <- function(formula) {
  environment(formula) <- topenv(environment(formula) %||% globalenv())
  formula
}
