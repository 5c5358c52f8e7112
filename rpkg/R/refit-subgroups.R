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
#' One that has no estimate keeps its row, with the reason, and is left out of the test.
#'
#' @param fit A result of [pelate()]. Its own `by`, if it has one, is set aside.
#' @param by The variables, as in `~ sex + age_group`. Cut a number into groups first, as in
#'   `~ cut(age, c(0, 50, 70, Inf))`. They are sought in the fit's data.
#' @param ... Must be empty.
#' @param data The data frame of the fit, with all its rows in the same order. It is needed only if
#'   that can no longer be found, since a fit keeps just the columns that it used.
#' @param x A result of `pel_subgroups()`.
#' @return A data frame of class `pelate_subgroups`, with the overall row and then a row for each
#'   level. Its columns are `variable`, `level`, `term`; the sizes `n_treated` and `n_control` of
#'   the two arms compared; `estimate`, `std_error`, `lower` and `upper`, which for ratios are on
#'   the log scale; `p_interaction`; and the `reason` why a row has no estimate. With several arms
#'   or horizons the rows repeat for each comparison.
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
pel_subgroups <- function(fit, by, ..., data = NULL) {
  fit <- current_fit(fit)
  check_no_dots(substitute(list(...)), "pel_subgroups()", hint = "")
  caller <- parent.frame()
  if (!is.null(data)) fit <- with_more_columns(fit, data)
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
  by_variable <- map_named(formula_variables(formula), function(variable, label) {
    without_any <- function(error) {
      rows_without_estimate(overall, label, "", conditionMessage(error))
    }
    tryCatch(
      subgroup_rows(divided(make_formula(NULL, variable, environment(formula))), overall),
      pelate_error_arms = without_any, pelate_error_calibration = without_any,
      pelate_error_convergence = without_any, pelate_error_outcome = without_any,
      pelate_error_separation = without_any
    )
  })
  table <- do.call(rbind, c(list(subgroup_rows(overall, overall)), unname(by_variable)))
  table <- table[order(match(table$term, term_names(overall))), ]
  about <- c(fit_question(overall), list(of_risks = is_of_risks(overall)))
  row.names(table) <- NULL
  structure(table, about = about, class = c("pelate_subgroups", "data.frame"))
}

# The fit as if it had kept all the columns of its data.
with_more_columns <- function(fit, data) {
  check_original_data(fit, data)
  more <- data_columns(data)
  fit$inputs$data <- structure(
    c(as.list(fit$inputs$data), more[setdiff(names(more), names(fit$inputs$data))]),
    class = "data.frame", row.names = attr(fit$inputs$data %||% data, "row.names")
  )
  fit$call[["data"]] <- NULL
  fit
}

# A row for each comparison of the `overall` fit. `sizes` are those of the arms, if they are known.
rows_without_estimate <- function(overall, variable, level, reason, sizes = NA_integer_) {
  cells <- term_cells(overall)
  sizes <- rep_len(sizes, nrow(overall$means))
  data.frame(
    variable = variable, level = level, term = term_names(overall),
    n_treated = sizes[cells$cell], n_control = sizes[cells$reference],
    estimate = NA_real_, std_error = NA_real_, lower = NA_real_, upper = NA_real_,
    p_interaction = NA_real_, reason = reason
  )
}

# The subgroups that the fit left out take their places among the `rows` of the others.
with_omitted_rows <- function(rows, fit, overall) {
  omitted <- fit$diagnostics$omitted_subgroups
  if (is.null(omitted)) return(rows)
  added <- Map(
    rows_without_estimate, list(overall), by_title(fit), omitted$subgroup, omitted$reason,
    omitted$sizes
  )
  kept <- unique(rows$level)
  levels <- character(length(kept) + nrow(omitted))
  levels[omitted$position] <- omitted$subgroup
  levels[-omitted$position] <- kept
  all <- do.call(rbind, c(list(rows), added))
  all$p_interaction <- rows$p_interaction[match(all$term, rows$term)]
  all[order(match(all$level, levels)), ]
}

subgroup_rows <- function(fit, overall) {
  terms <- term_cells(fit)
  sizes <- rep_len(cell_sizes(fit), nrow(fit$means))
  comparison <- overall_term(fit)
  is_divided <- !is.null(fit$labels$by)
  across_levels <- split(seq_along(comparison), comparison)
  p_values <- if (is_divided) vapply(across_levels, interaction_p, 1, fit)
  rows <- data.frame(
    variable = if (is_divided) by_title(fit) else "Overall",
    level = term_places(fit)$subgroup %||% "",
    term = term_names(overall)[comparison],
    n_treated = sizes[terms$cell],
    n_control = sizes[terms$reference],
    estimate = fit$estimate,
    std_error = fit$std_error,
    lower = term_limits(fit)[, 1L],
    upper = term_limits(fit)[, 2L],
    p_interaction = if (is_divided) unname(p_values[comparison]) else NA_real_,
    reason = term_reasons(fit)
  )
  with_omitted_rows(rows, fit, overall)
}

# For each term, the position of the same comparison in the fit without subgroups.
overall_term <- function(fit) {
  per_subgroup <- arm_count(fit) - 1L
  per_point <- per_subgroup * max(fit$cell) %/% arm_count(fit)
  before <- seq_along(fit$estimate) - 1L
  before %/% per_point * per_subgroup + before %% per_subgroup + 1L
}

# The test that these terms are equal, of those that have an estimate. NA if they are too few, or
# have no variance or too few clusters.
interaction_p <- function(terms, fit) {
  terms <- terms[!is.na(fit$estimate[terms])]
  if (length(terms) < 2L) return(NA_real_)
  cells <- term_cells(fit)
  unit <- diag(nrow(fit$means))
  coefficients <- unit[cells$cell[terms], , drop = FALSE] - unit[cells$reference[terms], ]
  contrasts <- sweep(coefficients[-1L, , drop = FALSE], 2L, coefficients[1L, ])
  joint_p(fit, contrasts) %||% NA_real_
}
