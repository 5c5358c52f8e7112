# What a fit remembers of its call, so that update() works after the data are gone. It keeps the values that were
# used, and never an environment, which would bring along everything else in it.

# `sources` are the evaluated variables of all formulas.
remember_inputs <- function(sources, data, arguments, given) {
  columns <- data_columns(data)
  used <- unique(unlist(lapply(sources, function(source) names(source$inputs))))
  kept <- columns[intersect(c(used, unlist(lapply(arguments, `[`, c("columns", "inputs")))), names(columns))]
  if (inherits(data, "data.table")) kept <- lapply(kept, function(column) take_rows(column, seq_len(NROW(column))))
  if (is.data.frame(data)) kept <- structure(kept, class = "data.frame", row.names = .row_names_info(data, 0L))
  others <- lapply(unname(sources), function(source) {
    c(source$inputs[setdiff(names(source$inputs), names(columns))], own_functions(source$expression, source$env))
  })
  others <- c(list(), unlist(others, recursive = FALSE))
  list(
    data = kept,
    variables = Filter(Negate(holds_environment), others[!duplicated(names(others))]),
    arguments = c(lapply(arguments, `[[`, "value"), given)
  )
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
  lapply(functions, function(f) {
    top <- topenv(environment(f))
    needed <- setdiff(all.names(body(f)), names(formals(f)))
    seen_from <- function(env) mget(needed, env, ifnotfound = list(NULL), inherits = TRUE)
    if (identical(seen_from(environment(f)), seen_from(top))) environment(f) <- top
    utils::removeSource(f)
  })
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
