# The user's data and its columns, before their roles are known.

# The data as a plain list of columns, or NULL. No column is copied.
data_columns <- function(data) {
  if (is.null(data)) return(NULL)
  if (is.matrix(data) && !is.null(colnames(data))) data <- as.data.frame(data)
  if (is.environment(data)) data <- as.list(data)
  if (inherits(data, "mids")) {
    pel_abort("argument", "`data` holds several imputed data sets. Use mice::pool(with(data, pelate(y ~ x, t ~ x))).")
  }
  if (!is.list(data) || is.null(names(data))) refuse_argument("data", "a data frame", data)
  columns <- .subset(data, seq_along(names(data)))
  # A header read in the wrong encoding has names that R cannot even print.
  invalid <- !validEnc(names(columns))
  names(columns)[invalid] <- valid_text(names(columns)[invalid])
  columns
}

take_rows <- function(x, rows) {
  if (is.null(rows) || is.null(x)) return(x)
  if (length(dim(x)) == 2L) return(x[rows, , drop = FALSE])
  part <- x[rows]
  # Without haven loaded, subsetting would lose the labels.
  if (inherits(x, "haven_labelled")) attributes(part) <- attributes(x)[names(attributes(x)) != "names"]
  part
}

# Arithmetic on 64-bit integers rounds, and SPSS marks missing values by codes, so both are settled before any use.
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

# Whether two columns hold the same values, whatever their classes. The first rows settle it for nearly all that differ.
same_values <- function(x, y) {
  plain <- function(x) if (is.factor(x)) as.character(x) else as.vector(unclass(bare_input(settle_input(x))))
  agree <- function(x, y) {
    comparable <- is.atomic(x) && is.atomic(y) && length(x) == length(y)
    comparable && (identical(x, y) || (all(is.na(x) == is.na(y)) && all(x == y, na.rm = TRUE)))
  }
  first <- seq_len(min(NROW(x), 20L))
  NROW(x) == NROW(y) && agree(plain(take_rows(x, first)), plain(take_rows(y, first))) && agree(plain(x), plain(y))
}
