# Turning a column of any class into plain numbers or a factor. This comes before rows are chosen,
# because it decides which values are missing.

# A factor, or else numbers or logical values in a vector or a matrix. Labelled numbers keep their
# labels.
plain_column <- function(value, label, size) {
  if (inherits(value, "POSIXlt")) value <- as.POSIXct(value)
  if (is.data.frame(value)) value <- as.matrix(list2DF(lapply(value, settle_input)))
  check_column_shape(value, label, size)
  if (!is_text(value)) return(settle_input(value))
  if (NCOL(value) > 1L) {
    pel_abort("data", backtick(label), " has several columns of text. Convert them to numbers.")
  }
  tidy_factor(apply_text_labels(value))
}

check_column_shape <- function(value, label, size) {
  type <- typeof(value)
  if (!type %in% c("double", "integer", "logical", "character") || length(dim(value)) > 2L) {
    pel_abort(
      "data", backtick(label), " must hold numbers, text or a factor, but it is of type ", type, "."
    )
  }
  if (NROW(value) != size) {
    pel_abort(
      "data", backtick(label), " has ", count_of(NROW(value), "value"), " but the data have ",
      count_of(size, "row"), ". It needs one for each row, before any are dropped."
    )
  }
}

is_text <- function(x) is.character(x) || is.factor(x)

# haven can label text as well as numbers.
apply_text_labels <- function(x) {
  if (is.factor(x)) return(x)
  labels <- attr(x, "labels")
  x <- as.vector(unclass(settle_input(x)))
  if (is.null(labels)) return(x)
  position <- match(x, labels)
  ifelse(is.na(position), x, names(labels)[position])
}

# The label of a level that addNA() made.
na_level <- "<NA>"

# A factor whose levels have no space around them. Blank text is missing, since read.csv() leaves it
# in empty cells.
tidy_factor <- function(x) {
  raw <- if (is.factor(x)) levels(x) else unique(as.vector(x))
  tidy <- tidy_text(raw)
  tidy[!nzchar(tidy)] <- NA
  if (!is.factor(x)) return(make_factor(tidy[match(x, raw)], sort_levels(tidy)))
  tidy[is.na(raw)] <- na_level
  if (identical(tidy, raw) && all(validEnc(raw))) return(x)
  # " Dead " sorts before "Alive". The level stands where its commonest form does.
  by_count <- order(tabulate(x, length(raw)), decreasing = TRUE)
  commonest <- sort(by_count[!duplicated(tidy[by_count]) & !is.na(tidy[by_count])])
  make_factor(tidy[as.integer(x)], tidy[commonest])
}

# Numbers by size and words by the alphabet, in the same order in every locale.
sort_levels <- function(text) {
  levels <- unique(text[!is.na(text)])
  levels[order(suppressWarnings(as.numeric(levels)), tolower(levels), levels, method = "radix")]
}

make_factor <- function(text, levels) factor_of(match(text, levels), levels)

factor_of <- function(index, levels) structure(index, levels = levels, class = "factor")

# For an outcome or a status, the level of addNA() is a missing value like any other.
without_na_level <- function(x) {
  if (!na_level %in% levels(x)) return(x)
  make_factor(as.character(x), setdiff(levels(x), na_level))
}

# Text without the space around it: also no-break spaces, and the invisible marks that spreadsheets
# and web pages leave. An accent may be one character with its letter or one of its own, and both
# spell the same word.
tidy_text <- function(text) {
  text <- trimws(valid_text(text), whitespace = "[\\h\\v\u200b\ufeff]")
  has_accents <- any(nchar(text, "bytes") > nchar(text, "chars"), na.rm = TRUE)
  if (has_accents) utf8::utf8_normalize(text) else text
}

# One column for a vector, and one for each column of a matrix, as a named list of numbers.
numeric_columns <- function(x, label) {
  x <- unclass(x)
  if (NCOL(x) == 1L) return(stats::setNames(list(as.double(x)), label))
  columns <- lapply(seq_len(ncol(x)), function(j) as.double(x[, j]))
  stats::setNames(columns, paste0(label, colnames(x) %||% seq_along(columns)))
}

# Refuses text, and numbers that are not `valid`, naming a value and its rows.
check_numbers <- function(value, name, valid, wanted, row_names, hint = "") {
  if (is.factor(value)) {
    refuse_argument(name, "numbers", levels(value)[1L], " It holds text; convert it.")
  }
  value <- unclass(value)
  wrong <- which(!valid(value))
  if (length(wrong)) {
    rows <- unique((wrong - 1L) %% NROW(value) + 1L)
    refuse_argument(name, wanted, value[[wrong[1L]]], paste0(see_rows(row_names[rows]), hint))
  }
  value
}
