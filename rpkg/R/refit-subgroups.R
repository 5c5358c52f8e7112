#' A table and a forest plot of subgroups
#'
#' Does the effect differ between women and men, or between the young and the old? That is called
#' *effect modification*. `pel_subgroups()` estimates the effect at each level of each variable
#' in turn, and tests whether the levels' effects are equal, which is the *test of interaction*.
#'
#' An effect that is significant in one subgroup and not in another is no evidence that the two
#' differ; the test of interaction is. With many variables, expect one such test in twenty to be
#' significant by chance, so name the subgroups before you see the results. Effects can differ as
#' differences and be equal as ratios, so the scale of the fit matters.
#'
#' Each refit is `update(fit, by = ~ variable)`: the subgroups share the fit's models, to which the
#' variable is added, and each has its own weights. Every subgroup needs overlap of its own.
#'
#' @param fit A result of [pelate()]. Its own `by`, if it has one, is set aside.
#' @param by The variables, as in `~ sex + age_group`. Cut a number into groups first, as in
#'   `~ cut(age, c(0, 50, 70, Inf))`. They are sought in the fit's data.
#' @param ... Must be empty.
#' @param x A result of `pel_subgroups()`.
#' @return A data frame of class `pelate_subgroups`, with the overall row and then a row for each
#'   level. Its columns are `variable`, `level`, `term`; the sizes `n_treated` and `n_control` of
#'   the two arms compared; `estimate`, `std_error`, `lower` and `upper`, which for ratios are on
#'   the log scale; and `p_interaction`. With several arms or horizons the rows repeat for each
#'   comparison.
#'
#' It prints and knits as a table for a paper, with ratios as ratios, and `format()` gives that
#' table as a data frame of text, for [write.csv()]. `plot()` draws it as a forest
#' plot, and needs the package ggplot2.
#' @seealso [pel_report()]; [pel_contrast()] estimates the differences between subgroups.
#' @examples
#' d <- pel_data(600, seed = 1)
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d)
#' pel_subgroups(fit, ~ I(x1 > 0) + I(x3 > 1))
#' @export
pel_subgroups <- function(fit, by, ...) {
  fit <- current_fit(fit)
  check_no_dots(substitute(list(...)), "pel_subgroups()", hint = "")
  caller <- parent.frame()
  if (missing(by)) pel_abort("argument", "Give `by`, the variables, as in ~ sex + age_group.")
  written <- list(by = capture_formal("by", match.call(), environment(), caller))
  dataset <- without_notices(current_dataset(fit, caller))
  formula <- formula_list(formula_values(written, dataset, caller)$by, "by")[[1L]]
  once <- once_each(never = "pelate_message", seen = fit$diagnostics$notices$message)
  divided <- function(by) {
    changes <- list(by = by, seed = fit$seed, check = FALSE)
    withCallingHandlers(
      changed_fit(fit, changes, caller),
      pelate_warning = once, pelate_message = once
    )
  }
  if (has_basis(fit)) {
    pel_abort("unsupported", "A table of subgroups is of average effects. Fit without `curve`.")
  }
  if (has_curves(fit)) {
    pel_abort(
      "unsupported", "A table of subgroups needs the same times in all of them, and whole curves ",
      "choose their own. Give the fit a `horizon`, or use measure = \"hazard\"."
    )
  }
  overall <- if (is.null(fit$labels$by)) fit else divided(NULL)
  by_variable <- lapply(formula_variables(formula), function(variable) {
    subgroup_rows(divided(make_formula(NULL, variable, environment(formula))), overall)
  })
  table <- do.call(rbind, c(list(subgroup_rows(overall, overall)), unname(by_variable)))
  table <- table[order(match(table$term, term_names(overall))), ]
  about <- c(fit_question(overall), list(of_risks = is_of_risks(overall)))
  row.names(table) <- NULL
  structure(table, about = about, class = c("pelate_subgroups", "data.frame"))
}

subgroup_rows <- function(fit, overall) {
  terms <- term_cells(fit)
  sizes <- rep_len(cell_sizes(fit), nrow(fit$means))
  comparison <- overall_term(fit)
  is_divided <- !is.null(fit$labels$by)
  across_levels <- split(seq_along(comparison), comparison)
  p_values <- if (is_divided) vapply(across_levels, interaction_p, 1, fit)
  data.frame(
    variable = if (is_divided) by_title(fit) else "Overall",
    level = term_places(fit)$subgroup %||% "",
    term = term_names(overall)[comparison],
    n_treated = sizes[terms$cell],
    n_control = sizes[terms$reference],
    estimate = fit$estimate,
    std_error = fit$std_error,
    lower = term_limits(fit)[, 1L],
    upper = term_limits(fit)[, 2L],
    p_interaction = if (is_divided) unname(p_values[comparison]) else NA_real_
  )
}

# For each term, the position of the same comparison in the fit without subgroups.
overall_term <- function(fit) {
  per_subgroup <- arm_count(fit) - 1L
  per_point <- per_subgroup * max(fit$cell) %/% arm_count(fit)
  before <- seq_along(fit$estimate) - 1L
  before %/% per_point * per_subgroup + before %% per_subgroup + 1L
}

# The test that these terms are equal; NA where they have no variance or too few clusters.
interaction_p <- function(terms, fit) {
  cells <- term_cells(fit)
  unit <- diag(nrow(fit$means))
  coefficients <- unit[cells$cell[terms], , drop = FALSE] - unit[cells$reference[terms], ]
  contrasts <- sweep(coefficients[-1L, , drop = FALSE], 2L, coefficients[1L, ])
  joint_p(fit, contrasts) %||% NA_real_
}
