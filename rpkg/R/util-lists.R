# Small helpers for lists and NULL.

`%||%` <- function(value, fallback) if (is.null(value)) fallback else value

without_nulls <- function(values) values[!vapply(values, is.null, NA)]

is_plain_list <- function(value) is.list(value) && !is.object(value)

# The elements of a named list that are among `names`, in the order of `names`.
pick <- function(values, names) values[names[names %in% names(values)]]

# The elements of several lists as one list, with their own names.
join_lists <- function(lists) c(list(), unlist(unname(lists), recursive = FALSE))

# A factor whose levels are in the order in which they first occur.
in_order <- function(values) factor(values, unique(values))

# Calls f(value, name, ...) for each element of a named list, and keeps the names.
map_named <- function(values, f, ...) {
  results <- lapply(seq_along(values), function(i) f(values[[i]], names(values)[i], ...))
  names(results) <- names(values)
  results
}
