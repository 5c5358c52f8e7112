# Finding values: the variables of formulas, and the arguments that have one value for each row.

per_row_arguments <- c("subset", "weights", "cluster", "propensity", "predictions")

# The user's data as a plain list of columns, or NULL. No column is copied.
data_columns <- function(data) {
  if (is.null(data)) return(NULL)
  if (is.matrix(data) && !is.null(colnames(data))) data <- as.data.frame(data)
  if (is.environment(data)) data <- as.list(data)
  if (inherits(data, "mids")) {
    pel_abort("argument", "`data` holds several imputed data sets. Use mice::pool(with(data, pelate(y ~ x, t ~ x))).")
  }
  if (!is.list(data) || is.null(names(data))) refuse_argument("data", "a data frame", data)
  columns <- .subset(data, seq_along(names(data)))
  # A header read in the wrong encoding has names that R cannot even print.
  invalid <- !validEnc(names(columns))
  names(columns)[invalid] <- valid_text(names(columns)[invalid])
  columns
}

take_rows <- function(x, rows) {
  if (is.null(rows) || is.null(x)) return(x)
  if (length(dim(x)) == 2L) return(x[rows, , drop = FALSE])
  part <- x[rows]
  # Without haven loaded, subsetting would lose the labels.
  if (inherits(x, "haven_labelled")) attributes(part) <- attributes(x)[names(attributes(x)) != "names"]
  part
}

# The values of the names in an expression, from the data or else from `env`.
find_inputs <- function(expression, data, env) {
  names <- free_names(expression)
  repeated <- Filter(function(name) sum(names(data) == name, na.rm = TRUE) > 1L, names)
  if (length(repeated)) {
    pel_abort("data", "`data` has more than one column named ", backtick(repeated[1L]), ". Rename or remove one.")
  }
  inputs <- lapply(stats::setNames(nm = names), function(name) data[[name]] %||% get0(name, env))
  inputs[!vapply(inputs, function(input) is.null(input) || is.function(input), TRUE)]
}

# Arithmetic on 64-bit integers rounds, and SPSS marks missing values by codes, so both are settled before any use.
settle_input <- function(x) {
  if (inherits(x, "integer64")) {
    need_package("bit64", "columns of class integer64")
    return(suppressWarnings(as.double(x)))
  }
  if (!inherits(x, "haven_labelled_spss")) return(x)
  codes <- unclass(x)
  range <- attr(x, "na_range")
  missing <- codes %in% attr(x, "na_values")
  if (!is.null(range)) missing <- missing | (codes >= range[1L] & codes <= range[2L])
  codes[which(missing)] <- NA
  structure(codes, class = class(x))
}

# Dates, durations and labelled numbers as bare numbers, for functions that refuse their classes.
bare_input <- function(x) {
  if (inherits(x, "POSIXlt")) x <- as.POSIXct(x)
  if (inherits(x, c("Date", "POSIXct", "difftime", "haven_labelled"))) as.vector(unclass(x)) else x
}

incomplete_rows <- function(x) if (length(dim(x)) == 2L) rowSums(is.na(x)) > 0 else is.na(x)

# A variable of a formula: a list of its label, expression, environment, inputs and value.
evaluate_variable <- function(expression, data, env) {
  variable <- list(label = label_of(expression), expression = expression, env = env)
  variable$inputs <- lapply(find_inputs(expression, data, env), settle_input)
  if (is.name(expression)) {
    variable$value <- variable$inputs[[variable$label]] %||% refuse_unknown(variable$label, data)
    return(variable)
  }
  check_text_inputs(expression, variable$inputs)
  variable$value <- tryCatch(eval(expression, variable$inputs, env), error = function(error) {
    unknown <- Filter(Negate(function(name) exists(name, env)), setdiff(free_names(expression), names(data)))
    if (length(unknown)) refuse_unknown(unknown[1L], data)
    NULL
  })
  if (is_all_missing(variable$value)) variable$value <- evaluate_on_complete_rows(variable)
  variable
}

