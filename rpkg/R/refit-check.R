#' Check the regressions against boosted trees
#'
#' A doubly robust estimate is right if either regression is. If both miss a curve or an
#' interaction, it is biased, and no balance table or overlap plot need show that. Boosted trees
#' find such shapes for themselves, so an estimate from trees that differs from the fit's is a sign
#' of misspecification. Agreement is no proof: both miss a confounder that was not measured.
#'
#' # The automatic check
#' By default [pelate()] makes a quick check of every jackknife or bootstrap fit of regressions. The
#' line "Check" of the printout gives the result, and `fit$diagnostics$check` has the details. If
#' the two differ, a warning of class `pelate_warning_misfit` names the curves and interactions that
#' the regressions' residuals still hold. The check changes no estimate and draws none of R's random
#' numbers.
#'
#' To stay quick it grows few trees, and compares at most 10,000 rows, or fewer with over 50
#' columns. So in a very large sample it can miss a bias that is small but many standard errors
#' wide. Of several horizons it compares the last. Each of several outcomes gets the verdict that it
#' would have alone. `check = FALSE` turns it off.
#'
#' # The full check
#' `pel_check()` fits `learner = "boosting"` to all rows, and returns that fit too. Its trees see
#' the columns that the formulas read, so `log(income)` or `ns(age, 3)` becomes that column itself.
#' Both models get every such column.
#'
#' # The rule
#' Both checks find a disagreement when the two estimates differ by more than the fit's standard
#' error, and by more than chance would explain. Chance is judged by the standard error of the
#' difference itself, at 2% shared among the terms.
#'
#' @param fit A result of [pelate()].
#' @param ... Must be empty.
#' @param seed The seed of the trees. It is fixed, so that a check gives the same answer each time.
#' @return A data frame with a row for each term: `term`; the fit's `estimate`, `lower` and `upper`,
#'   which for several terms are simultaneous limits; `boosted`, `boosted_lower` and
#'   `boosted_upper`; and `agrees`. Its attribute `fit` is the boosted fit. A disagreement raises a
#'   warning of class `pelate_warning_misfit`.
#' @seealso [pelate-learners]
#' @examples
#' d <- pel_data(1000, seed = 1)
#' pel_check(pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d))
#' @export
pel_check <- function(fit, ..., seed = 1) {
  fit <- current_fit(fit)
  check_no_dots(substitute(list(...)), "pel_check()", hint = "")
  require_checkable(fit)
  boosted <- boosted_twin(fit, resolve_seed(seed), parent.frame())
  limits <- if (has_one_term(fit)) {
    list(lower = fit$interval[1L], upper = fit$interval[2L])
  } else {
    without_notices(pel_contrast(fit, "terms", simultaneous = TRUE))
  }
  comparison <- compare_fits(fit, boosted)
  table <- list2DF(list(
    term = term_names(fit),
    estimate = fit$estimate,
    lower = limits$lower,
    upper = limits$upper,
    boosted = boosted$estimate,
    boosted_lower = term_limits(boosted)[, 1L],
    boosted_upper = term_limits(boosted)[, 2L],
    agrees = comparison$differs == 0L
  ))
  if (!all(table$agrees)) pel_warn("misfit", comparison$warning)
  as_table(structure(table, fit = boosted, effect = fit$effect))
}

require_checkable <- function(fit) {
  if (identical(unname(fit$learner), c("boosting", "boosting"))) {
    pel_abort("unsupported", "This fit is boosted already. Give pel_check() one with regressions.")
  }
  if (has_dose(fit)) refuse_with_dose("pel_check()")
  if (!is.null(fit$target$means)) {
    pel_abort(
      "unsupported", "pel_check() needs predictions for the target, which has only means. Check ",
      "the fit without `target`."
    )
  }
  if (!is.null(fit$frequency)) {
    pel_abort(
      "unsupported", "pel_check() cannot check a fit with `frequency`: its trees are fitted in ",
      "folds, which would part the copies of a row. Repeat the rows, as in ",
      "data[rep(seq_len(nrow(data)), counts), ], and fit again."
    )
  }
}

# By the engine's own rule: whether each term `differs`, and if any does, the `warning`.
compare_fits <- function(fit, other) {
  # A target's rows were sampled too. An earlier release did not keep their influence.
  with_target <- !is.null(fit$target$influence)
  by_term <- function(each) {
    influence <- rbind(as.matrix(each$influence), if (with_target) as.matrix(each$target$influence))
    split(c(influence), c(col(influence)))
  }
  check <- fit$diagnostics$check
  engine_call("compare", c(
    fit[c("estimate", "std_error", "effect")],
    list(term = term_names(fit), other_estimate = other$estimate, outcomes = ncol(fit$outcomes)),
    list(remarks = if (identical(check$verdict, "differs")) check$remarks),
    numbered(by_term(fit), "influence"),
    numbered(by_term(other), "other_influence")
  ))
}

# The same question on the same rows, answered by the default method with boosted trees. Its notices
# stay in it.
boosted_twin <- function(fit, seed, caller) {
  # A target need not have the covariates that only the propensity model has.
  roles <- c("outcome", "calibrate", "selection", if (!has_target(fit)) "treatment")
  formulas <- lapply(c(outcome = "outcome", treatment = "treatment"), function(role) {
    right <- sum_of_terms(c(1, plain_terms(fit, c(roles, role))))
    formula <- c(update_formulas(fit, role, NULL, caller))[[1L]]
    attr(environment(formula), "kept_terms") <- lapply(term_scopes(fit), list2env, parent = caller)
    whole <- sum_of_terms(c(right, unname(formula_offsets(formula))))
    make_formula(left_side(formula), whole, environment(formula))
  })
  if (has_target(fit) && !length(fit$formulas$selection)) {
    own <- c(update_formulas(fit, "outcome", NULL, caller))[[1L]]
    right <- terms_without(own, function(variable) FALSE)
    formulas$selection <- make_formula(NULL, right, environment(own))
  }
  if (has_basis(fit)) formulas$curve <- fixed_curve(fit$basis)
  boosted <- list(learner = "boosting", seed = seed, method = "mcp", inference = "jackknife")
  defaults <- list(
    link = NULL, propensity = NULL, predictions = NULL, calibrate = NULL, B = NULL,
    resamples = NULL, backend = NULL
  )
  quiet_update(fit, c(formulas, boosted, defaults, same_rows(fit)), caller)
}

# The variables of a fit's models, each replaced by the columns that it is computed from where those
# are complete.
plain_terms <- function(fit, roles) {
  variables <- adjusting_variables(fit, unique(roles))
  responses <- unlist(lapply(unlist(fit$formulas), function(each) all.vars(left_side(each))))
  is_complete <- function(column) is.numeric(column) && !anyNA(take_rows(column, fit$rows))
  usable <- setdiff(names(Filter(is_complete, fit$inputs$data)), responses)
  unique(unlist(lapply(unname(variables), function(variable) {
    columns <- data_sources(variable, fit)
    plain <- length(columns) > 0L && all(columns %in% usable) && head_of(variable) != "factor"
    if (plain) lapply(columns, as.name) else variable
  })))
}
