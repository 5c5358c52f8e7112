# Computing a covariate of the study for other rows, so that it means the same there.

# The variable's expression with its knots, centres and scales fixed as they were for the `values`.
fixed_expression <- function(variable, values) {
  if (!is.call(variable$expression)) return(variable$expression)
  # A basis that was not computed again for the chosen rows has its knots in the whole value.
  stats::makepredictcall(if (is.object(values)) values else variable$value, variable$expression)
}

# The plain column of a covariate on all rows of the target's `dataset`.
target_column <- function(variable, label, sample, dataset) {
  lacking <- setdiff(variable$columns, names(dataset$columns))
  if (length(lacking)) {
    pel_abort(
      "data", "`target` has no column ", enumerate(backtick(lacking), last = "or"), ". Add it, or ",
      "leave ", backtick(variable$label), " out of the formulas.",
      suggest(lacking[1L], names(dataset$columns))
    )
  }
  expression <- fixed_expression(variable, sample$covariates[[label]])
  check_row_by_row(expression, variable, sample$rows, "in `target`")
  value <- evaluate_variable(expression, dataset$columns, variable$env)$value
  plain_column(value, variable$label, length(dataset$row_names))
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
    is.null(alone) || isTRUE(all.equal(as.vector(alone), as.vector(take_rows(whole, part))))
  }
  if (all(vapply(halves, is_alike, NA))) return(invisible())
  pel_abort(
    "formula", "The term ", backtick(variable$label), " depends on all the rows at once, so it ",
    "would mean something else ", elsewhere, ". Write its constants as numbers."
  )
}

# A column of the target, on its chosen rows, as the study codes it. One that is not `needed` serves
# for balance only, and is NULL if it does not match.
code_like_study <- function(x, label, sample, row_names, needed) {
  if (!label %in% needed) {
    if (anyNA(x)) return(NULL)
    no_match <- function(error) NULL
    return(tryCatch(code_like_study(x, label, sample, row_names, label), pelate_error = no_match))
  }
  own <- sample$covariates[[label]]
  if (is.factor(own)) return(with_study_levels(with_na_level(x), own, label))
  if (is.factor(x) || NCOL(x) != NCOL(own)) {
    pel_abort("data", backtick(label), " is a number in the study, but not so in `target`.")
  }
  check_finite(x, label, row_names)
  x
}

match_levels <- function(labels, levels) {
  position <- match(labels, levels)
  ifelse(is.na(position), match(spelling_key(labels), spelling_key(levels)), position)
}

level_positions <- function(x, levels) {
  values <- distinct_values(x)
  match_levels(values$labels, levels)[values$index]
}

with_study_levels <- function(x, own, label) {
  values <- distinct_values(x)
  present <- sort(unique(values$index))
  position <- match_levels(values$labels, levels(own))
  alone <- values$labels[present[is.na(position[present])]]
  if (length(alone)) {
    pel_abort(
      "data", "In `target`, ", backtick(label), " has ", enumerate(quoted(alone)), ", which the ",
      "study lacks. Recode it, or leave those rows out of the target."
    )
  }
  lacking <- levels(own)[-position[present]]
  if (length(lacking)) {
    pel_abort(
      "data", "In `target`, ", backtick(label), " lacks ", enumerate(quoted(lacking)), ", which ",
      "the study has. Recode it, or leave those rows out of the study with `subset`."
    )
  }
  factor_of(position[values$index], levels(own))
}