refuse_unknown <- function(name, data) {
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
  variable$inputs <- lapply(variable$inputs, bare_input)
  rows <- max(0L, vapply(variable$inputs, NROW, 1L))
  usable <- which(!missing_inputs(variable, rows))
  value <- evaluate_on_rows(variable, usable, rows)
  if (NROW(value) == length(usable)) take_rows(value, match(seq_len(rows), usable)) else value
}

missing_inputs <- function(variable, rows) {
  by_row <- Filter(function(input) is.atomic(input) && NROW(input) == rows, variable$inputs)
  Reduce(`|`, lapply(by_row, incomplete_rows), logical(rows))
}

evaluate_on_rows <- function(variable, kept, rows) {
  inputs <- lapply(variable$inputs, function(input) if (NROW(input) == rows) take_rows(input, kept) else input)
  tryCatch(eval(variable$expression, inputs, variable$env), error = function(error) {
    # poly(log(x), 2) fails with an obscure message where the fault is a log(0).
    for (part in rev(calls_within(variable$expression))) {
      value <- tryCatch(suppressWarnings(eval(part, inputs, variable$env)), error = function(error) NULL)
      if (NROW(value) == length(kept)) check_finite(value, label_of(part), kept)
    }
    pel_abort("formula", "The term ", backtick(variable$label), " cannot be computed: ", conditionMessage(error), ".")
  })
}

# The `value` of `weights` or its like, and the names of its `inputs` in the data. The data come first, as in lm(); then
# where the user wrote the argument, so that it also works through wrappers; and last the formula's environment.
evaluate_argument <- function(name, expression, data, frames) {
  if (is.null(expression)) return(NULL)
  columns <- data[intersect(free_names(expression), names(data))]
  if (!is.name(expression)) {
    check_text_inputs(expression, columns)
    columns <- lapply(columns, settle_input)
  }
  value <- tryCatch(
    if (length(columns)) eval(expression, columns, written_in(expression, frames)) else get(name, frames$pelate),
    error = identity
  )
  if (inherits(value, "error") || is.function(value)) {
    value <- tryCatch(eval(expression, columns, frames$formula), error = function(error) {
      pel_abort("argument", backtick(name), " cannot be computed: ", conditionMessage(error), ".")
    })
  }
  argument <- if (name == "subset") list(value = value) else resolve_column(value, expression, name, data)
  if (!is.null(argument)) c(argument, list(inputs = names(columns)))
}

# Where the user wrote an argument. If it came through the `...` of wrappers, that is not where pelate() was called,
# and the wrappers' own variables must not be taken for the user's.
written_in <- function(expression, frames) {
  calls <- sys.calls()
  stack <- sys.frames()
  own <- Position(function(frame) identical(frame, frames$pelate), stack)
  has_it <- function(call) any(vapply(as.list(call)[-1L], identical, TRUE, expression))
  writer <- Position(has_it, calls[seq_len(own)], right = TRUE, nomatch = own)
  do.call(parent.frame, list(), envir = stack[[writer]])
}

# `~ site` and "site" both stand for a column. `columns` are those that `.` must leave out.
resolve_column <- function(value, expression, name, data) {
  if (is_string(value)) value <- make_formula(NULL, as.name(value), emptyenv())
  if (inherits(value, "formula")) {
    expression <- value[[length(value)]]
    if (length(value) != 2L || (name == "cluster" && head_of(expression) %in% c("+", "*", ":", "/", "|"))) {
      hint <- if (name == "cluster") " For combinations use ~ interaction(a, b); for nested groups, the outer one."
      refuse_argument(name, "a one-sided formula with one variable", value, hint)
    }
    value <- data[[label_of(expression)]] %||% evaluate_variable(expression, data, environment(value))$value
  }
  parts <- if (head_of(expression) == "cbind") as.list(expression)[-1L] else list(expression)
  columns <- if (name == "cluster") columns_within(expression) else unlist(lapply(parts, column_named))
  if (!is.null(value)) list(value = value, columns = columns)
}
