# Computing a covariate of the study for other rows, so that it means the same there.

# The variable's expression with its knots, centres and scales fixed as they were for the `values`.
fixed_expression <- function(variable, values) {
  if (!is.call(variable$expression)) return(variable$expression)
  # A basis that was not computed again for the chosen rows has its knots in the whole value.
  stats::makepredictcall(if (is.object(values)) values else variable$value, variable$expression)
}

# The plain column of a covariate on all rows of the target's `dataset`.
target_column <- function(variable, label, sample, dataset) {
  own <- Filter(function(input) NROW(input) == sample$rows$size, variable$inputs)
  check_target_has(variable, names(own), names(dataset$columns))
  expression <- fixed_expression(variable, sample$covariates[[label]])
  check_row_by_row(expression, variable, sample$rows, "in `target`")
  other <- dataset$columns[names(own)]
  column <- term_on_other_rows(expression, variable$label, own, other, variable$env, "`target`")
  if (is.name(expression)) check_same_two_codes(column, own[[1L]], variable$label)
  column
}

# `sources` are the names under which the study's variable read its values by row.
check_target_has <- function(variable, sources, names) {
  lacking <- setdiff(variable$columns, names)
  if (length(lacking)) {
    pel_abort(
      "data", "`target` has no column ", enumerate(backtick(lacking), last = "or"), ". Add it, or ",
      "leave ", backtick(variable$label), " out of the formulas.", suggest(lacking[1L], names)
    )
  }
  if (length(sources) && all(sources %in% names)) return(invisible())
  pel_abort(
    c("formula", "data"), "The term ", backtick(variable$label), " does not read a column by its ",
    "name, so it cannot be computed for `target`. Give `data`, and write the column's name alone."
  )
}

# A yes-or-no column is coded 0 and 1 in one file, and 1 and 2 in the next.
check_same_two_codes <- function(column, own, name) {
  if (is.factor(column) || NCOL(column) > 1L) return(invisible())
  codes <- sort(unique(as.double(unclass(own))))
  if (!identical(codes, c(0, 1)) && !identical(codes, c(1, 2))) return(invisible())
  others <- setdiff(as.double(unclass(column)), c(codes, NA))
  if (!length(others)) return(invisible())
  column_refusal(name, "`target`")(
    "has the value ", plain_numbers(others[1L]), ", but the study has only ", enumerate(codes),
    ". Code it as the study does."
  )
}

# The plain column of a term for the `other` columns, which have the names of the study's `own`. It
# is computed beneath some rows of the study, whose values must stay as they are. So a factor has
# the study's codes, even where the other rows lack a level.
term_on_other_rows <- function(expression, label, own, other, env, where) {
  rows <- varied_input_rows(own)
  own <- lapply(own, keep_attributes_of_rows, rows)
  stacked <- map_named(own, function(column, name) {
    stacked_input(column, other[[name]], column_refusal(name, where))
  })
  compute <- function(columns) {
    value <- suppressWarnings(evaluate_variable(expression, columns, env)$value)
    plain_column(value, label, NROW(columns[[1L]]))
  }
  whole <- compute(stacked)
  in_study <- seq_along(rows)
  if (!is_same_term(take_rows(whole, in_study), compute(own))) {
    for (name in names(own)) {
      unknown <- setdiff(levels(stacked[[name]]), levels(own[[name]]))
      if (length(unknown)) refuse_unknown_levels(unknown, column_refusal(name, where))
    }
    refuse_term_of_all_rows(label, paste("in", where))
  }
  take_rows(whole, seq_len(NROW(whole))[-in_study])
}

# Rows that have every category of these columns, and some of their numbers with the extremes.
varied_input_rows <- function(columns) {
  sort(unique(unlist(lapply(columns, function(column) {
    values <- as.vector(unclass(bare_input(column)))[seq_len(NROW(column))]
    first <- which(!duplicated(values))
    if (is_text(column)) return(first)
    c(utils::head(first, 200L), which.min(values), which.max(values))
  }))))
}

# Taking rows loses the centre of scale() and the like, which say how a column is coded.
keep_attributes_of_rows <- function(column, rows) {
  part <- take_rows(column, rows)
  lost <- setdiff(names(attributes(column)), c(names(attributes(part)), "names"))
  attributes(part)[lost] <- attributes(column)[lost]
  part
}

is_same_term <- function(one, other) {
  bare <- function(x) if (is.factor(x)) as.character(x) else as.vector(unclass(x))
  isTRUE(all.equal(bare(one), bare(other)))
}

# x - mean(x), or cut(x, 3), would be another covariate in other rows. Two parts of the study show
# whether an expression is of that kind.
check_row_by_row <- function(expression, variable, rows, elsewhere) {
  if (is.name(expression)) return(invisible())
  on_rows <- function(part) {
    evaluate_on_rows(variable, rows$positions[part], rows$size, expression)
  }
  whole <- on_rows(seq_along(rows$positions))
  first <- Find(function(x) is.numeric(x) && NROW(x) == rows$size, variable$inputs)
  ranks <- if (is.null(first)) rows$positions else unclass(first)[rows$positions]
  halves <- split(order(ranks), seq_along(ranks) > length(ranks) / 2)
  is_alike <- function(part) {
    alone <- tryCatch(on_rows(part), pelate_error = function(error) NULL)
    is.null(alone) || is_same_term(alone, take_rows(whole, part))
  }
  if (!all(vapply(halves, is_alike, NA))) refuse_term_of_all_rows(variable$label, elsewhere)
}

refuse_term_of_all_rows <- function(label, elsewhere) {
  pel_abort(
    "formula", "The term ", backtick(label), " depends on all the rows at once, so it would mean ",
    "something else ", elsewhere, ". Write its constants as numbers."
  )
}

# A covariate of the target, on its chosen rows, with the levels that the study's came to have.
with_study_coding <- function(x, label, sample, row_names) {
  own <- sample$covariates[[label]]
  if (is.factor(own)) return(with_study_levels(with_na_level(x), own, label))
  check_finite(x, label, row_names)
  x
}

level_positions <- function(x, levels) {
  values <- distinct_values(x)
  match_levels(values$labels, levels)[values$index]
}

with_study_levels <- function(x, own, label) {
  position <- level_positions(x, levels(own))
  if (anyNA(position)) {
    unknown <- unique(as.character(x)[is.na(position)])
    refuse_unknown_levels(unknown, column_refusal(label, "`target`"))
  }
  factor_of(position, levels(own))
}
