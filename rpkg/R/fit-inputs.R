# What a fit remembers of its call, so that update() works after the data are gone. It keeps the
# values that were used, and never an environment, which would bring along everything else in it.

# * `data`: the columns that were read, of `size` rows; and their survey `design`.
# * `arguments`: the settings that were given, and the arguments with a value for each row.
# * `read_as`: for supplied values, the arm of each column.
# * `scopes`: what was read from outside the data. For a formula's role it has a list for each
#   formula, by term. For an argument computed from the data it has its `expression` and `values`.
new_inputs <- function(data, design, size, arguments, read_as, scopes) {
  list(
    data = data, design = design, size = size, arguments = arguments, read_as = read_as,
    scopes = scopes
  )
}

remember_inputs <- function(arguments, variables, sample, settings) {
  columns <- arguments$dataset$columns
  given <- pick(settings$given, remembered_settings)
  of_terms <- lapply(variables$models, function(model) {
    Filter(length, lapply(model$sources, outside_values, columns))
  })
  of_arguments <- map_named(variables$by_row, function(variable, name) {
    arguments$by_row[[name]]$scope %||% argument_scope(variable, columns)
  })
  new_inputs(
    data = remembered_columns(arguments$dataset, columns_used(variables)),
    design = arguments$dataset$design,
    size = sample$rows$size,
    arguments = c(lapply(variables$by_row, `[[`, "value"), lapply(given, detach_functions)),
    read_as = lapply(sample$supplied, `[[`, "read_as"),
    scopes = c(split(of_terms, model_roles(variables$models)), without_nulls(of_arguments))
  )
}

remembered_columns <- function(dataset, names) {
  columns <- pick(dataset$columns, names)
  if (dataset$changes_in_place) {
    columns <- lapply(columns, function(column) take_rows(column, seq_len(NROW(column))))
  }
  if (is.null(dataset$row_names)) return(columns)
  structure(columns, class = "data.frame", row.names = dataset$row_names)
}

argument_scope <- function(variable, columns) {
  if (!any(names(variable$inputs) %in% names(columns))) return(NULL)
  list(expression = variable$expression, values = outside_values(variable, columns))
}

outside_values <- function(variable, columns) {
  values <- variable$inputs[setdiff(names(variable$inputs), names(columns))]
  functions <- own_functions(variable$expression, variable$env)
  Filter(Negate(holds_environment), c(list(), values, functions))
}

# What each term of a fit's formulas read from outside the data, by the term's label.
term_scopes <- function(fit) join_lists(join_lists(pick(fit$inputs$scopes, formula_roles)))

holds_environment <- function(x) {
  if (is.list(x)) return(any(vapply(unclass(x), holds_environment, NA)))
  env <- if (is.environment(x)) x else environment(x %||% 0)
  !is.null(env) && !identical(env, topenv(env))
}

# The user's own functions that an expression calls.
own_functions <- function(expression, env) {
  if (!is.call(expression)) return(list())
  functions <- mget(unique(all.names(expression)), env, "function", list(NULL), inherits = TRUE)
  lapply(Filter(is_own_function, functions), detach_function)
}

is_own_function <- function(f) is.function(f) && !is.primitive(f) && !isNamespace(environment(f))

detach_functions <- function(value) {
  if (is_plain_list(value)) return(lapply(value, detach_functions))
  if (is_own_function(value)) detach_function(value) else value
}

# Cuts a function loose from the frame that made it, if it needs nothing from there.
detach_function <- function(f) {
  top <- topenv(environment(f))
  needed <- as.character(setdiff(all.names(body(f)), names(formals(f))))
  seen_from <- function(env) mget(needed, env, ifnotfound = list(NULL), inherits = TRUE)
  if (identical(seen_from(environment(f)), seen_from(top))) environment(f) <- top
  utils::removeSource(f)
}
