# Capturing arguments as the user wrote them, before anything is known of the data.

# One argument. It is either code, with the `env` that it was written in, or a `value`.
# * `expression`: what the fit's call shows.
# * `read_as`, `scope`: what an earlier fit knew of it, when update() hands it on. They are the
#   arms that its columns belong to, and the values that it read from outside the data.
new_written <- function(expression, env = NULL, value = NULL, read_as = NULL, scope = NULL) {
  list(expression = expression, env = env, value = value, read_as = read_as, scope = scope)
}

is_code <- function(written) !is.null(written$env)

written_value <- function(written) {
  if (is_code(written)) eval(written$expression, written$env) else written$value
}

# Only what may name a column is kept as code. A formula brings its own environment.
may_name_columns <- function(name, expression) {
  may_be_code <- name %in% formula_roles || name %in% row_arguments
  may_be_code && is.language(expression) && head_of(expression) != "~"
}

# The named arguments of the function whose `frame` this is. `call` is its match.call(), and
# `caller` is its parent.frame().
capture_formals <- function(call, frame, caller, wanted = names(argument_table)) {
  is_given <- function(name) !do.call(missing, list(as.name(name)), envir = frame)
  given <- Filter(is_given, intersect(names(call), wanted))
  lapply(stats::setNames(nm = given), capture_formal, call, frame, caller)
}

# `as` is the argument of pelate() that it stands for.
capture_formal <- function(name, call, frame, caller, as = name) {
  expression <- do.call(substitute, list(as.name(name), frame))
  env <- if (may_name_columns(as, expression)) written_in(name, call[[name]], frame, caller)
  new_written(expression, env, value = if (is.null(env)) get(name, frame))
}

# An argument that came through a wrapper's dots, which match.call() shows as ..1 and so on, was
# not written by the caller. Only then is rlang needed, which spares a new process its loading.
written_in <- function(name, matched, frame, caller) {
  forwarded <- is.name(matched) && startsWith(as.character(matched), "..")
  if (!forwarded) return(caller)
  quosure_env(eval(as.call(list(rlang::enquo0, as.name(name))), frame))
}

# NULL for a constant, and for an argument that has been evaluated already.
quosure_env <- function(quosure) {
  env <- rlang::quo_get_env(quosure)
  if (!identical(env, emptyenv())) env
}

# The arguments in `...`, matched to those of pelate() as R would match them. `.taken` are the
# names that the calling function has as its own.
capture_dots <- function(..., .taken = character()) {
  expressions <- as.list(substitute(list(...)))[-1L]
  envs <- lapply(rlang::enquos0(...), quosure_env)
  positions <- match_to_pelate(expressions, .taken)
  map_named(positions, function(position, name) {
    expression <- expressions[[position]]
    env <- if (may_name_columns(name, expression)) envs[[position]]
    new_written(expression, env, value = if (is.null(env)) ...elt(position))
  })
}

# For each argument of pelate() that is among the expressions, its position there.
match_to_pelate <- function(expressions, taken) {
  positions <- stats::setNames(as.list(seq_along(expressions)), names(expressions))
  placeholders <- stats::setNames(as.list(integer(length(taken))), taken)
  numbered_call <- as.call(c(quote(pelate), placeholders, positions))
  matched <- as.list(match.call(pelate, numbered_call, expand.dots = FALSE))[-1L]
  unknown <- unlist(matched[["..."]])
  check_no_dots(as.call(c(quote(list), expressions[unknown])), "pelate()", names(argument_table))
  matched[setdiff(names(matched), taken)]
}

# Where the arguments in `...` were written. Under lapply() that is not the calling frame.
dots_env <- function(...) Find(Negate(is.null), lapply(rlang::enquos0(...), quosure_env))

# The call that a fit shows. do.call() puts values where a call has expressions, and large ones
# give way to a name that update() will not find.
plain_call <- function(head, expressions) {
  arguments <- map_named(expressions, plain_expression)
  as.call(c(if (is.language(head)) head else quote(pelate), arguments))
}

plain_expression <- function(value, name) {
  if (inherits(value, "formula")) return(as.call(as.list(value)))
  if (is.language(value) || is.null(value)) return(value)
  if (is.atomic(value) && length(value) <= 2L) return(value)
  if (is_formula_list(value)) return(as.call(c(quote(list), lapply(value, plain_expression))))
  as.name(paste0("<", name, ">"))
}

expressions_of <- function(written) lapply(written, `[[`, "expression")
