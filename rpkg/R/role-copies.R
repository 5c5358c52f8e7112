# A copy of the outcome under another name must not be a covariate. It may be in other units, be
# a factor with labels for its values, or be the measurement from which a binary outcome was cut.

# `covariates` are those of one model, by label.
check_no_copies <- function(covariates, role, sample) {
  people <- sample$sampling$people
  columns <- covariate_columns(covariates)
  for (y in outcome_parts(sample$outcome)) {
    rows <- if (anyNA(y) || !is.null(people)) which(!is.na(y) & (people %||% 1L) > 0)
    y <- take_rows(y, rows)
    probe <- varied_rows(y)
    for (label in names(columns)) {
      x <- columns[[label]]
      if (!follows(take_rows(x, take_rows(rows, probe) %||% probe), y[probe])) next
      if (gives_away(take_rows(x, rows), y, take_rows(people, rows))) refuse_copy(label, role, y)
    }
  }
}

# Of times: the time, whether there was an event, and whether it was the first kind.
outcome_parts <- function(outcome) {
  if (!is.null(outcome$outcomes)) return(numeric_columns(outcome$outcomes, ""))
  if (is.null(outcome$status)) return(list(outcome$y))
  unique(list(outcome$y, as.double(outcome$status > 0L), as.double(outcome$status == 1L)))
}

# A few rows that differ in y, which settle the matter for nearly every covariate.
varied_rows <- function(y) {
  first <- seq_len(min(length(y), 40L))
  if (sum(y[first] != y[1L]) %in% 8:32 || !anyDuplicated(y[first])) return(first)
  c(utils::head(which(y == y[1L]), 20L), utils::head(which(y != y[1L]), 20L))
}

# Whether y is a function of x, and for numbers one that only rises or only falls.
follows <- function(x, y) {
  values <- as.vector(unclass(x))
  if (any(y != y[match(values, values)])) return(FALSE)
  if (is.factor(x)) return(TRUE)
  y <- y[order(values, method = "radix")]
  !is.unsorted(y) || !is.unsorted(-y)
}

# In a few rows that can happen by chance: in as many of the ways to deal out the values of y as
# there are functions of a factor, or in two of them for a number.
gives_away <- function(x, y, people) {
  if (!follows(x, y)) return(FALSE)
  counts <- count_people(match(y, unique(y)), people, length(unique(y)))
  log_ways <- lfactorial(sum(counts)) - sum(lfactorial(counts))
  log_functions <- if (is.factor(x)) nlevels(x) * log(length(counts)) else log(2)
  log_ways - log_functions > log(1e8)
}

# An outcome model with such a covariate is separated, or fits exactly, and has those classes too.
refuse_copy <- function(label, role, y) {
  fit_code <- if (all(y %in% 0:1)) "separation" else "outcome"
  codes <- if (role == "outcome") c(fit_code, "formula") else "formula"
  refuse_leak(label, "outcome", role, ", which predicts it without error", codes)
}
