#' Refit with other settings
#'
#' Would the result change with another covariate, estimand or method? `update()` runs a fit's call
#' again, changing only the arguments that you name. What you write in the new call is evaluated
#' now.
#'
#' For the rest, a fit keeps the columns and other values that it used, so
#' this works after they are gone. If they have changed since, the fit's own are used, with a
#' message; give `data`, or write a term again, to use the new ones. Variables that the fit did not
#' use, and `resamples`, are looked up where `update()` is called.
#'
#' Supplied `propensity` and `predictions` stay with their arms when `treated` changes.
#'
#' @param object A result of [pelate()].
#' @param formula. Changes to the outcome formula, as in [update.formula()].
#' @param ... Arguments of [pelate()], by name. `NULL` restores the default. In the other formulas
#'   too, a `.` stands for that side of the old formula.
#' @param evaluate If `FALSE`, return the call.
#' @return A new fit.
#' @examples
#' d <- pel_data(200, seed = 1)
#' fit <- pelate(y ~ x1 + x2, treat ~ x1 + x2, d)
#' update(fit, inference = "sandwich")
#' update(fit, . ~ . + x3, treatment = . ~ . + x3)
#' @export
update.pelate <- function(object, formula., ..., evaluate = TRUE) { # nolint: object_name_linter.
  fit <- current_fit(object)
  dot_names <- names(substitute(list(...)))[-1L]
  if (sum(nzchar(dot_names)) < ...length()) {
    pel_abort(
      "argument", "After the formula, update() needs named arguments, as in ",
      "inference = \"sandwich\"."
    )
  }
  caller <- dots_env(...) %||% parent.frame()
  changes <- design_as_data(capture_dots(...))
  if (!missing(formula.)) {
    frame <- environment()
    changes$outcome <- capture_formal("formula.", match.call(), frame, parent.frame(), "outcome")
  }
  arguments <- changed_arguments(fit, changes, caller)
  if (check_flag(evaluate, "evaluate")) refit(fit, arguments, names(changes)) else arguments$call
}

refit <- function(fit, arguments, changed) {
  explain <- function(error) {
    if (!identical(arguments$dataset$columns, remembered_dataset(fit)$columns)) return()
    hint <- "If the fit's data are gone, give `data` to use other columns."
    pel_abort("data", conditionMessage(error), "\n", hint)
  }
  new <- withCallingHandlers(analyse(arguments), pelate_error_data = explain)
  for (name in setdiff(fit$supplied, changed)) check_still_supplied(name, fit, new)
  new
}

check_still_supplied <- function(name, old, new) {
  role <- argument_table[[name]]$replaces
  if (old$labels[[role]] == new$labels[[role]]) return(invisible())
  pel_abort(
    "argument", backtick(name), " was given for ", backtick(old$labels[[role]]), ", not for ",
    backtick(new$labels[[role]]), ". Give it again, or set it to NULL."
  )
}

# A refit for the package's own use, whose notices stay in it.
quiet_update <- function(fit, changes, caller) without_notices(changed_fit(fit, changes, caller))

# The changes that keep a refit to the rows of the fit.
same_rows <- function(fit) list(subset = fit$rows, trim = NULL)

# `changes` are values.
changed_fit <- function(fit, changes, caller) {
  changes <- lapply(changes, function(value) new_written(value, value = value))
  refit(fit, changed_arguments(fit, changes, caller), names(changes))
}

# The same analysis on another scale; NULL where it is not defined, as for a ratio to a risk of 0.
on_scale <- function(fit, effect, caller) {
  if (fit$effect == effect) return(fit)
  # The plug-in variance is for differences only.
  inference <- if (fit$inference == "plugin") "sandwich" else fit$inference
  changes <- list(effect = effect, inference = inference, seed = fit$seed, check = FALSE)
  tryCatch(quiet_update(fit, changes, caller), pelate_error_outcome = function(error) NULL)
}
