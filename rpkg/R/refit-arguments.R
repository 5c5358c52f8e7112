# Running a call again with what a fit remembers of the arguments that update() was not given.

# An environment with the values that a term read from outside the data. With new data, those of the old data's `size`
# are data too, so they are taken as they are now.
restore_scope <- function(values, caller, size) {
  now <- mget(as.character(names(values)), caller, ifnotfound = list(NULL), inherits = TRUE)
  present <- !vapply(now, function(value) is.null(value) || is.function(value), NA)
  renewed <- present & vapply(values, NROW, 1L) %in% size
  changed <- present & !renewed & !mapply(identical, lapply(now, settle_input), values)
  lapply(names(values)[changed], inform_changed, "write its term again")
  list2env(values[!renewed], parent = caller)
}

inform_changed <- function(name, remedy) {
  pel_inform(
    "changed", backtick(name), " is not what it was when the fit was made, so the fit's own copy is used. ",
    "To use the new one, ", remedy, " in update()."
  )
}

# `arguments` is the new call; `values` and `written` are what the user gave to update().
refit <- function(old, arguments, values, written, caller) {
  inputs <- old$inputs
  kept <- setdiff(names(arguments), names(values))
  new_data <- "data" %in% names(values)
  values[kept] <- lapply(kept, function(name) {
    switch(
      name,
      data = current_data(arguments$data, inputs$data, caller),
      resamples = tryCatch(eval(arguments$resamples, caller), error = function(error) NULL),
      inputs$arguments[[name]]
    )
  })
  if ("resamples" %in% kept && !is.matrix(values$resamples)) {
    pel_abort("argument", "The `resamples` of this fit are gone. Give them again, or set `resamples = NULL`.")
  }
  # A learner keeps its folds, though the seed was drawn and is not in the call.
  if (length(old$learner) && !"seed" %in% names(values) && !"learner" %in% setdiff(names(values), kept)) {
    arguments$seed <- values$seed <- old$seed
  }
  staying <- intersect(kept, per_row_arguments)
  written[staying] <- lapply(staying, kept_argument, arguments, inputs, if (new_data) values$data, caller)
  values[names(written)] <- lapply(written, structure, class = "pelate_written")
  fit <- withCallingHandlers(call_with_values(values[names(arguments)]), pelate_error_data = function(error) {
    if (identical(values$data, inputs$data)) {
      pel_abort("data", conditionMessage(error), "\nIf the fit's data are gone, give `data` to use other columns.")
    }
  })
  check_still_supplied(old, fit, intersect(kept, supplied_arguments))
  if (!new_data) fit$inputs$scopes[staying] <- inputs$scopes[staying]
  fit
}

# An argument with a value for each row keeps that value. With new data it is computed again, if it can be.
kept_argument <- function(name, arguments, inputs, new_data, caller) {
  scope <- inputs$scopes[[name]]
  found <- list(expression = inputs$arguments[[name]])
  if (!is.null(new_data) && !is.null(scope)) {
    found <- list(expression = scope$expression, env = restore_scope(scope$values, caller, inputs$size))
  } else if (!is.null(new_data)) {
    new_data <- plain_design(new_data)
    now <- evaluate_in_data(arguments[[name]], data_columns(new_data), caller)$value
    if (!inherits(now, "error") && !is.function(now)) found$expression <- now
    if (identical(found$expression, inputs$arguments[[name]])) warn_if_reordered(name, inputs$data, new_data)
  }
  c(found, list(read_as = inputs$read_as[[name]]))
}

# Values go into the call by name, or a traceback would print the whole of the data.
call_with_values <- function(values) {
  arguments <- lapply(stats::setNames(nm = names(values)), placeholder)
  env <- list2env(stats::setNames(values, vapply(arguments, as.character, "")), parent = environment(pelate))
  do.call("pelate", arguments, envir = env)
}

# The user's data if they still agree with the fit, because they may have more columns. Otherwise the fit's own.
current_data <- function(expression, remembered, env) {
  if (is.null(remembered)) return(NULL)
  data <- tryCatch(plain_design(eval(expression, env)), error = function(error) NULL)
  columns <- tryCatch(data_columns(data), pelate_error = function(error) NULL)
  same_design <- identical(attr(data, "sampling", TRUE), attr(remembered, "sampling", TRUE))
  if (same_design && identical(columns[names(remembered)], data_columns(remembered))) return(data)
  if (!is.null(columns)) inform_changed(label_of(expression), "give `data`")
  remembered
}
