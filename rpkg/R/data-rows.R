# Choosing the rows to analyse: `subset` first, then missing values.

# The first of the `values` is the outcome. `outcome_gaps` says whether to "keep" the rows that lack it, to "drop" them,
# or to drop them and "advise" how to keep them.
choose_rows <- function(values, variables, rows, all_names, na_action, outcome_gaps) {
  if (identical(rows, integer())) {
    pel_abort("data", "`subset` keeps 0 of the ", count_of(length(all_names), "row"), ". Check its condition.")
  }
  lapply(variables, check_defined, rows, take_rows(all_names, rows))
  values <- lapply(values, take_rows, rows)
  advice <- if (outcome_gaps == "advise" && anyNA(unclass(values[[1L]]))) {
    " For missing outcomes, say why they are missing, as in `dropout = ~ age + sex`."
  }
  needed <- if (outcome_gaps == "keep") values[-1L] else values
  missing <- drop_missing(needed, na_action, take_rows(all_names, rows), advice)
  values <- lapply(values, take_rows, missing$kept)
  row_names <- take_rows(take_rows(all_names, rows), missing$kept)
  rows <- rows %||% seq_along(all_names)
  Map(check_finite, values, names(values), list(row_names))
  list(
    values = values, rows = take_rows(rows, missing$kept), row_names = row_names, na_action = missing$na_action,
    missing_rows = rows[as.integer(missing$na_action)], missing_values = missing$counts
  )
}

# Positions of the rows in the subset, or NULL for all of them.
subset_rows <- function(subset, rows, row_names) {
  if (is.null(subset)) return(NULL)
  if (is.logical(subset) && length(subset) == rows) return(unname(which(subset)))
  positions <- if (is.character(subset)) match(subset, row_names) else subset
  if (!are_positions(positions, rows)) {
    wanted <- paste0("TRUE or FALSE for each of the ", count_of(rows, "row"), ", or row numbers or names")
    refuse_argument("subset", wanted, subset)
  }
  if (length(positions) == rows && rows > 2L && all(positions %in% 0:1)) {
    pel_abort("argument", "`subset` holds 0 and 1, which would be read as row numbers. Compare it, as in x == 1.")
  }
  seq_len(rows)[positions]
}

are_positions <- function(x, rows) {
  is.numeric(x) && isTRUE(all(x == round(x) & abs(x) <= rows)) && (all(x >= 0) || all(x <= 0))
}

na_action_name <- function(action) {
  choices <- c("na.omit", "na.exclude", "na.fail", "na.pass")
  if (is.function(action)) action <- Find(function(name) identical(action, get(name)), choices) %||% action
  check_choice(action %||% "na.pass", "na.action", choices)
}

# Applies `na.action` to a named list of columns. Returns the positions `kept` (NULL for all), the `counts` of missing
# values by column, and the `na_action` that stats::naresid() understands.
drop_missing <- function(values, action, row_names, advice) {
  gaps <- lapply(Filter(function(value) anyNA(unclass(value)), values), function(value) incomplete_rows(unclass(value)))
  if (!length(gaps)) return(list(counts = integer()))
  gaps <- gaps[!duplicated(names(gaps))]
  counts <- vapply(gaps, sum, 1L)
  incomplete <- Reduce(`|`, gaps)
  dropped <- unname(which(incomplete))
  where <- paste0(
    format_count(length(dropped)), " of ", count_of(length(incomplete), "row"), " with missing values, in ",
    enumerate(paste0(backtick(names(counts)), " (", format_count(counts), ")"), 20L)
  )
  if (action %in% c("na.fail", "na.pass")) {
    pel_abort("missing", "There are ", where, ", and `na.action` is ", action, ". Impute them, or use na.omit.", advice)
  }
  if (all(incomplete)) {
    pel_abort("missing", "No rows are left after dropping ", where, ". Leave out or impute the emptiest columns.")
  }
  pel_warn("missing", "Dropped ", where, ". They are left out of every model; to keep them, impute first.", advice)
  list(
    kept = unname(which(!incomplete)), counts = counts,
    na_action = structure(dropped, names = row_names[dropped], class = sub("na.", "", action, fixed = TRUE))
  )
}

name_rows <- function(names) paste(if (length(names) == 1L) "row" else "rows", enumerate(names))

see_rows <- function(names) if (length(names)) paste0(" See ", name_rows(names), ".")

# The sum is finite for nearly all data, and needs no copy of the column.
check_finite <- function(value, label, row_names) {
  if (!is.double(value) || is.finite(sum(unclass(value)))) return(invisible())
  infinite <- which(rowSums(is.infinite(as.matrix(unclass(value)))) > 0)
  if (length(infinite)) refuse_not_finite(label, "infinite", row_names[infinite])
}

# log(-1) is NaN, which R counts as missing. Dropping such rows would select on the value itself.
check_defined <- function(variable, kept, row_names) {
  value <- unclass(variable$value)
  if (is.name(variable$expression) || !length(variable$inputs) || !is.double(value) || !anyNA(value)) return()
  if (!is.null(column_named(variable$expression))) return()
  undefined <- rowSums(is.nan(as.matrix(value))) > 0 & !missing_inputs(variable, NROW(value))
  undefined <- which(take_rows(undefined, kept))
  if (length(undefined)) refuse_not_finite(variable$label, "not a number (NaN)", row_names[undefined])
}

refuse_not_finite <- function(label, problem, row_names) {
  pel_abort(
    "not_finite", backtick(label), " is ", problem, " in ", count_of(length(row_names), "row"), " (",
    name_rows(row_names), "). Correct the values or change the term: log() needs values above 0, log1p() allows 0."
  )
}
