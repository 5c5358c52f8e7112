# Finding values: the variables of formulas, and the arguments that have one value for each row.

per_row_arguments <- c("subset", "weights", "cluster", "propensity", "predictions", "frequency")

# Evaluates as lm() does: in all of `data`, and then in `env`. Columns reach the expression through `adapt`, and only
# when it asks for them, so none is copied. Returns the `value` or the error, and the `inputs` that were read.
evaluate_in_data <- function(expression, data, env, adapt = settle_input) {
  inputs <- list()
  read <- function(name) {
    if (sum(names(data) == name, na.rm = TRUE) > 1L) {
      pel_abort("data", "`data` has more than one column named ", backtick(name), ". Rename or remove one.")
    }
    value <- adapt(data[[name]] %||% get(name, env))
    if (!is.function(value)) inputs[[name]] <<- value
    value
  }
  mask <- new.env(parent = env)
  variables <- all.vars(expression)
  columns <- if (is.name(expression) && variables %in% names(data)) variables else names(data)
  watched <- setdiff(c(columns, Filter(function(name) exists(name, env), variables)), c("", NA, "..."))
  # R warns of a name that the locale cannot spell.
  suppressWarnings(lapply(watched, function(name) delayedAssign(name, read(name), assign.env = mask)))
  value <- tryCatch(eval(expression, mask), error = function(error) {
    if (inherits(error, "pelate_error")) stop(error) else error
  })
  # Looking for the function scale() reads a column of that name on the way.
  list(value = value, inputs = inputs[setdiff(names(inputs), setdiff(all.names(expression), variables))])
}

# A variable of a formula: its label, expression, env, data, value, inputs, and the columns that it draws on.
evaluate_variable <- function(expression, data, env) {
  variable <- c(
    list(label = label_of(expression), expression = expression, env = env, data = data),
    evaluate_in_data(expression, data, env)
  )
  failed <- inherits(variable$value, "error")
  if (failed || (is.name(expression) && (is.function(variable$value) || is.null(variable$value)))) {
    refuse_unknown(variable)
  }
  if (is.call(expression)) {
    check_text_inputs(expression, variable$inputs)
    if (failed || is_all_missing(variable$value)) variable$value <- evaluate_on_complete_rows(variable)
  }
  c(variable, list(columns = columns_read(variable)))
}

# In d$age that is age, and in cut(age, breaks) it is not breaks.
columns_read <- function(variable) {
  by_row <- vapply(variable$inputs, NROW, 1L) == NROW(variable$value)
  read <- intersect(names(variable$inputs), names(variable$data))
  setdiff(union(columns_within(variable$expression), read), names(variable$inputs)[!by_row])
}

refuse_unknown <- function(variable) {
  data <- variable$data
  name <- if (is.name(variable$expression)) variable$label else Find(function(name) {
    !exists(name, variable$env) && grepl(paste0("'", name, "'"), conditionMessage(variable$value), fixed = TRUE)
  }, setdiff(all.vars(variable$expression), names(data)))
  if (is.null(name)) return(invisible())
  # A file with another separator or a title line arrives as one column, or as columns named after the title.
  hint <- suggest(name, names(data))
  if (!nzchar(hint) && length(data)) {
    hint <- paste0(
      " The columns are ", enumerate(backtick(substr(encodeString(names(data)), 1L, 50L)), 8L),
      ". If these look wrong, check the separator, the header line and the encoding used to read the file."
    )
  }
  where <- if (is.null(data)) " is not a variable, and no `data` were given." else " is not a column of `data`."
  pel_abort("data", backtick(name), where, hint)
}

is_all_missing <- function(x) is.null(x) || (is.atomic(x) && anyNA(x) && all(is.na(x)))

# At a missing value poly() stops, and x - mean(x) is missing throughout, where one row should be dropped.
evaluate_on_complete_rows <- function(variable) {
  rows <- max(0L, vapply(variable$inputs, NROW, 1L))
  usable <- which(!missing_inputs(variable, rows))
  value <- evaluate_on_rows(variable, usable, rows)
  if (NROW(value) == length(usable)) take_rows(value, match(seq_len(rows), usable)) else value
}

missing_inputs <- function(variable, rows) {
  by_row <- Filter(function(input) is.atomic(input) && NROW(input) == rows, lapply(variable$inputs, bare_input))
  Reduce(`|`, lapply(by_row, incomplete_rows), logical(rows))
}

evaluate_on_rows <- function(variable, kept, rows) {
  adapt <- function(input) take_rows(bare_input(settle_input(input)), if (NROW(input) == rows) kept)
  on_rows <- function(expression) evaluate_in_data(expression, variable$data, variable$env, adapt)$value
  value <- on_rows(variable$expression)
  if (!inherits(value, "error")) return(value)
  # poly(log(x), 2) fails with an obscure message where the fault is a log(0).
  for (part in rev(calls_within(variable$expression))) {
    inner <- suppressWarnings(on_rows(part))
    if (NROW(inner) == length(kept)) check_finite(inner, label_of(part), kept)
  }
  pel_abort("formula", "The term ", backtick(variable$label), " cannot be computed: ", conditionMessage(value), ".")
}

# An argument with the place where it was written. rlang would take a formula from do.call() for code to be run.
as_written_in <- function(expression, quosure) {
  if (is.null(expression)) return(list(expression = NULL, env = NULL))
  if (inherits(expression, "formula") && !rlang::is_quosure(expression)) return(list(expression = expression))
  env <- rlang::quo_get_env(quosure)
  list(expression = rlang::quo_get_expr(quosure), env = if (!identical(env, emptyenv())) env)
}

# `weights` or its like, as a variable; or NULL. What is not where it was written is sought in the formula's `env`.
evaluate_argument <- function(name, written, data, env) {
  found <- argument_value(name, written, data, env)
  # update() hands over an argument together with its place, and with the arms that supplied columns belong to.
  if (inherits(found$value, "pelate_written")) {
    argument <- evaluate_argument(name, found$value, data, env)
    return(if (!is.null(argument)) c(argument, list(read_as = found$value$read_as)))
  }
  formula <- if (name != "subset") column_formula(found$value, name, data, found$env)
  if (is.null(formula)) return(if (!is.null(found$value)) c(found, list(columns = columns_read(found))))
  if (!label_of(formula[[2L]]) %in% names(data)) return(evaluate_variable(formula[[2L]], data, environment(formula)))
  evaluate_argument(name, list(expression = as.name(label_of(formula[[2L]])), env = env), data, env)
}

argument_value <- function(name, written, data, formula_env) {
  expression <- written$expression
  if (is.null(written$env)) return(list(value = expression, env = formula_env))
  for (env in c(written$env, formula_env)) {
    # A bare column keeps its class, so that long identifiers stay apart.
    found <- evaluate_in_data(expression, data, env, if (is.name(expression)) identity else settle_input)
    if (!inherits(found$value, "error") && !is.function(found$value)) break
  }
  if (inherits(found$value, "error")) {
    pel_abort("argument", backtick(name), " cannot be computed: ", conditionMessage(found$value), ".")
  }
  check_text_inputs(expression, found$inputs)
  c(found, list(expression = expression, env = env, data = data))
}
