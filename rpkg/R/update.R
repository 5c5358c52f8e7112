#' Refit with other settings
#'
#' Runs a fit's call again with some arguments changed. The data are looked up where `update()` is called, as for
#' [lm()], with a message if they have changed. If they are gone, the fit's own copy of the columns that it used takes
#' their place; only new variables and `resamples` are then out of reach.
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
  values <- c(values, remembered_arguments(object$inputs, arguments, c(names(values), names(changes)), values, env))
  values <- values[names(values) %in% names(arguments)]
  arguments[names(values)] <- values
  fit <- withCallingHandlers(do.call(pelate, arguments, envir = env), pelate_error_data = function(error) {
    if (identical(values$data, object$inputs$data)) {
      pel_abort("data", conditionMessage(error), "\nIf the fit's data are gone, give `data` to use other columns.")
    }
  })
  fit$call <- plain_call(call)
  fit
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

# An environment in which the variables of the formulas that can no longer be found have their remembered values.
restore_variables <- function(variables, caller) {
  env <- new.env(parent = caller)
  for (name in names(variables)) {
    found <- get0(name, caller)
    old <- variables[[name]]
    if (is.null(found) || is.function(found) != is.function(old)) {
      assign(name, old, env)
    } else if (!is.function(old) && !identical(settle_input(found), old)) {
      inform_changed(name)
    }
  }
  env
}

inform_changed <- function(name) {
  pel_inform("changed", backtick(name), " is not what it was when the fit was made. The new fit uses it as it is now.")
}

# Values for the arguments that the user did not change. Those with a value for each row stay expressions if they can
# still be evaluated, so that they follow new data.
remembered_arguments <- function(inputs, arguments, changed, values, env) {
  kept <- arguments[setdiff(names(arguments), changed)]
  data <- if ("data" %in% names(kept)) current_data(kept$data, inputs$data, env) else values$data
  available <- vapply(kept, function(expression) {
    needed <- setdiff(free_names(expression), names(inputs$data))
    all(needed %in% names(find_inputs(expression, data_columns(data), env)))
  }, TRUE)
  if (isFALSE(unname(available["resamples"]))) {
    pel_abort("argument", "The `resamples` of this fit are gone. Give them again, or set `resamples = NULL`.")
  }
  live <- names(kept)[available & names(kept) %in% c(per_row_arguments, "resamples")]
  c(list(data = data)[intersect("data", names(kept))], inputs$arguments[setdiff(names(kept), c(live, "data"))])
}

current_data <- function(expression, remembered, env) {
  if (is.null(remembered)) return(NULL)
  data <- tryCatch(eval(expression, env), error = function(error) NULL)
  columns <- tryCatch(data_columns(data), pelate_error = function(error) NULL)
  if (is.null(columns) || !all(names(remembered) %in% names(columns))) return(remembered)
  if (!identical(columns[names(remembered)], data_columns(remembered))) inform_changed(label_of(expression))
  data
}
