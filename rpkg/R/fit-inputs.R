# What a fit remembers of its call, so that update() works after the data are gone. It keeps the values that were
# used, and never an environment, which would bring along everything else in it.

# Returns the `data` columns that were read; the `arguments` by value; and `scopes`, which say for each term of each
# formula, and for each argument that was computed from the data, what it read from elsewhere.
remember_inputs <- function(sample, data, arguments, given) {
  columns <- data_columns(data)
  arguments <- Filter(Negate(is.null), arguments)
  sources <- c(unlist(lapply(sample$models, `[[`, "sources"), recursive = FALSE), arguments)
  used <- unlist(lapply(unname(sources), function(source) c(names(source$inputs), source$columns)))
  kept <- columns[intersect(used, names(columns))]
  if (inherits(data, "data.table")) kept <- lapply(kept, function(column) take_rows(column, seq_len(NROW(column))))
  if (is.data.frame(data)) kept <- structure(kept, class = "data.frame", row.names = .row_names_info(data, 0L))
  attr(kept, "sampling") <- attr(data, "sampling", TRUE)
  scope <- function(source) {
    outside <- source$inputs[setdiff(names(source$inputs), names(columns))]
    Filter(Negate(holds_environment), c(list(), outside, own_functions(source$expression, source$env)))
  }
  of_terms <- lapply(sample$models, function(model) Filter(length, lapply(model$sources, scope)))
  from_data <- Filter(function(argument) any(names(argument$inputs) %in% names(columns)), arguments)
  list(
    data = kept, size = sample$size, arguments = c(lapply(arguments, `[[`, "value"), given),
    read_as = lapply(sample$supplied, `[[`, "read_as"),
    scopes = c(
      split(of_terms, model_roles(sample$models)),
      lapply(from_data, function(argument) list(expression = argument$expression, values = scope(argument)))
    )
  )
}

# What each term of a fit's formulas read from outside the data, by the term's label.
term_scopes <- function(fit) {
  unlist(unname(unlist(unname(fit$inputs$scopes[names(fit$formulas)]), recursive = FALSE)), recursive = FALSE)
}

holds_environment <- function(x) {
  if (is.list(x)) return(any(vapply(unclass(x), holds_environment, TRUE)))
  env <- if (is.environment(x)) x else environment(x %||% 0)
  !is.null(env) && !identical(env, topenv(env))
}

# The user's functions that an expression calls, if they need nothing from where they were made.
own_functions <- function(expression, env) {
  if (!is.call(expression)) return(list())
  functions <- mget(unique(all.names(expression)), env, "function", list(NULL), inherits = TRUE)
  functions <- Filter(function(f) !is.null(f) && !is.primitive(f) && !isNamespace(environment(f)), functions)
  lapply(functions, detach_function)
}

# Cuts a function loose from the frame that made it, if it needs nothing from there.
detach_function <- function(f) {
  if (is.primitive(f) || isNamespace(environment(f))) return(f)
  top <- topenv(environment(f))
  needed <- setdiff(all.names(body(f)), names(formals(f)))
  seen_from <- function(env) mget(as.character(needed), env, ifnotfound = list(NULL), inherits = TRUE)
  if (identical(seen_from(environment(f)), seen_from(top))) environment(f) <- top
  utils::removeSource(f)
}

# match.call() has ..1 and so on for arguments that came through a wrapper's dots.
as_written <- function(call, frame) {
  call[-1L] <- lapply(names(call)[-1L], function(name) do.call(substitute, list(as.name(name), frame)))
  call
}

# do.call() puts values where a call has expressions. Large ones give way to a name that update() will not find.
plain_call <- function(call) {
  call[-1L] <- Map(plain_expression, as.list(call)[-1L], names(call)[-1L])
  if (!is.language(call[[1L]])) call[[1L]] <- quote(pelate)
  call
}

plain_expression <- function(value, name) {
  if (inherits(value, "formula")) return(as.call(as.list(value)))
  if (is.language(value) || is.null(value) || (is.atomic(value) && length(value) <= 2L)) return(value)
  if (is_formula_list(value)) return(as.call(c(quote(list), lapply(value, plain_expression))))
  placeholder(name)
}

placeholder <- function(name) as.name(paste0("<", name, ">"))

is_formula_list <- function(value) is.list(value) && !is.object(value) && all(vapply(value, inherits, TRUE, "formula"))
