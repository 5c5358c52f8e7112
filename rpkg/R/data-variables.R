# Finding the value of an expression among the columns of the data, as lm() does.

# An evaluated expression, on all rows of the data.
# * `data`, `env`: the columns and the environment in which it was evaluated.
# * `inputs`: what it read from either, by name.
# * `columns`: the names of those that have a value for each row. In d$age that is age, and in
#   cut(age, breaks) it is not breaks.
new_variable <- function(value, expression = NULL, data = NULL, env = NULL, inputs = list(),
                         label = label_of(expression)) {
  by_row <- vapply(inputs, NROW, 1L) == NROW(value)
  named <- union(columns_within(expression), intersect(names(inputs), names(data)))
  list(
    value = value, label = label, expression = expression, data = data, env = env,
    inputs = inputs, columns = setdiff(named, names(inputs)[!by_row])
  )
}

# Evaluates in all of `data`, and then in `env`. Columns reach the expression through `adapt`, and
# only when it asks for them, so none is copied. Returns the `value` or the error, and the `inputs`.
evaluate_in_data <- function(expression, data, env, adapt = settle_input) {
  inputs <- list()
  read <- function(name) {
    check_unique_column(name, data)
    value <- adapt(data[[name]] %||% get(name, env))
    if (!is.function(value)) inputs[[name]] <<- value
    value
  }
  if (is.name(expression) && as.character(expression) %in% names(data)) {
    return(list(value = read(as.character(expression)), inputs = inputs))
  }
  variables <- all.vars(expression)
  outside <- Filter(function(name) exists(name, env), variables)
  mask <- new.env(parent = env)
  watch <- function(name) delayedAssign(name, read(name), assign.env = mask)
  # R warns of a name that the locale cannot spell.
  suppressWarnings(lapply(setdiff(c(names(data), outside), c("", NA, "...")), watch))
  value <- tryCatch(eval(expression, mask), error = function(error) {
    if (inherits(error, "pelate_error")) stop(error) else error
  })
  # Looking for the function scale() reads a column of that name on the way.
  functions <- setdiff(all.names(expression), variables)
  list(value = value, inputs = inputs[setdiff(names(inputs), functions)])
}

check_unique_column <- function(name, data) {
  if (sum(names(data) == name, na.rm = TRUE) < 2L) return(invisible())
  pel_abort(
    "data", "`data` has more than one column named ", backtick(name), ". Rename or remove one."
  )
}

# A variable of a formula.
evaluate_variable <- function(expression, data, env) {
  found <- evaluate_in_data(expression, data, env)
  variable <- new_variable(found$value, expression, data, env, found$inputs)
  failed <- inherits(found$value, "error")
  is_unknown <- any(failed, is.function(found$value), is.null(found$value))
  if (is.name(expression) && is_unknown) refuse_unknown(variable$label, data)
  if (!is.call(expression)) return(variable)
  if (failed) check_names_known(variable)
  check_text_inputs(expression, found$inputs)
  if (!failed && !is_all_missing(found$value)) return(variable)
  new_variable(evaluate_on_complete_rows(variable), expression, data, env, found$inputs)
}

check_names_known <- function(variable) {
  message <- conditionMessage(variable$value)
  for (name in setdiff(all.vars(variable$expression), names(variable$data))) {
    is_blamed <- grepl(paste0("'", name, "'"), message, fixed = TRUE)
    if (is_blamed && !exists(name, variable$env)) refuse_unknown(name, variable$data)
  }
}

refuse_unknown <- function(name, data) {
  if (is.null(data)) {
    pel_abort("data", backtick(name), " is not a variable, and no `data` were given.")
  }
  hint <- suggest(name, names(data))
  # A file with another separator or a title line arrives as one column, or with odd names.
  if (!nzchar(hint) && length(data)) {
    shown <- backtick(substr(encodeString(names(data)), 1L, 50L))
    hint <- paste0(
      " The columns are ", enumerate(shown, 8L), ". If these look wrong, check the separator, ",
      "the header line and the encoding used to read the file."
    )
  }
  pel_abort("data", backtick(name), " is not a column of `data`.", hint)
}

is_all_missing <- function(x) is.null(x) || (is.atomic(x) && anyNA(x) && all(is.na(x)))

# At a missing value poly() stops, and x - mean(x) is missing throughout, where one row should go.
evaluate_on_complete_rows <- function(variable) {
  size <- max(0L, vapply(variable$inputs, NROW, 1L))
  usable <- which(!missing_inputs(variable, size))
  value <- evaluate_on_rows(variable, usable, size)
  if (NROW(value) == length(usable)) take_rows(value, match(seq_len(size), usable)) else value
}

# Whether each of the `size` rows lacks a value that the variable reads.
missing_inputs <- function(variable, size) {
  is_column <- function(input) is.atomic(input) && NROW(input) == size
  columns <- Filter(is_column, lapply(variable$inputs, bare_input))
  Reduce(`|`, lapply(columns, incomplete_rows), logical(size))
}

# The value of an expression when the variable's columns have only these of their `size` rows.
evaluate_on_rows <- function(variable, rows, size, expression = variable$expression) {
  on_rows <- function(code, simplify = bare_input) {
    adapt <- function(input) take_rows(simplify(settle_input(input)), if (NROW(input) == size) rows)
    evaluate_in_data(code, variable$data, variable$env, adapt)$value
  }
  # A date keeps its class, which a comparison needs, unless the expression refuses that.
  value <- on_rows(expression, identity)
  if (inherits(value, "error")) value <- on_rows(expression)
  if (!inherits(value, "error")) return(value)
  # poly(log(x), 2) fails with an obscure message where the fault is a log(0).
  for (part in rev(calls_within(expression))) {
    inner <- suppressWarnings(on_rows(part))
    if (NROW(inner) == length(rows)) check_finite(inner, label_of(part), rows)
  }
  reason <- conditionMessage(value)
  pel_abort("formula", "The term ", backtick(variable$label), " cannot be computed: ", reason, ".")
}

# `weights` or its like as a variable, or NULL. What is not where the argument was written is sought
# where the formula was.
evaluate_argument <- function(written, name, data, formula_env) {
  variable <- if (is_code(written)) {
    evaluate_argument_code(written$expression, name, data, c(written$env, formula_env))
  } else {
    new_variable(written$value, env = formula_env, label = name)
  }
  formula <- column_formula(variable$value, name, names(data), variable$env)
  if (is.null(formula)) return(if (!is.null(variable$value)) variable)
  label <- label_of(right_side(formula))
  if (!label %in% names(data)) {
    return(evaluate_variable(right_side(formula), data, environment(formula)))
  }
  evaluate_argument_code(as.name(label), name, data, list(formula_env))
}

evaluate_argument_code <- function(expression, name, data, envs) {
  # A bare column keeps its class, so that long identifiers stay apart.
  adapt <- if (is.name(expression)) identity else settle_input
  for (env in envs) {
    found <- evaluate_in_data(expression, data, env, adapt)
    if (!inherits(found$value, "error") && !is.function(found$value)) break
  }
  if (inherits(found$value, "error")) {
    reason <- conditionMessage(found$value)
    pel_abort("argument", backtick(name), " cannot be computed: ", reason, ".")
  }
  check_text_inputs(expression, found$inputs)
  new_variable(found$value, expression, data, env, found$inputs)
}
