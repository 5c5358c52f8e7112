# The forms in which a formula may be given: as a formula or its text, as a list of them, and for a
# one-sided formula also as bare columns or their names.

# The formula, or the list of them, that an argument stands for. What stands for none comes back as
# it is, for formula_list() to refuse.
formula_value <- function(written, role, column_names, caller) {
  env <- written$env %||% caller
  if (argument_table[[role]]$is_model) return(as_formula(written_value(written), env))
  value <- tryCatch(written_value(written), error = identity)
  if (is_bare_columns(written, value, column_names)) {
    return(make_formula(NULL, written$expression, env))
  }
  if (is_column_names(value, column_names)) {
    return(make_formula(NULL, sum_of_terms(lapply(value, as.name)), env))
  }
  as_formula(value, env)
}

# In `by = sex`, sex may be a column, or a variable that holds a formula or the name of a column.
is_bare_columns <- function(written, value, column_names) {
  if (!is_code(written) || is.null(value) || is.language(value)) return(FALSE)
  if (!is.character(value)) return(!is_plain_list(value))
  is_column <- is.name(written$expression) && label_of(written$expression) %in% column_names
  names_no_column <- !all(value %in% column_names | spells_formula(value))
  anyDuplicated(value) > 0L || (is_column && names_no_column)
}

is_column_names <- function(value, column_names) {
  if (!is.character(value) || !length(value) || anyDuplicated(value)) return(FALSE)
  all(!is.na(value) & nzchar(value) & (value %in% column_names | !spells_formula(value)))
}

spells_formula <- function(text) grepl("~", text, fixed = TRUE, useBytes = TRUE)

# Text or a call that spells a formula becomes one, as in lm(). Anything else comes back as it is.
as_formula <- function(value, env) {
  several <- is_plain_list(value) || (is.character(value) && length(value) > 1L)
  if (several) return(lapply(unname(value), as_formula, env))
  code <- value
  if (is_string(value) && spells_formula(value)) {
    code <- tryCatch(str2lang(value), error = function(error) NULL)
  }
  if (inherits(code, "formula") || head_of(code) != "~") return(value)
  make_formula(left_side(code), right_side(code), env)
}

# A role's formulas as a list. Those of a model all get the left-hand side of the first.
formula_list <- function(value, role) {
  about <- argument_table[[role]]
  if (!about$is_model) return(one_sided_list(value, role, about))
  formulas <- if (is_plain_list(value)) value else list(value)
  if (!length(formulas) || !is_formula(formulas[[1L]], sides = 2L)) {
    wanted <- paste0("a formula such as ", about$example, ", or a list of formulas")
    refuse_argument(role, wanted, value)
  }
  lapply(formulas, with_response, left_side(formulas[[1L]]), role)
}

with_response <- function(formula, response, role) {
  if (!inherits(formula, "formula")) refuse_argument(role, "a list of formulas only", formula)
  own <- left_side(formula) %||% response
  if (!identical(own, response)) {
    pel_abort(
      "formula", "The formulas in ", backtick(role), " must share one left-hand side, but they ",
      "have ", backtick(label_of(response)), " and ", backtick(label_of(own)), "."
    )
  }
  make_formula(response, right_side(formula), environment(formula))
}

one_sided_list <- function(value, role, about) {
  if (is.null(value)) return(list())
  if (!is_formula(value, sides = 1L) || !(about$may_be_constant || length(all.vars(value)))) {
    refuse_argument(role, paste("a one-sided formula such as", about$example), value)
  }
  list(value)
}

# A list of one formula as that formula, and an empty list as NULL.
unwrap_formulas <- function(formulas) {
  if (length(formulas) > 1L) formulas else if (length(formulas)) formulas[[1L]]
}

# For an argument with a value for each row, `~ site` and "site" both stand for a column. Returns
# that formula, or NULL for any other value.
column_formula <- function(value, name, column_names, env) {
  if (is_string(value) && name != "subset") {
    is_name <- is_column_names(value, column_names)
    value <- if (is_name) make_formula(NULL, as.name(value), env) else as_formula(value, env)
  }
  if (!inherits(value, "formula")) return(NULL)
  hint <- if (name == "cluster") several_clusters_hint(head_of(right_side(value)))
  if (length(value) != 2L || !is.null(hint)) {
    refuse_argument(name, "a one-sided formula with one variable", value, hint)
  }
  value
}

several_clusters_hint <- function(operator) {
  switch(
    operator,
    `:` = " For one cluster for each combination, write ~ interaction(a, b).",
    `/` = " For nested groups, give the outer one.",
    `+` = , `*` = ,
    `|` = " Two-way clustering is not supported: give the variable with the fewer, larger groups."
  )
}
