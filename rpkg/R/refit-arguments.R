# The arguments of a refit: what update() was given, and for the rest what the fit remembers.

# `changes` are written arguments, by name.
changed_arguments <- function(fit, changes, caller) {
  has_new_data <- "data" %in% names(changes)
  dataset <- if (has_new_data) read_dataset(changes$data$value) else current_dataset(fit, caller)
  new_formulas <- formula_values(changes, dataset, caller)
  formulas <- lapply(stats::setNames(nm = formula_roles), function(role) {
    is_removed <- role %in% names(new_formulas) && is.null(new_formulas[[role]])
    if (is_removed && !role %in% model_arguments) return(NULL)
    update_formulas(fit, role, new_formulas[[role]], caller, has_new_data)
  })
  kept <- setdiff(names(fit$call), names(changes))
  kept_by_row <- lapply(stats::setNames(nm = intersect(kept, row_arguments)), function(name) {
    if (has_new_data) renewed_argument(name, fit, dataset, caller) else kept_argument(name, fit)
  })
  new_arguments(
    call = changed_call(fit$call, expressions_of(changes), formulas[names(new_formulas)]),
    dataset = dataset,
    formulas = formulas,
    by_row = pick(c(kept_by_row, changes), row_arguments),
    settings = c(
      kept_settings(fit, kept, names(changes), caller),
      without_nulls(setting_values(changes))
    )
  )
}

changed_call <- function(call, expressions, formulas) {
  expressions[names(formulas)] <- formulas
  arguments <- as.list(call)[-1L]
  arguments[names(expressions)] <- expressions
  plain_call(call[[1L]], without_nulls(arguments))
}

# The terms that the change writes belong to its environment. Those that stay keep the values that
# the fit remembers.
update_formulas <- function(fit, role, change, caller, has_new_data = FALSE) {
  old <- fit$formulas[[role]]
  if (!length(old) || !(is.null(change) || inherits(change, "formula"))) return(change)
  if (!is.null(change) && !has_dot(change)) old <- old[1L]
  rewritten <- if (!is.null(change)) names(formula_variables(change))
  env <- if (is.null(change)) caller else environment(change)
  update_one <- function(formula, scopes) {
    if (!is.null(change)) formula <- stats::update.formula(formula, change)
    staying <- pick(scopes, setdiff(names(formula_variables(formula)), rewritten))
    kept_terms <- lapply(staying, restore_scope, caller, if (has_new_data) fit$inputs$size)
    environment(formula) <- structure(new.env(parent = env), kept_terms = kept_terms)
    formula
  }
  unwrap_formulas(Map(update_one, old, fit$inputs$scopes[[role]][seq_along(old)]))
}

# An environment with the values that a term read from outside the data. With new data, those of the
# old data's `size` are data too, so they are taken as they are now.
restore_scope <- function(values, caller, size) {
  now <- mget(as.character(names(values)), caller, ifnotfound = list(NULL), inherits = TRUE)
  present <- !vapply(now, function(value) is.null(value) || is.function(value), NA)
  renewed <- present & vapply(values, NROW, 1L) %in% size
  differs <- !as.logical(Map(identical, lapply(now, settle_input), values))
  lapply(names(values)[present & !renewed & differs], inform_changed, "write its term again")
  list2env(values[!renewed], parent = caller)
}

inform_changed <- function(name, remedy) {
  pel_inform(
    "changed", backtick(name), " is not what it was when the fit was made, so the fit's own copy ",
    "is used. To use the new one, ", remedy, " in update()."
  )
}

remembered_dataset <- function(fit) read_dataset(fit$inputs$data, fit$inputs[["design"]])

# The user's data if they still agree with the fit, since they may have more columns. Otherwise the
# fit's own.
current_dataset <- function(fit, caller) {
  remembered <- remembered_dataset(fit)
  if (is.null(remembered$columns)) return(remembered)
  expression <- fit$call[["data"]]
  now <- tryCatch(read_dataset(eval(expression, caller)), error = function(error) NULL)
  if (is.null(now$columns)) return(remembered)
  same_columns <- identical(now$columns[names(remembered$columns)], remembered$columns)
  if (same_columns && same_design(now$design, remembered$design)) return(now)
  inform_changed(label_of(expression), "give `data`")
  remembered
}

kept_settings <- function(fit, kept, changed, caller) {
  settings <- pick(fit$inputs$arguments, intersect(kept, remembered_settings))
  for (name in intersect(kept, setdiff(setting_arguments, remembered_settings))) {
    settings[[name]] <- found_again(name, fit, caller)
  }
  # A learner keeps its folds, also where the seed was drawn and is not in the call.
  if (length(fit$learner) && !any(c("seed", "learner") %in% changed)) settings$seed <- fit$seed
  settings
}

# A setting that is too large for a fit to keep is looked up where update() is called.
found_again <- function(name, fit, caller) {
  check <- argument_table[[name]]$check
  tryCatch(check(eval(fit$call[[name]], caller), name), error = function(error) {
    pel_abort(
      "argument", "The ", backtick(name), " of this fit are gone. Give them again, or set ",
      backtick(paste(name, "= NULL")), "."
    )
  })
}

kept_argument <- function(name, fit, value = fit$inputs$arguments[[name]]) {
  inputs <- fit$inputs
  new_written(NULL, value = value, read_as = inputs$read_as[[name]], scope = inputs$scopes[[name]])
}

# With new data, an argument with a value for each row is computed again, if it can be.
renewed_argument <- function(name, fit, dataset, caller) {
  inputs <- fit$inputs
  if (is_count_form(inputs$arguments[[name]], name)) return(kept_argument(name, fit))
  scope <- inputs$scopes[[name]]
  if (!is.null(scope)) {
    env <- restore_scope(scope$values, caller, inputs$size)
    return(new_written(scope$expression, env, read_as = inputs$read_as[[name]]))
  }
  value <- evaluate_in_data(fit$call[[name]], dataset$columns, caller)$value
  if (inherits(value, "error") || is.function(value)) value <- inputs$arguments[[name]]
  is_old <- identical(value, inputs$arguments[[name]])
  if (is_old) warn_if_reordered(name, inputs$data, dataset$columns)
  kept_argument(name, fit, value)
}

warn_if_reordered <- function(name, old_columns, new_columns) {
  has_moved <- function(column) {
    old <- old_columns[[column]]
    new <- new_columns[[column]]
    is.atomic(old) && !same_values(old, new) && same_values(sort(old), sort(new))
  }
  if (!any(vapply(intersect(names(old_columns), names(new_columns)), has_moved, NA))) return()
  pel_warn(
    "supplied", "The new `data` have their rows in another order, but ", backtick(name),
    " is not a column of them and keeps its old order. Give it again."
  )
}
