#' Check a fit against boosted trees
#'
#' Fits again with `learner = "boosting"` on the same variables, and warns if that estimate lies
#' outside the fit's interval. That is a sign that neither regression is right, which no balance
#' table or overlap plot need show. Agreement is no proof: both fits miss a confounder that was not
#' measured.
#'
#' The trees see the columns that the formulas read, so `log(income)` or `ns(age, 3)` becomes that
#' column itself. Both models get every such column. With several terms the intervals are the
#' simultaneous ones, so that a warning stays rare when the regressions are right.
#'
#' @param fit A result of [pelate()].
#' @param ... Must be empty.
#' @param seed The seed of the trees. It is fixed, so that a check gives the same answer each time.
#' @return A data frame with a row for each term: `term`; the fit's `estimate`, `lower` and `upper`;
#'   `boosted`, `boosted_lower` and `boosted_upper`; and `agrees`. Its attribute `fit` is the
#'   boosted fit. A disagreement raises a warning of class `pelate_warning_misfit`.
#' @seealso [pelate-learners]
#' @examples
#' d <- pel_data(1000, seed = 1)
#' pel_check(pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d))
#' @export
pel_check <- function(fit, ..., seed = 1) {
  fit <- current_fit(fit)
  check_no_dots(substitute(list(...)), "pel_check()", hint = "")
  if (identical(unname(fit$learner), c("boosting", "boosting"))) {
    pel_abort("unsupported", "This fit is boosted already. Give pel_check() one with regressions.")
  }
  if (!is.null(fit$frequency)) {
    pel_abort(
      "unsupported", "pel_check() cannot check a fit with `frequency`: its trees are fitted in ",
      "folds, which would part the copies of a row. Repeat the rows, as in ",
      "data[rep(seq_len(nrow(data)), counts), ], and fit again."
    )
  }
  boosted <- boosted_twin(fit, resolve_seed(seed), parent.frame())
  limits <- term_limits(fit)
  if (!has_one_term(fit)) {
    limits <- as.matrix(pel_contrast(fit, "terms", simultaneous = TRUE)[c("lower", "upper")])
  }
  limits <- unname(limits)
  table <- list2DF(list(
    term = term_names(fit), estimate = fit$estimate, lower = limits[, 1L], upper = limits[, 2L],
    boosted = boosted$estimate,
    boosted_lower = term_limits(boosted)[, 1L],
    boosted_upper = term_limits(boosted)[, 2L],
    agrees = boosted$estimate >= limits[, 1L] & boosted$estimate <= limits[, 2L]
  ))
  if (!all(table$agrees)) warn_misfit(table[!table$agrees, ], fit$effect)
  as_table(structure(table, fit = boosted))
}

warn_misfit <- function(rows, effect) {
  shown <- lapply(
    rows[c("boosted", "lower", "upper")], function(values) signif(shown_effect(values, effect), 4L)
  )
  pel_warn(
    "misfit", "Boosted trees give an estimate outside the fit's interval: ",
    enumerate(
      paste0(
        shown$boosted, " against ", shown$lower, " to ", shown$upper, " for ", quoted(rows$term)
      )
    ),
    ". The regressions may both be wrong. Add curves and interactions, or use learner = ",
    "\"boosting\"."
  )
}

# The same question on the same rows, answered by the default method with boosted trees. Its notices
# stay in it.
boosted_twin <- function(fit, seed, caller) {
  right <- sum_of_terms(c(1, plain_terms(fit)))
  formulas <- lapply(c(outcome = "outcome", treatment = "treatment"), function(role) {
    formula <- update_formulas(fit, role, NULL, caller)
    formula <- if (is.list(formula)) formula[[1L]] else formula
    attr(environment(formula), "kept_terms") <- lapply(term_scopes(fit), list2env, parent = caller)
    make_formula(formula[[2L]], right, environment(formula))
  })
  changes <- list(
    learner = "boosting",
    seed = seed,
    method = "mcp",
    inference = "jackknife",
    link = NULL,
    propensity = NULL,
    predictions = NULL, calibrate = NULL, trim = NULL, B = NULL, resamples = NULL, backend = NULL,
    subset = fit$rows
  )
  quiet_update(fit, c(formulas, changes), caller)
}

# The variables of a fit's models, each replaced by the columns that it is computed from where those
# are complete.
plain_terms <- function(fit) {
  formulas <- unlist(fit$formulas[c("outcome", "treatment", "calibrate")])
  right_sides <- lapply(formulas, function(formula) {
    formula_variables(make_formula(NULL, formula[[length(formula)]], baseenv()), in_model = TRUE)
  })
  responses <- unlist(
    lapply(fit$formulas[c("outcome", "treatment")], function(list) all.vars(list[[1L]][[2L]]))
  )
  usable <- Filter(
    function(column) is.numeric(column) && !anyNA(take_rows(column, fit$rows)), fit$inputs$data
  )
  usable <- setdiff(names(usable), responses)
  unique(unlist(lapply(unlist(unname(right_sides), recursive = FALSE), function(variable) {
    columns <- intersect(all.vars(variable), names(fit$inputs$data))
    plain <- length(columns) > 0L && all(columns %in% usable) && head_of(variable) != "factor"
    if (plain) lapply(columns, as.name) else variable
  })))
}
