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

# A column as a factor, or as numbers or logical values in a vector or a matrix.
plain_column <- function(value, label, size) {
  if (inherits(value, "POSIXlt")) value <- as.POSIXct(value)
  if (is.data.frame(value)) value <- as.matrix(list2DF(lapply(value, settle_input)))
  if (!typeof(value) %in% c("double", "integer", "logical", "character") || length(dim(value)) > 2L) {
    pel_abort("data", backtick(label), " must hold numbers, text or a factor, but it is of type ", typeof(value), ".")
  }
  if (NROW(value) != size) {
    pel_abort(
      "data", backtick(label), " has ", count_of(NROW(value), "value"), " but the data have ", count_of(size, "row"),
      ". It needs one for each row, before any are dropped."
    )
  }
  if (!is_text(value)) return(settle_input(value))
  if (NCOL(value) > 1L) pel_abort("data", backtick(label), " has several columns of text. Convert them to numbers.")
  tidy_factor(apply_text_labels(value))
}

# haven can label text as well as numbers.
apply_text_labels <- function(x) {
  if (is.factor(x)) return(x)
  labels <- attr(x, "labels")
  x <- as.vector(unclass(settle_input(x)))
  position <- match(x, labels)
  if (is.null(labels)) x else ifelse(is.na(position), x, names(labels)[position])
}

plain_variable <- function(variable, size) plain_column(variable$value, variable$label, size)

plain_argument <- function(value, name, size) {
  if (name == "cluster" && inherits(value, "integer64")) {
    need_package("bit64", "columns of class integer64")
    value <- as.character(value) # long identifiers do not fit in a double
  }
  wanted <- if (name == "predictions") 2L else 1L
  if (is.function(value) || NCOL(value) != wanted) {
    shape <- if (wanted == 2L) "two columns, as in cbind(treated, control)" else "one value for each row"
    refuse_argument(name, shape, value)
  }
  plain_column(value, name, size)
}

choose_rows <- function(values, variables, rows, all_names, na_action) {
  if (identical(rows, integer())) {
    pel_abort("data", "`subset` keeps 0 of the ", count_of(length(all_names), "row"), ". Check its condition.")
  }
  lapply(variables, check_defined, rows, take_rows(all_names, rows))
  values <- lapply(values, take_rows, rows)
  missing <- drop_missing(values, na_action, take_rows(all_names, rows))
  values <- lapply(values, take_rows, missing$kept)
  row_names <- take_rows(take_rows(all_names, rows), missing$kept)
  rows <- rows %||% seq_along(all_names)
  Map(check_finite, values, names(values), list(row_names))
  list(
    values = values, rows = take_rows(rows, missing$kept), row_names = row_names, na_action = missing$na_action,
    missing_rows = rows[as.integer(missing$na_action)], missing_values = missing$counts
  )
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

finish_covariate <- function(value, variable, rows, size) {
  label <- variable$label
  as_it_came <- !is.null(column_named(variable$expression))
  if (is.factor(value)) {
    value <- drop_unused_levels(value)
    check_categories(value, label, if (!as_it_came) "declared" else if (is.factor(variable$value)) "factor" else "character")
    return(value)
  }
  # Knots and the like come from the rows analysed, as if the others had never been there.
  if (inherits(variable$value, c("basis", "poly")) && !as_it_came && length(rows) != size) {
    variable$inputs <- lapply(variable$inputs, bare_input)
    return(evaluate_on_rows(variable, rows, size))
  }
  if (as_it_came) check_numeric_covariate(value, label)
  value
}

check_numeric_covariate <- function(value, label) {
  if (is.matrix(value)) return(invisible())
  check_not_identifier(unclass(value), label)
  labels <- attr(value, "labels")
  if (length(labels) > 2L && all(unclass(value) %in% labels) && sum(labels %in% unclass(value)) > 2L) {
    pel_inform(
      "labelled", backtick(label), " has labelled codes, such as ", quoted(names(labels)[1L]),
      ", and is used as a number. If they are categories, wrap it in factor() in the formula."
    )
  }
}

finish_arguments <- function(values, row_names) {
  numbers <- function(name, valid, wanted) {
    value <- values[[name]]
    if (is.null(value)) return(NULL)
    if (is.factor(value)) refuse_argument(name, "numbers", levels(value)[1L], " It holds text; convert it.")
    value <- as.double(unclass(value))
    wrong <- which(!valid(value))
    if (length(wrong)) refuse_argument(name, wanted, value[wrong[1L]], paste0(" See ", name_rows(row_names[wrong]), "."))
    value
  }
  cluster <- as.vector(unclass(values$cluster))
  list(
    weights = numbers("weights", function(x) x >= 0, "0 or more"),
    propensity = numbers("propensity", function(x) x >= 0 & x <= 1, "probabilities of treatment, between 0 and 1"),
    predictions = order_predictions(values$predictions),
    cluster = if (!is.null(cluster)) match(cluster, unique(cluster))
  )
}

# Treated first, unless the columns' names say that it is the other way round.
order_predictions <- function(predictions) {
  if (is.null(predictions)) return(NULL)
  order <- if (identical(tolower(colnames(predictions)), rev(arm_names))) 2:1 else 1:2
  list(treated = as.double(predictions[, order[1L]]), control = as.double(predictions[, order[2L]]))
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
