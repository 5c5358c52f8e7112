# The folds in which a learner is cross-fitted.

# `count` is their number. `of_row` has each row's fold from 1, if the user assigned them.
new_folds <- function(count, of_row = NULL) list(count = count, of_row = of_row)

# `variable` is the argument, or NULL. `column` is its values on the chosen rows, if it has those.
code_folds <- function(variable, column, settings) {
  if (!is.null(variable) && !asks_for_learner(settings)) {
    pel_inform("unused", "`folds` had no effect: ", not_cross_fitted, ".")
  }
  if (is.null(column)) {
    return(new_folds(check_count(variable$value %||% formals(pelate)$folds, "folds", least = 2)))
  }
  of_row <- number_clusters(column)
  if (max(of_row) < 2L) refuse_argument("folds", "two or more different labels", column[1L])
  if (settings$repeats > 1L) {
    pel_abort(
      "unsupported", "`repeats` cannot be used with your own `folds`, which are one split. Give ",
      "the number of folds instead."
    )
  }
  new_folds(max(of_row), of_row)
}
