# The left-hand sides of the two models, before any rows are chosen.

# * `variable`: the evaluated left-hand side. For times its value is a matrix of time and status.
# * `own_columns`: sets of columns, each of which gives the response away. A change score has one
#   set, so a model may have one of its two columns.
# * `kind`: "value" for one column, "times", "rate" for a count and its time at risk, or "several".
# * `events`: for times, what the statuses 1, 2 and so on are called; `status_label` is its column,
#   and `time_unit` is a word such as "years", if that is known.
# * `offsets`: for a rate, their labels.
# * `parts`: the variables that are read as columns of their own, by label: each of several
#   outcomes, or a count and its time at risk.
new_response <- function(variable, own_columns = list(variable$columns), kind = "value",
                         events = NULL, status_label = NULL, time_unit = NULL, offsets = NULL,
                         parts = stats::setNames(list(variable), variable$label)) {
  list(
    variable = variable, own_columns = own_columns, kind = kind, events = events,
    status_label = status_label, time_unit = time_unit, offsets = offsets, parts = parts
  )
}

read_responses <- function(formulas, columns) {
  left <- lapply(formulas[model_arguments], function(formulas) left_side(formulas[[1L]]))
  if (identical(left$outcome, left$treatment)) {
    label <- backtick(label_of(left$outcome))
    pel_abort("formula", label, " cannot be both the outcome and the treatment.")
  }
  env_of <- function(role) term_env(formulas[[role]][[1L]], label_of(left[[role]]))
  outcome <- read_outcome_response(left$outcome, columns, env_of("outcome"))
  list(
    outcome = with_offset(outcome, formulas$outcome),
    treatment = new_response(evaluate_variable(left$treatment, columns, env_of("treatment")))
  )
}

read_outcome_response <- function(expression, columns, env) {
  written <- written_times(expression)
  if (!is.null(written)) return(read_written_times(expression, written, columns, env))
  bound <- bound_outcomes(expression)
  if (length(bound)) return(read_bound_outcomes(expression, bound, columns, env))
  variable <- evaluate_variable(expression, columns, env)
  if (inherits(variable$value, "Surv")) return(read_stored_times(variable))
  if (NCOL(variable$value) > 1L) read_outcome_matrix(variable) else new_response(variable)
}

is_times <- function(response) response$kind == "times"

check_one_column <- function(column, label) {
  if (NCOL(column) == 1L) return(invisible())
  pel_abort(
    c("formula", "unsupported"), "The left-hand side ", backtick(label), " has ", NCOL(column),
    " columns but must have one."
  )
}
