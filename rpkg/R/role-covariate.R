# Checking a covariate, and giving it its final values.

# `x` is the plain column of `variable` on the chosen rows. Returns numbers or a factor. Where a
# variable is `only_by`, its numbers are categories.
code_covariate <- function(x, variable, rows, sampling, only_by) {
  if (!is.null(sampling$frequency)) warn_if_frequency_ignored(variable)
  if (is.factor(x)) return(categorical_covariate(with_na_level(x), variable, sampling$people))
  if (!is.null(column_named(variable$expression))) {
    if (!is.matrix(x) && !only_by) check_numeric_column(x, variable$label, sampling$people)
    return(x)
  }
  # Knots and the like come from the rows analysed, as if the others had never been there.
  is_basis <- inherits(variable$value, c("basis", "poly"))
  if (is_basis && length(rows$positions) != rows$size) basis_on_rows(variable, rows) else x
}

# Missing values that were kept for a learner are a level of their own.
with_na_level <- function(x) {
  if (!anyNA(x)) return(x)
  x <- as.factor(x)
  make_factor(replace(as.character(x), is.na(x), na_level), union(levels(x), na_level))
}

categorical_covariate <- function(x, variable, people) {
  origin <- text_origin(variable)
  categories <- read_categories(x, variable, people, as_written = origin == "declared")
  may_be_misread <- origin %in% c("character", "factor")
  if (may_be_misread && is_disguised_number(categories, was_factor = origin == "factor")) {
    refuse_text_number(categories$labels, variable$label, may_be_categories = TRUE)
  }
  check_level_count(categories, origin)
  if (origin != "declared") warn_of_doubtful_levels(categories)
  # An unchanged factor keeps its contrasts.
  if (identical(categories$labels, levels(x))) x else factor_of(categories$index, categories$labels)
}

check_level_count <- function(categories, origin) {
  count <- category_count(categories)
  people <- sum(categories$people)
  most <- switch(origin, character = min(100, people / 5), declared = people / 2, people / 5)
  if (count <= max(20, most) && (count <= 5L || count < people)) return(invisible())
  pel_abort(
    "identifier", backtick(categories$label), " has ", format_count(count), " different values in ",
    count_of(people, "row"), ", such as ", quoted(categories$labels[1L]), ", and each would get ",
    "its own coefficient. Leave out an identifier or give it as `cluster`; convert numbers and ",
    "dates; merge rare categories.",
    if (count <= people / 2) " To keep them all, wrap the column in factor() in the formula."
  )
}

warn_of_doubtful_levels <- function(categories) {
  labels <- categories$labels
  markers <- labels[is_missing_marker(labels)]
  doubts <- c(
    if (length(markers)) paste(enumerate(quoted(markers)), "may stand for a missing value"),
    if (length(labels) > 100L) {
      paste("it has", format_count(length(labels)), "levels, such as", quoted(labels[1L]))
    }
  )
  if (!length(doubts)) return(invisible())
  pel_warn(
    "levels", "Each level of ", backtick(categories$label), " is a category of its own, but ",
    enumerate(doubts), ". Recode the column, or wrap it in factor() in the formula if that is ",
    "meant."
  )
}

check_numeric_column <- function(x, label, people) {
  values <- unclass(x)
  if (is_identifier_name(label) && all(people <= 1)) check_not_identifier(values, label)
  labels <- attr(x, "labels")
  if (length(labels) > 2L && all(values %in% labels) && sum(labels %in% values) > 2L) {
    pel_inform(
      "labelled", backtick(label), " has labelled codes, such as ", quoted(names(labels)[1L]),
      ", and is used as a number. If they are categories, wrap it in factor() in the formula."
    )
  }
}

check_not_identifier <- function(values, label) {
  values <- values[!is.na(values)]
  if (length(values) <= 50L || any(values != round(values)) || anyDuplicated(values)) return()
  pel_abort(
    "identifier", backtick(label), " looks like an identifier: each row has its own whole number, ",
    "such as ", format(values[1L], scientific = FALSE), ". Leave it out, or wrap it in I() in the ",
    "formula if it is a covariate."
  )
}

# The basis alone is made again. Its first argument stays as computed on all rows, because a lag in
# there needs the others.
basis_on_rows <- function(variable, rows) {
  expression <- variable$expression
  inner <- expression[[2L]]
  value <- if (is.call(inner)) evaluate_in_data(inner, variable$data, variable$env)$value
  if (is.atomic(value) && NROW(value) == rows$size && !anyNA(take_rows(value, rows$positions))) {
    expression[[2L]] <- take_rows(bare_input(value), rows$positions)
  }
  evaluate_on_rows(variable, rows$positions, rows$size, expression)
}

# A term that places knots or cuts at quantiles sees each row once, however many it stands for.
warn_if_frequency_ignored <- function(variable) {
  calls <- calls_within(variable$expression)
  heads <- vapply(calls, head_of, "")
  of_ranks <- c("quantile", "median", "rank", "ecdf", "ntile", "cut_number", "cut2", "rcs")
  has_own_knots <- vapply(calls, function(part) "knots" %in% names(part), NA)
  places_knots <- any(heads %in% c("ns", "bs") & !has_own_knots) &&
    !identical(length(attr(variable$value, "knots", exact = TRUE) %||% NA), 0L)
  if (!places_knots && !any(heads %in% of_ranks)) return(invisible())
  pel_warn(
    "frequency", "The knots or quantiles of ", backtick(variable$label), " come from the rows ",
    "without their `frequency`, so the model is not quite that of the rows repeated. Give them as ",
    "numbers, as in splines::ns(age, knots = c(40, 60))."
  )
}
