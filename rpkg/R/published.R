#' A published table as a target
#'
#' A rival trial's patients are often known only from the first table of its paper.
#' `pel_published()` takes that table as it is printed, for the `target` of [pelate()]. The study is
#' then weighted to have those figures, which is a *matching-adjusted indirect comparison*; see
#' [pelate-target].
#'
#' Each argument is named after a column of the study's data, and is one of these.
#'
#' | The paper prints | Write |
#' |---|---|
#' | A mean | `age = 60` |
#' | A mean and a standard deviation | `age = c(mean = 60, sd = 9)` |
#' | A median | `nodes = c(median = 3)` |
#' | The share with a yes-or-no trait | `male = 0.4` |
#' | The shares of a category's levels | `grade = c("1" = 0.12, "2" = 0.64, "3" = 0.23)` |
#'
#' Shares are fractions, and not percentages. Those that miss a sum of 1 by rounding are rescaled.
#' A share of 0 leaves those rows of the study out, as a share of 1 leaves out all others. A median
#' is matched by putting half of the weight above it, which is only roughly right if many people
#' have exactly that value.
#'
#' @param ... The figures, by the name of their column. A data frame of one row, as read from a
#'   file, gives a mean or a share in each of its columns.
#' @param x A result of `pel_published()`.
#' @return A list of class `pelate_published`, with an element for each column.
#' @examples
#' rival <- pel_published(x1 = c(mean = 0.3, sd = 0.9), x3 = c(median = 1))
#' pelate(y ~ 1, treat ~ x1 + x2 + x3, pel_data(600, seed = 1), target = rival)
#' @export
pel_published <- function(...) {
  given <- list(...)
  names <- names(given) %||% character(length(given))
  figures <- join_lists(Map(published_columns, given, names))
  if (!length(figures) || !has_distinct_names(figures)) {
    pel_abort(
      "argument", "pel_published() needs figures that are each named after another column, as in ",
      "age = c(mean = 60, sd = 9), male = 0.4."
    )
  }
  structure(map_named(figures, check_figures), class = "pelate_published")
}

published_columns <- function(value, name) {
  if (nzchar(name)) return(stats::setNames(list(value), name))
  if (is.data.frame(value) && nrow(value) != 1L) {
    pel_abort(
      "argument", "A data frame for pel_published() must have one row, of means and shares, but ",
      "this has ", format_count(nrow(value)), ". Choose the row that describes the target."
    )
  }
  as.list(value)
}

has_distinct_names <- function(values) {
  length(setdiff(names(values), c("", NA))) == length(values)
}

statistic_names <- c("mean", "sd", "median")

are_statistics <- function(figures) all(names(figures) %in% statistic_names)

# A lone number without a name is a mean. Other names are levels.
check_figures <- function(figures, name) {
  values <- check_finite_numbers(figures, name)
  names(values) <- names(figures) %||% if (length(values) == 1L) "mean"
  is_mixed <- any(tolower(names(values)) %in% statistic_names) && !are_statistics(values)
  if (!has_distinct_names(values) || is_mixed) {
    wanted <- "one number, or numbers named \"mean\", \"sd\" and \"median\", or after levels"
    refuse_argument(name, wanted, names(figures) %||% figures)
  }
  if ("sd" %in% names(values) && !("mean" %in% names(values) && values[["sd"]] > 0)) {
    pel_abort("argument", "The `sd` of ", backtick(name), " must be above 0, and needs its `mean`.")
  }
  values
}

#' @rdname pel_published
#' @export
print.pelate_published <- function(x, ...) {
  print_fields(vapply(x, function(figures) toString(paste(names(figures), "=", figures)), ""))
  invisible(x)
}
