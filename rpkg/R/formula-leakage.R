# No model may hold the outcome or the treatment.

# A change score such as I(after - before) may be adjusted for one of its parts, so a response counts as held only when
# all its columns are. Of a time and its status, either will do.
check_leakage <- function(variables, role, responses) {
  for (name in if (role == "dropout") "outcome" else names(responses)) {
    own <- responses[[name]]$columns
    holding <- Filter(function(variable) any(variable$columns %in% own), variables)
    enough <- if (is.null(responses[[name]]$event)) all else any
    holds_all <- function() length(own) && enough(own %in% unlist(lapply(holding, `[[`, "columns")))
    if (holds_all()) holding <- Filter(function(variable) !is_lag(variable, own), holding)
    if (holds_all()) refuse_leak(vapply(holding, `[[`, "", "label"), name, role)
  }
}

# Whether a term takes the columns from other rows only, as a lag does. A function of a lag, such as a spline, may mix
# the rows again, so it is enough that every use of the columns lies within a lag.
is_lag <- function(variable, columns, expression = variable$expression) {
  if (!is.call(expression) || !is.null(column_named(expression))) return(FALSE)
  uses <- Filter(function(part) any(columns_within(part) %in% columns), as.list(expression)[-1L])
  within_lags <- length(uses) > 0L && all(vapply(uses, function(part) is_lag(variable, columns, part), NA))
  within_lags || shifts_rows(expression, variable, columns)
}

# Computes the expression with one row changed, for a few rows. That must change other rows, and never the row itself.
shifts_rows <- function(expression, variable, columns) {
  size <- NROW(variable$value)
  with_row_changed <- function(row) {
    value <- suppressWarnings(evaluate_in_data(expression, variable$data, variable$env, function(input) {
      input <- settle_input(input)
      if (is.data.frame(input)) return(replace(input, columns, lapply(input[columns], disturb, row)))
      if (any(vapply(variable$inputs[columns], identical, NA, input))) disturb(input, row) else input
    })$value)
    if (is.atomic(value) && NROW(value) == size) as.matrix(value)
  }
  old <- with_row_changed(integer())
  rows <- unique(round(seq(1, size, length.out = 12L)))
  changed <- lapply(rows, function(row) {
    new <- if (!is.null(old)) with_row_changed(row)
    if (is.null(new) || ncol(new) != ncol(old)) return(row)
    which(rowSums(is.na(old) != is.na(new) | old != new, na.rm = TRUE) > 0)
  })
  any(lengths(changed) > 0L) && !any(mapply(`%in%`, rows, changed))
}

# Gives a row the value furthest from its own.
disturb <- function(column, row) {
  order <- xtfrm(column)
  if (length(row) && !is.na(order[row])) column[row] <- column[which.max(abs(order - order[row]))]
  column
}

refuse_leak <- function(terms, response, role) {
  reason <- switch(
    paste(response, role),
    "outcome treatment" = "the propensity model may use only what was known before treatment",
    "treatment outcome" = "outcome models are fitted in each arm, so they already allow for it and its interactions",
    "covariates must be known before treatment"
  )
  pel_abort(
    "formula", "The ", backtick(role), " formula has the ", response, " among its covariates, in ",
    enumerate(backtick(terms)), ". Remove it: ", reason, "."
  )
}

# Whether x is y in other units. The first rows settle it for nearly every column.
is_rescaled_copy <- function(x, y) {
  correlation <- function(rows) abs(suppressWarnings(stats::cor(x[rows], y[rows])))
  !isTRUE(correlation(seq_len(min(50L, length(y)))) < 0.999) && isTRUE(correlation(seq_along(y)) > 1 - 1e-12)
}
