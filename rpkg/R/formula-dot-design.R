# Which columns belong to a survey design, so that `.` leaves them out. They are told by their
# values: the names that a design keeps, such as V1 and id, are often made up.

# The design's claims on the columns, as for dot_names(). It says what it takes.
design_claims <- function(survey, columns) {
  if (is.null(survey)) return(list())
  columns <- Filter(function(column) is.atomic(column) && NCOL(column) == 1L, columns)
  replicated <- inherits(survey, "svyrep.design")
  phases <- if (is_two_phase(survey)) list(survey$phase1$sample, survey$phase2) else list(survey)
  tests <- lapply(phases, if (replicated) replicate_column_test else design_column_test)
  is_own <- function(column, name) any(vapply(tests, function(test) test(column, name), NA))
  own <- names(Filter(isTRUE, map_named(columns, is_own)))
  likely <- if (replicated) setdiff(likely_unit_columns(survey, columns), own)
  if (length(own)) {
    pel_inform(
      "dot", "In the formulas `.` leaves out ", enumerate(backtick(own), 12L), ", whose values ",
      "the design uses. To adjust for one, write as in . + ", own[1L], "."
    )
  }
  list(
    new_claim("design", c(own, likely), doubtful = likely),
    new_claim("weights", NULL, sources_of_weights(survey, names(columns)), included = TRUE)
  )
}

# Weights from a formula such as ~ sqrt(w) are named by its text, or by sqrt.w. in later versions.
sources_of_weights <- function(survey, names) {
  computed <- make.names(setdiff(colnames(survey$allprob), names))
  is_source <- function(name) any(grepl(paste0(".", make.names(name), "."), computed, fixed = TRUE))
  Filter(is_source, names)
}

# A test of whether a column holds weights, probabilities, strata, units or population sizes.
design_column_test <- function(survey) {
  probabilities <- c(list(survey$prob), as.list(as.data.frame(survey$allprob)))
  populations <- as.list(as.data.frame(survey$fpc$popsize))
  fractions <- Map(`/`, as.data.frame(survey$fpc$sampsize)[seq_along(populations)], populations)
  groups <- c(as.list(survey$cluster), as.list(survey$strata))
  # Where each row is a unit, survey numbers the rows. A covariate may count them too.
  has_repeats <- vapply(groups, anyDuplicated, 1L) > 0L
  function(column, name) {
    matches <- function(values, test) any(vapply(values, test, NA, column))
    matches(probabilities, is_multiple_or_inverse) ||
      matches(groups[has_repeats | names(groups) == name], is_label_of) ||
      matches(c(populations, fractions), is_same_number)
  }
}

replicate_column_test <- function(survey) {
  weights <- c(
    list(unlist(stats::weights(survey, "sampling"))),
    as.data.frame(as.matrix(stats::weights(survey, "replication"))),
    as.data.frame(as.matrix(stats::weights(survey, "analysis")))
  )
  function(column, name) any(vapply(weights, is_multiple_or_inverse, NA, column))
}

is_same_number <- function(values, column) {
  is.numeric(column) && isTRUE(all(abs(as.double(unclass(column)) - values) <= 1e-8 * values))
}

# Rows outside a domain have the probability Inf, and say nothing. The first rows settle it for
# nearly every column.
is_multiple_or_inverse <- function(values, column) {
  if (!is.numeric(column)) return(FALSE)
  column <- as.double(bare_input(settle_input(column)))
  is_constant <- function(x) all(is.finite(x)) && all(abs(x - x[1L]) <= 1e-8 * abs(x[1L]))
  holds_in <- function(rows) {
    rows <- rows[is.finite(values[rows]) & (values[rows] != 0 | column[rows] != 0)]
    is_constant(column[rows] / values[rows]) || is_constant(column[rows] * values[rows])
  }
  first <- seq_len(min(50L, length(values)))
  isTRUE(holds_in(first) && any(column != 0) && holds_in(seq_along(values)))
}

# The survey package labels a nested unit by the labels around it and its own, joined by dots.
is_label_of <- function(labels, column) {
  holds_in <- function(rows) {
    outer <- as.character(labels[rows])
    own <- as.character(bare_input(column[rows]))
    nested <- !is.numeric(labels) & endsWith(outer, paste0(".", own))
    isTRUE(all(outer == own | nested))
  }
  holds_in(seq_len(min(50L, length(labels)))) && holds_in(seq_along(labels))
}

# Replicate weights do not name their units, but the rows of a primary unit share its multipliers.
# The rows of a stratum share the replicates in which those are not 1, or are as in the first.
likely_unit_columns <- function(survey, columns) {
  multipliers <- as.matrix(stats::weights(survey, "analysis")) /
    unlist(stats::weights(survey, "sampling"))
  multipliers <- signif(multipliers, 6L)
  if (!all(is.finite(multipliers))) return(character())
  patterns <- list(multipliers, multipliers != 1, multipliers == multipliers[, 1L])
  groupings <- lapply(patterns, function(pattern) do.call(paste, unname(as.data.frame(pattern))))
  groupings <- Filter(function(group) mean(duplicated(group)) > 0.25, groupings)
  is_whole <- function(column) !is.double(column) || isTRUE(all(column == round(column)))
  groups_alike <- function(group, column) determines(group, column) && determines(column, group)
  names(Filter(function(column) {
    is_whole(unclass(column)) && any(vapply(groupings, groups_alike, NA, column))
  }, columns))
}
