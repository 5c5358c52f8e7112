#' Refit with other settings
#'
#' Runs a fit's call again, changing only the arguments that you name. A fit keeps the columns that it used, so this
#' works after the data are gone. If the data have changed since, the fit's own are used, with a message; give `data`
#' to use the new ones. Variables that the fit did not use, and `resamples`, are looked up where `update()` is called.
#'
#' @param object A result of [pelate()].
#' @param formula. Changes to the outcome formula, as in [update.formula()].
#' @param ... Arguments of [pelate()], by name. `NULL` restores the default. In `outcome`, `treatment` and `calibrate`,
#'   a `.` stands for that side of the old formula.
#' @param evaluate If `FALSE`, return the call.
#' @return A new fit.
#' @examples
#' d <- pel_data(200, seed = 1)
#' fit <- pelate(y ~ x1 + x2, treat ~ x1 + x2, d)
#' update(fit, inference = "sandwich")
#' update(fit, . ~ . + x3, treatment = . ~ . + x3)
#' @export
update.pelate <- function(object, formula., ..., evaluate = TRUE) { # nolint: object_name_linter.
  check_fit(object)
  changes <- as.list(substitute(list(...)))[-1L]
  if (!all(nzchar(names(changes) %||% character(length(changes))))) {
    pel_abort("argument", "After the formula, update() needs named arguments, as in inference = \"sandwich\".")
  }
  # Arguments are forced where they were written, except those that pelate() looks for in the data.
  direct <- setdiff(names(changes), per_row_arguments)
  values <- lapply(match(direct, names(changes)), function(i) ...elt(i))
  names(values) <- direct
  if (!missing(formula.)) values$outcome <- formula.
  env <- restore_variables(object$inputs$variables, parent.frame())
  formulas <- Map(update_formulas, object$formulas, values[names(object$formulas)], list(env))
  if ("calibrate" %in% names(changes) && is.null(values$calibrate)) formulas["calibrate"] <- list(NULL)

  call <- changed_call(object$call, changes, formulas[intersect(names(formulas), names(values))])
  if (!check_flag(evaluate, "evaluate")) return(call)
  values[names(formulas)] <- formulas
  arguments <- as.list(call)[-1L]
  kept <- arguments[setdiff(names(arguments), c(names(values), names(changes)))]
  values <- c(values, remembered_arguments(object$inputs, kept, "data" %in% names(changes), env))
  fit <- withCallingHandlers(call_with_values(arguments, values, env), pelate_error_data = function(error) {
    if (identical(values$data, object$inputs$data)) {
      pel_abort("data", conditionMessage(error), "\nIf the fit's data are gone, give `data` to use other columns.")
    }
  })
  fit$call <- plain_call(call)
  fit
}

# Values go into the call by name, or a traceback would print the whole of the data.
call_with_values <- function(arguments, values, env) {
  values <- values[names(values) %in% names(arguments)]
  arguments[names(values)] <- lapply(names(values), placeholder)
  names(values) <- vapply(arguments[names(values)], as.character, "")
  do.call("pelate", arguments, envir = list2env(c(values, list(pelate = pelate)), parent = env))
}

changed_call <- function(call, changes, formulas) {
  changes[names(formulas)] <- Map(plain_expression, formulas, names(formulas))
  arguments <- as.list(call)[-1L]
  arguments[names(changes)] <- changes
  as.call(c(call[[1L]], Filter(Negate(is.null), arguments)))
}

update_formulas <- function(old, change, env) {
  old <- lapply(old, `environment<-`, env)
  if (is.null(change)) return(unwrap_formulas(old))
  if (!inherits(change, "formula") || !length(old)) return(change)
  if (!"." %in% all.vars(change[[length(change)]])) old <- old[1L]
  unwrap_formulas(lapply(old, stats::update.formula, change))
}

# An environment with the variables of the formulas that were not in the data.
restore_variables <- function(variables, caller) {
  for (name in names(Filter(Negate(is.function), variables))) {
    found <- get0(name, caller)
    if (!is.null(found) && !is.function(found) && !identical(settle_input(found), variables[[name]])) {
      inform_changed(name)
    }
  }
  list2env(variables, parent = caller)
}

inform_changed <- function(name) {
  pel_inform(
    "changed", backtick(name), " is not what it was when the fit was made, so the fit's own copy is used. ",
    "To use other values, give `data`."
  )
}

# Values for the arguments that the user did not change. With new data, those that have a value for each row stay
# expressions, so that they follow the data, unless they need something else that is gone.
remembered_arguments <- function(inputs, kept, new_data, env) {
  available <- function(expression) {
    needed <- setdiff(free_names(expression), names(inputs$data))
    !any(vapply(needed, function(name) !exists(name, env) || is.function(get(name, env)), TRUE))
  }
  if (!available(kept[["resamples"]])) {
    pel_abort("argument", "The `resamples` of this fit are gone. Give them again, or set `resamples = NULL`.")
  }
  values <- inputs$arguments[setdiff(names(kept), c("data", "resamples"))]
  if (!new_data) return(c(values, list(data = current_data(kept$data, inputs$data, env))))
  following <- names(Filter(available, kept[intersect(names(kept), per_row_arguments)]))
  values[setdiff(names(values), following)]
}

# The user's data if they still agree with the fit, because they may have more columns. Otherwise the fit's own.
current_data <- function(expression, remembered, env) {
  if (is.null(remembered)) return(NULL)
  data <- tryCatch(eval(expression, env), error = function(error) NULL)
  columns <- tryCatch(data_columns(data), pelate_error = function(error) NULL)
  if (identical(columns[names(remembered)], data_columns(remembered))) return(data)
  if (!is.null(columns)) inform_changed(label_of(expression))
  remembered
}
