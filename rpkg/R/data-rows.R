# Choosing the rows to analyse: `subset` first, then missing values.

# * `positions`: the rows that are analysed, among the `size` rows of the data; `names` are theirs.
# * `missing_positions`: those dropped for missing values, which `missing_counts` counts by column.
# * `na_action`: the same for stats::naresid().
# * `selection`: what take_rows() needs, which is NULL where every row is taken as it is.
new_rows <- function(selection, all_names, missing_positions, missing_counts, na_action) {
  list(
    selection = selection,
    positions = selection %||% seq_along(all_names),
    names = take_rows(all_names, selection),
    size = length(all_names),
    missing_positions = missing_positions,
    missing_counts = missing_counts,
    na_action = na_action
  )
}

# Of the `candidates`, or all rows if that is NULL, the rows in which none of the `needed` columns
# is missing. `advice` says how the others could have been kept.
choose_rows <- function(needed, candidates, all_names, action, advice = NULL) {
  needed <- lapply(needed[!duplicated(names(needed))], unclass)
  gaps <- lapply(Filter(anyNA, needed), function(x) incomplete_rows(take_rows(x, candidates)))
  gaps <- Filter(any, gaps)
  if (!length(gaps)) return(new_rows(candidates, all_names, integer(), integer(), NULL))
  counts <- vapply(gaps, sum, 1L)
  incomplete <- unname(Reduce(`|`, gaps))
  report_missing(incomplete, counts, action, advice)
  positions <- candidates %||% seq_along(all_names)
  na_action <- structure(
    which(incomplete),
    names = all_names[positions[incomplete]], class = sub("na.", "", action, fixed = TRUE)
  )
  new_rows(positions[!incomplete], all_names, positions[incomplete], counts, na_action)
}

report_missing <- function(incomplete, counts, action, advice) {
  by_column <- paste0(backtick(names(counts)), " (", format_count(counts), ")")
  rows <- paste0(
    format_count(sum(incomplete)), " of ", count_of(length(incomplete), "row"),
    " with missing values, in ", enumerate(by_column, 20L)
  )
  if (action %in% c("na.fail", "na.pass")) {
    pel_abort(
      "missing", "There are ", rows, ", and `na.action` is ", action,
      ". Impute them, or use na.omit.", advice
    )
  }
  if (all(incomplete)) {
    pel_abort(
      "missing", "No rows are left after dropping ", rows,
      ". Leave out or impute the emptiest columns."
    )
  }
  pel_warn(
    "missing", "Dropped ", rows, ". They are left out of every model; to keep them, impute first.",
    advice
  )
}

# The positions of the rows in `subset` and in a design's domain, or NULL for all of them.
candidate_rows <- function(subset, dataset, all_names) {
  rows <- subset_rows(subset, all_names)
  # Taking every row copies the columns, which the fit may then keep.
  if (dataset$changes_in_place) rows <- rows %||% seq_along(all_names)
  # subset() of a calibrated design keeps the other rows, with the weight 0.
  outside <- dataset$design$weights == 0
  if (any(outside)) rows <- if (is.null(rows)) which(!outside) else rows[!outside[rows]]
  if (identical(rows, integer())) {
    size <- count_of(length(all_names), "row")
    pel_abort("data", "`subset` keeps 0 of the ", size, ". Check its condition.")
  }
  rows
}

subset_rows <- function(subset, row_names) {
  size <- length(row_names)
  if (is.null(subset)) return(NULL)
  if (is.logical(subset) && length(subset) == size) return(unname(which(subset)))
  positions <- if (is.character(subset)) match(subset, row_names) else subset
  if (!are_positions(positions, size)) {
    rows <- count_of(size, "row")
    wanted <- paste0("TRUE or FALSE for each of the ", rows, ", or row numbers or names")
    refuse_argument("subset", wanted, subset)
  }
  if (length(positions) == size && size > 2L && all(positions %in% 0:1)) {
    pel_abort(
      "argument", "`subset` holds 0 and 1, which would be read as row numbers. ",
      "Compare it, as in x == 1."
    )
  }
  seq_len(size)[positions]
}

are_positions <- function(x, size) {
  is.numeric(x) && isTRUE(all(x == round(x) & abs(x) <= size)) && (all(x >= 0) || all(x <= 0))
}

# The chosen rows of a plain column, none of which may be infinite.
column_on_rows <- function(column, label, rows) {
  column <- take_rows(column, rows$selection)
  check_finite(column, label, rows$names)
  column
}

# The sum is finite for nearly all data, and needs no copy of the column.
check_finite <- function(value, label, row_names) {
  if (!is.double(value) || is.finite(sum(unclass(value)))) return(invisible())
  infinite <- which(rowSums(is.infinite(as.matrix(unclass(value)))) > 0)
  if (length(infinite)) refuse_not_finite(label, "infinite", row_names[infinite])
}

# log(-1) is NaN, which R counts as missing. Dropping such rows would select on the value itself.
check_defined <- function(variable, candidates, all_names) {
  value <- unclass(variable$value)
  is_computed <- length(variable$inputs) > 0L && is.null(column_named(variable$expression))
  if (!is_computed || !is.double(value) || !anyNA(value)) return(invisible())
  undefined <- rowSums(is.nan(as.matrix(value))) > 0 & !missing_inputs(variable, NROW(value))
  undefined <- take_rows(all_names, candidates)[take_rows(undefined, candidates)]
  if (length(undefined)) refuse_not_finite(variable$label, "not a number (NaN)", undefined)
}

refuse_not_finite <- function(label, problem, row_names) {
  pel_abort(
    "not_finite", backtick(label), " is ", problem, " in ", count_of(length(row_names), "row"),
    " (", name_rows(row_names), "). Correct the values or change the term: log() needs values ",
    "above 0, log1p() allows 0."
  )
}
