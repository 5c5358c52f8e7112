# The arguments of one analysis, sorted by their kind in the table.

# * `call`: the call that the fit shows.
# * `dataset`: from read_dataset().
# * `formulas`: for each role, a list of its formulas.
# * `by_row`: the arguments with a value for each row, still as they were written.
# * `settings`: the values of the settings that were given, not yet checked.
new_arguments <- function(call, dataset, formulas, by_row, settings) {
  formulas <- lapply(stats::setNames(nm = formula_roles), function(role) {
    formula_list(formulas[[role]], role)
  })
  list(call = call, dataset = dataset, formulas = formulas, by_row = by_row, settings = settings)
}

# `written` comes from capture_formals() or capture_dots(), and `head` is the function's name.
read_arguments <- function(written, head, caller) {
  written <- design_as_data(written)
  dataset <- read_dataset(written[["data"]]$value)
  new_arguments(
    call = plain_call(head, expressions_of(written)),
    dataset = dataset,
    formulas = formula_values(written, dataset, caller),
    by_row = pick(written, row_arguments),
    settings = setting_values(written)
  )
}

# `design` is the survey package's name for `data`, and its with() method sends that name.
design_as_data <- function(written) {
  if (!"design" %in% names(written)) return(written)
  if (is.null(written$design$value)) return(written[names(written) != "design"])
  if (!is.null(written[["data"]]$value)) {
    pel_abort("argument", "`design` is another name for `data`. Give only one of them.")
  }
  written[["data"]] <- written$design
  written[names(written) != "design"]
}

formula_values <- function(written, dataset, caller) {
  map_named(pick(written, formula_roles), formula_value, names(dataset$columns), caller)
}

setting_values <- function(written) lapply(pick(written, setting_arguments), `[[`, "value")

# The same arguments with other values of some settings.
with_settings <- function(arguments, ...) {
  changes <- list(...)
  new_arguments(
    call = arguments$call,
    dataset = arguments$dataset,
    formulas = lapply(arguments$formulas, unwrap_formulas),
    by_row = arguments$by_row,
    settings = replace(arguments$settings, names(changes), changes)
  )
}
