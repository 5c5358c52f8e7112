# No formula may have the outcome or the treatment among its covariates. This file looks at the
# columns that a term draws on; role-covariate.R looks for copies of the outcome by their values.

check_leakage <- function(variables, role, responses) {
  # Being missing may depend on the arm, and a curve may be that of a dose.
  for (name in if (role %in% c("dropout", "curve")) "outcome" else names(responses)) {
    for (own in responses[[name]]$own_columns) {
      holding <- Filter(function(variable) any(variable$columns %in% own), variables)
      if (!hold_all(holding, own)) next
      holding <- Filter(function(variable) !is_lag(variable, own), holding)
      if (hold_all(holding, own)) refuse_leak(vapply(holding, `[[`, "", "label"), name, role)
    }
  }
}

hold_all <- function(variables, columns) {
  length(columns) > 0L && all(columns %in% unlist(lapply(variables, `[[`, "columns")))
}

# Whether a term takes the columns from other rows only, as a lag does. A function of a lag, such
# as a spline, may mix the rows again, so it is enough that every use of them lies within a lag.
is_lag <- function(variable, columns, expression = variable$expression) {
  if (!is.call(expression) || !is.null(column_named(expression))) return(FALSE)
  uses <- Filter(function(part) any(columns_within(part) %in% columns), as.list(expression)[-1L])
  lagged <- vapply(uses, function(part) is_lag(variable, columns, part), NA)
  (length(uses) > 0L && all(lagged)) || shifts_rows(expression, variable, columns)
}

# Computes the expression with one row changed, for a few rows. That must change other rows, and
# never the row itself.
shifts_rows <- function(expression, variable, columns) {
  old <- value_with_row_changed(integer(), expression, variable, columns)
  if (is.null(old)) return(FALSE)
  rows <- unique(round(seq(1, nrow(old), length.out = 12L)))
  changed <- lapply(rows, function(row) {
    new <- value_with_row_changed(row, expression, variable, columns)
    if (is.null(new) || ncol(new) != ncol(old)) return(row)
    which(rowSums(is.na(old) != is.na(new) | old != new, na.rm = TRUE) > 0)
  })
  any(lengths(changed) > 0L) && !any(mapply(`%in%`, rows, changed))
}

# The value as a matrix, or NULL if it does not have a row for each row of the data.
value_with_row_changed <- function(row, expression, variable, columns) {
  adapt <- function(input) {
    input <- settle_input(input)
    if (is.data.frame(input)) return(replace(input, columns, lapply(input[columns], disturb, row)))
    is_own <- any(vapply(variable$inputs[columns], identical, NA, input))
    if (is_own) disturb(input, row) else input
  }
  value <- suppressWarnings(evaluate_in_data(expression, variable$data, variable$env, adapt)$value)
  if (is.atomic(value) && NROW(value) == NROW(variable$value)) as.matrix(value)
}

# Gives a row the value furthest from its own.
disturb <- function(column, row) {
  order <- xtfrm(column)
  if (length(row) && !is.na(order[row])) column[row] <- column[which.max(abs(order - order[row]))]
  column
}

# `how` says why the terms count as the response, where their names do not show it.
refuse_leak <- function(terms, response, role, how = NULL, codes = "formula") {
  reason <- switch(
    paste(response, role),
    "outcome treatment" = "the propensity model may use only what was known before treatment",
    "treatment outcome" = paste(
      "outcome models are fitted in each arm, so they already allow for it and its interactions"
    ),
    "covariates must be known before treatment"
  )
  pel_abort(
    codes, "The ", backtick(role), " formula has the ", response, " among its covariates, in ",
    enumerate(backtick(terms)), how, ". Remove it: ", reason, "."
  )
}
