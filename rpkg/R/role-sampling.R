# How the rows were sampled: their weights, counts and clusters, or a survey design.

# Each part has a value for each row that is analysed, or is NULL.
# * `weights`, `frequency`: as given. `case_weights` are their product.
# * `people`: how many each row stands for, which is 0 for a row without weight.
# * `cluster`: numbered from 1.
# * `design`: from use_design().
new_sampling <- function(weights, frequency, cluster, design) {
  has_empty_rows <- !is.null(weights) && any(weights == 0)
  list(
    weights = weights,
    frequency = frequency,
    case_weights = if (is.null(frequency)) weights else (weights %||% 1) * frequency,
    people = if (has_empty_rows) (frequency %||% 1L) * (weights > 0) else frequency,
    cluster = cluster,
    design = design
  )
}

# `by_row` are the plain columns of the arguments with a value for each row, on the chosen `rows`.
read_sampling <- function(by_row, design, rows) {
  use <- NULL
  if (!is.null(design)) {
    check_nothing_beside_design(by_row)
    use <- use_design(design, rows)
    by_row <- lapply(design[c("weights", "cluster")], take_rows, rows$selection)
  }
  sampling <- new_sampling(
    weights = check_weights(by_row[["weights"]], rows$names),
    frequency = check_frequency(by_row[["frequency"]], rows$names),
    cluster = number_clusters(by_row[["cluster"]]),
    design = use
  )
  if (!is.null(sampling$people) && all(sampling$people == 0)) {
    pel_abort(c("data", "arms"), "Every row has a weight or a frequency of 0, so none is left.")
  }
  sampling
}

check_nothing_beside_design <- function(by_row) {
  given <- intersect(c("weights", "cluster", "frequency"), names(by_row))
  if (!length(given)) return(invisible())
  pel_abort(
    "unsupported", enumerate(backtick(given)), " cannot be used with a survey design, which says ",
    "how the rows were sampled. Put it into the design, or give a data frame."
  )
}

check_weights <- function(weights, row_names) {
  if (is.null(weights)) return(NULL)
  as.double(check_numbers(weights, "weights", function(x) x >= 0, "0 or more", row_names))
}

check_frequency <- function(frequency, row_names) {
  if (is.null(frequency)) return(NULL)
  is_count <- function(x) x >= 0 & x == round(x) & x <= .Machine$integer.max
  hint <- " If they are counts but for rounding, use round(); if not, give them as `weights`."
  as.integer(check_numbers(frequency, "frequency", is_count, "whole counts", row_names, hint))
}

number_clusters <- function(cluster) {
  cluster <- as.vector(unclass(cluster))
  if (!is.null(cluster)) match(cluster, unique(cluster))
}

# The plain column of an argument that has a value for each row.
plain_argument <- function(variable, name, row_names) {
  value <- variable$value
  if (name == "cluster" && inherits(value, "integer64")) {
    need_package("bit64", "columns of class integer64")
    value <- as.character(value) # long identifiers do not fit in a double
  }
  if (inherits(value, "weightit")) {
    refuse_argument(name, "one value for each row", value, foreign_hints[["weightit"]])
  }
  if (is.function(value) || (NCOL(value) != 1L && !name %in% supplied_arguments)) {
    refuse_argument(name, "one value for each row", value)
  }
  if (!name %in% c("cluster", "folds")) value <- align_rows(value, name, row_names)
  column <- plain_column(value, name, length(row_names))
  if (name == "predictions") fill_absent_columns(column) else column
}

# fitted() and predict() name their values after the rows, which shows when the data were sorted in
# between.
align_rows <- function(value, name, row_names) {
  given <- if (is.data.frame(value)) .row_names_info(value, 0L) else rownames(value)
  if (is.null(given)) given <- names(value)
  if (length(given) != length(row_names) || anyNA(given)) return(value)
  # Comparing a few rows first spares a million row numbers from becoming text.
  probes <- unique(round(seq(1, length(given), length.out = 1000L)))
  if (all(given[probes] == row_names[probes])) return(value)
  position <- match(as.character(row_names), given)
  if (anyNA(position) || anyDuplicated(position)) return(value)
  # Numbers may be left over from before the rows were renumbered, so neither order can be trusted.
  if (all(grepl("^[0-9]+$", given))) {
    pel_abort(
      "data", backtick(name), " is named after the rows of `data`, but in another order. Index it ",
      "by rownames(data) to match by name, or remove its names if it is in the order of `data` ",
      "already."
    )
  }
  pel_inform(
    "supplied", backtick(name), " is in another order than `data`, so its rows were matched by ",
    "name."
  )
  take_rows(value, position)
}

# Long data have several rows for a person, and those rows are not independent. `unused` are the
# columns of the data that no formula or argument reads.
warn_of_repeated_people <- function(unused, rows, sampling) {
  is_described <- length(c(sampling$cluster, sampling$frequency, sampling$design)) > 0L
  if (is_described || !length(unused)) return(invisible())
  for (name in names(unused)[is_person_name(names(unused))]) {
    if (!is.atomic(unused[[name]]) || length(unused[[name]]) != rows$size) next
    ids <- take_rows(unused[[name]], rows$selection)
    ids <- ids[!is.na(ids)]
    people <- sum(!duplicated(ids))
    if (people < 2L || people > 0.95 * length(ids)) next
    return(pel_warn(
      "repeated", backtick(name), " has ", count_of(people, "different value"), " in ",
      count_of(length(ids), "row"), ", so rows seem to repeat a person. They are taken as ",
      "independent, which makes the interval too short. Add `cluster = ~ ", name, "`."
    ))
  }
}
