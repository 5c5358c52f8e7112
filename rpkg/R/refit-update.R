#' Refit with other settings
#'
#' Runs a fit's call again, changing only the arguments that you name. What you write in the new call is evaluated now.
#' For the rest, a fit keeps the columns and other values that it used, so this works after they are gone. If they have
#' changed since, the fit's own are used, with a message; give `data`, or write a term again, to use the new ones.
#' Variables that the fit did not use, and `resamples`, are looked up where `update()` is called.
#'
#' Supplied `propensity` and `predictions` stay with their arms when `treated` changes.
#'
#' @param object A result of [pelate()].
#' @param formula. Changes to the outcome formula, as in [update.formula()].
#' @param ... Arguments of [pelate()], by name. `NULL` restores the default. In the other formulas too,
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
  object <- current_fit(object)
  expressions <- as.list(substitute(list(...)))[-1L]
  written <- stats::setNames(Map(as_written_in, expressions, rlang::enquos0(...)), full_argument_names(expressions))
  # Under lapply() the calling frame is lapply's own, and the user's is where the arguments were written.
  caller <- Find(Negate(is.null), lapply(written, `[[`, "env")) %||% parent.frame()
  # Arguments are forced where they were written, except those that pelate() looks for in the data.
  values <- lapply(seq_along(written), function(i) if (!names(written)[i] %in% per_row_arguments) ...elt(i))
  names(values) <- names(written)
  if (!missing(formula.)) {
    values$outcome <- formula_argument(substitute(formula.), rlang::enquo0(formula.), formula., caller)
  }
  roles <- union(names(object$formulas), intersect(names(values), formula_roles))
  formulas <- lapply(stats::setNames(nm = roles), function(role) {
    if (role %in% names(values) && is.null(values[[role]]) && !role %in% c("outcome", "treatment")) return(NULL)
    change <- as_formula(values[[role]], written[[role]]$env %||% caller)
    update_formulas(object, role, change, caller, new_data = "data" %in% names(written))
  })
  call <- changed_call(object$call, lapply(written, `[[`, "expression"), formulas[names(formulas) %in% names(values)])
  if (!check_flag(evaluate, "evaluate")) return(call)
  values[names(formulas)] <- formulas
  fit <- refit(object, as.list(call)[-1L], values, written[intersect(names(written), per_row_arguments)], caller)
  fit$call <- plain_call(call)
  fit
}

# A refit for the package's own use, whose notices stay in it.
quiet_update <- function(fit, changes, caller) {
  suppressMessages(classes = "pelate_message", suppressWarnings(classes = "pelate_warning", {
    do.call(update, c(list(fit), changes), envir = caller)
  }))
}

# As in a call, a name may be shortened if it comes before the dots.
full_argument_names <- function(expressions) {
  given <- names(expressions) %||% character(length(expressions))
  if (!all(nzchar(given))) {
    pel_abort("argument", "After the formula, update() needs named arguments, as in inference = \"sandwich\".")
  }
  known <- names(formals(pelate))
  known <- known[seq_len(match("...", known) - 1L)]
  ifelse(is.na(pmatch(given, known)), given, known[pmatch(given, known)])
}

changed_call <- function(call, changes, formulas) {
  changes[names(formulas)] <- Map(plain_expression, formulas, names(formulas))
  arguments <- as.list(call)[-1L]
  arguments[names(changes)] <- changes
  as.call(c(call[[1L]], Filter(Negate(is.null), arguments)))
}

# The terms that the change writes belong to its environment. Those that stay keep the values that the fit remembers.
update_formulas <- function(fit, role, change, caller, new_data) {
  old <- fit$formulas[[role]]
  if (!length(old) || !(is.null(change) || inherits(change, "formula"))) return(change)
  if (!is.null(change) && !has_dot(change)) old <- old[1L]
  rewritten <- if (!is.null(change)) names(formula_variables(change))
  unwrap_formulas(Map(function(formula, scopes) {
    if (!is.null(change)) formula <- stats::update.formula(formula, change)
    scopes <- scopes[intersect(names(scopes), setdiff(names(formula_variables(formula)), rewritten))]
    environment(formula) <- structure(
      new.env(parent = if (is.null(change)) caller else environment(change)),
      kept_terms = lapply(scopes, restore_scope, caller, if (new_data) fit$inputs$size)
    )
    formula
  }, old, fit$inputs$scopes[[role]][seq_along(old)]))
}
