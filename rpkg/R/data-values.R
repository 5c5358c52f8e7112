# What can be done to a column of any class: taking its rows, and comparing its values.

# NULL stands for all rows.
take_rows <- function(x, rows) {
  if (is.null(rows) || is.null(x)) return(x)
  if (length(dim(x)) == 2L) return(x[rows, , drop = FALSE])
  part <- x[rows]
  # Without haven loaded, subsetting would lose the labels.
  if (inherits(x, "haven_labelled")) {
    attributes(part) <- attributes(x)[names(attributes(x)) != "names"]
  }
  part
}

# Arithmetic on 64-bit integers rounds, and SPSS marks missing values by codes, so both are settled
# before any use.
settle_input <- function(x) {
  if (inherits(x, "integer64")) {
    need_package("bit64", "columns of class integer64")
    return(suppressWarnings(as.double(x)))
  }
  if (!inherits(x, "haven_labelled_spss")) return(x)
  codes <- unclass(x)
  range <- attr(x, "na_range")
  missing <- codes %in% attr(x, "na_values")
  if (!is.null(range)) missing <- missing | (codes >= range[1L] & codes <= range[2L])
  codes[which(missing)] <- NA
  structure(codes, class = class(x))
}

# Dates, durations and labelled numbers as bare numbers, for functions that refuse their classes.
bare_input <- function(x) {
  if (inherits(x, "POSIXlt")) x <- as.POSIXct(x)
  if (inherits(x, c("Date", "POSIXct", "difftime", "haven_labelled"))) as.vector(unclass(x)) else x
}

incomplete_rows <- function(x) if (length(dim(x)) == 2L) rowSums(is.na(x)) > 0 else is.na(x)

# Whether two columns hold the same values, whatever their classes. The first rows settle it for
# nearly all that differ.
same_values <- function(x, y) {
  plain <- function(x) {
    if (is.factor(x)) as.character(x) else as.vector(unclass(bare_input(settle_input(x))))
  }
  agree_in <- function(rows) {
    x <- plain(take_rows(x, rows))
    y <- plain(take_rows(y, rows))
    comparable <- is.atomic(x) && is.atomic(y) && length(x) == length(y)
    comparable && (identical(x, y) || (all(is.na(x) == is.na(y)) && all(x == y, na.rm = TRUE)))
  }
  NROW(x) == NROW(y) && agree_in(seq_len(min(NROW(x), 20L))) && agree_in(NULL)
}

# Whether rows with the same value of `x` have the same value of `y`.
determines <- function(x, y) same_values(take_rows(y, match(x, x)), y)
