# What `.` stands for in a formula: the columns that have no other role.

# What one role says about the columns of the data.
# * `taken`: those that `.` leaves out on its account.
# * `doubtful`: those about which the user may think otherwise. `.` includes them if `included`.
# * `spare`: how many of those the formula need not name for the doubt to be settled.
new_claim <- function(role, taken, doubtful = character(), included = FALSE, spare = 0L) {
  list(role = role, taken = taken, doubtful = doubtful, included = included, spare = spare)
}

# The names that `.` stands for, or NULL if no formula has one or there are no data.
dot_names <- function(formulas, dataset, responses, by_row) {
  dotted <- Filter(has_dot, join_lists(formulas))
  columns <- dataset$columns
  if (!length(dotted) || is.null(columns)) return(NULL)
  claims <- c(
    map_named(responses, response_claim, columns),
    map_named(column_arguments(by_row), argument_claim, columns)
  )
  unclaimed <- columns[!names(columns) %in% taken_by(claims)]
  claims <- c(claims, design_claims(dataset$survey, unclaimed))
  for (claim in claims) warn_about_claim(claim, taken_by(claims), dotted)
  setdiff(names(columns), taken_by(claims))
}

taken_by <- function(claims) unlist(lapply(claims, `[[`, "taken"))

# Of a change score, after - before, one column is the outcome and the other may be a confounder.
response_claim <- function(response, role, columns) {
  drawn_on <- intersect(response$variable$columns, names(columns))
  if (!length(drawn_on)) return(new_claim(role, copies_of(response$variable, columns)))
  spare <- length(response$own_columns)
  # The column that could be a confounder comes last, for the message to name.
  drawn_on <- drawn_on[order(!drawn_on %in% unlist(response$own_columns))]
  new_claim(role, drawn_on, doubtful = if (length(drawn_on) > spare) drawn_on, spare = spare)
}

argument_claim <- function(variable, role, columns) {
  drawn_on <- intersect(variable$columns, names(columns))
  if (role %in% c("cluster", "folds") && length(drawn_on)) {
    obvious <- length(drawn_on) == 1L && determines(variable$value, columns[[drawn_on]])
    return(new_claim(role, drawn_on, doubtful = if (!obvious) drawn_on))
  }
  copies <- copies_of(variable, columns)
  if (!length(drawn_on)) return(new_claim(role, copies))
  new_claim(role, intersect(drawn_on, copies), setdiff(drawn_on, copies), included = TRUE)
}

# The columns that hold a variable's values, or those of one of its columns.
copies_of <- function(variable, columns) {
  value <- variable$value
  parts <- c(list(value), if (length(dim(value)) == 2L) as.data.frame(value))
  names(Filter(function(column) any(vapply(parts, same_values, NA, column)), columns))
}

# A formula that adds or removes a column by name has settled the doubt about it.
warn_about_claim <- function(claim, taken, formulas) {
  doubtful <- if (claim$included) setdiff(claim$doubtful, taken) else claim$doubtful
  leaves_doubt <- function(formula) sum(!doubtful %in% all.vars(right_side(formula))) > claim$spare
  if (!any(vapply(formulas, leaves_doubt, NA))) return(invisible())
  verb <- if (claim$included) "includes" else "leaves out"
  remedy <- if (claim$included) "leave it out, write as in . - " else
    "put a confounder back, write as in . + "
  pel_warn(
    "dot", "In the formulas `.` ", verb, " ", enumerate(backtick(doubtful)), ", from which ",
    backtick(claim$role), " is computed. To ", remedy, doubtful[length(doubtful)], "."
  )
}

dot_terms <- function(names) {
  if (is.null(names)) {
    pel_abort("formula", "A formula with `.` needs `data`. Give it, or name the covariates.")
  }
  # Reading a formula takes time in the square of its terms, so very wide data are refused first.
  if (length(names) > engine_info()$max_columns) {
    size <- list(rows = 1, columns = length(names), model_columns = 0, models = 1)
    engine_call("check_size", size)
  }
  if (anyNA(names) || !all(nzchar(names))) {
    pel_abort(
      "data", "`data` has a column without a name, which `.` cannot use. Name it or remove it."
    )
  }
  if (length(names)) sum_of_terms(lapply(names, as.name)) else 1
}
