# Columns of text: tidying their levels, and telling categories from numbers or identifiers that were read as text.

missing_markers <- c("na", "n/a", "n.a.", "#n/a", "nan", "null", "#null!", "#value!", "#div/0!", ".", "-", "--", "?")

is_text <- function(x) is.character(x) || is.factor(x)

# Also no-break spaces, and the invisible marks that spreadsheets and web pages leave.
trim_space <- function(text) trimws(text, whitespace = "[\\h\\v\u200b\ufeff]")

# An accent may be one character with its letter, or a character of its own. Both spell the same word.
tidy_text <- function(text) {
  text <- trim_space(valid_text(text))
  if (any(nchar(text, "bytes") > nchar(text, "chars"), na.rm = TRUE)) utf8::utf8_normalize(text) else text
}

# A factor whose levels have no space around them. Blank text is missing: read.csv() leaves it in empty cells.
tidy_factor <- function(x) {
  raw <- if (is.factor(x)) levels(x) else unique(as.vector(x))
  tidy <- tidy_text(raw)
  tidy[!nzchar(tidy)] <- NA
  # A level made by addNA() is a category of its own.
  if (is.factor(x)) tidy[is.na(raw)] <- "<NA>"
  if (is.factor(x) && identical(tidy, raw) && all(validEnc(raw))) return(x)
  levels <- unique(tidy[!is.na(tidy)])
  if (!is.factor(x)) levels <- levels[order(suppressWarnings(as.numeric(levels)), tolower(levels), method = "radix")]
  codes <- if (is.factor(x)) as.integer(x) else match(x, raw)
  structure(match(tidy, levels)[codes], levels = levels, class = "factor")
}

in_order <- function(values) factor(values, unique(values))

drop_unused_levels <- function(x) {
  used <- tabulate(x, nlevels(x)) > 0L
  if (all(used)) x else structure(cumsum(used)[as.integer(x)], levels = levels(x)[used], class = "factor")
}

is_plain_number <- function(text) grepl("^[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?$", text)

# Also 1,5 and $1,200 and (3.50) and 12% and the like.
looks_like_number <- function(text) {
  digits <- gsub("[\\h\\p{Sc}%()'\u2019\u2212]|^[-+=\"]+|[-\"]$|^[A-Z]{3}\\h|\\h[A-Z]{3}$", "", text, perl = TRUE)
  # A mark that comes twice must separate thousands, or in India lakhs. So 0.1.1, from interaction(), is no number.
  grouped <- "[0-9]{1,3}([.,][0-9]{2,3})*[.,][0-9]{3}"
  grepl(paste0("^[-+]?((", grouped, "|[0-9]+)([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]+)?$"), digits)
}

# How a column of text came: as "character", as a "factor" that a file reader may have made, or as "categories" that
# someone made on purpose.
text_origin <- function(x) {
  if (!is.factor(x)) return("character")
  if (is.ordered(x) || is_interaction(levels(x))) "categories" else "factor"
}

# In the levels that interaction() makes, the part after the last dot changes slowest. Sorted numbers are the reverse.
is_interaction <- function(levels) {
  levels <- valid_text(levels)
  last <- rle(sub(".*[.]", "", levels))
  all(grepl(".", levels, fixed = TRUE)) && !anyDuplicated(last$values) && length(last$values) > 1L &&
    mean(last$lengths) >= 1.5
}

# Whether the levels of a factor are numbers in disguise. `typed` says that the column was a factor already, in which
# case tidy codes such as 1, 2, 3, and a few levels such as 50%, 75%, 100%, are taken to be meant.
is_disguised_number <- function(x, typed) {
  levels <- levels(x)
  # With a unit, as in "25 years". A few such levels are categories, such as doses.
  bare <- if (length(levels) > 20L) sub("\\h*\\p{L}[\\p{L}/]*$", "", levels, perl = TRUE) else levels
  number <- looks_like_number(bare)
  # Two values make one dummy whatever they mean.
  if (any(length(levels) <= 2L, !any(number))) return(FALSE)
  plain <- is_plain_number(levels)
  marker <- tolower(levels) %in% missing_markers
  if (all(typed, plain)) return(sum(grepl(".", levels, fixed = TRUE)) > 20L)
  if (all(typed, length(levels) <= 10L, !marker)) return(FALSE)
  counts <- tabulate(x, length(levels))
  mostly <- sum(counts[number]) > sum(counts[!marker]) / 2
  # Bands such as "3+" or "<5" beside a few numbers mark categories.
  words <- !number & !marker & (typed | grepl("[0-9]", levels))
  if (sum(number) > 10L) mostly || mean(number) > 0.5 else mostly && !any(words)
}

refuse_text_number <- function(x, label, categories = TRUE) {
  levels <- levels(x)
  odd <- levels[!is_plain_number(levels)]
  marked <- grep("[0-9][.,]|[.,][0-9]", levels, value = TRUE)
  doubtful <- length(marked) > 0L && all(grepl("^\\D*[1-9][0-9]{0,2}([.,][0-9]{3})+\\D*$", marked))
  examples <- utils::head(unique(c(odd, if (doubtful) marked, levels)), 2L)
  remedy <- if (doubtful) {
    paste0(
      "The mark in ", quoted(marked[1L]), " may separate thousands or decimals, so say which when you convert it, as ",
      "readr::parse_number() allows with readr::locale(grouping_mark =, decimal_mark =)."
    )
  } else if (length(odd)) {
    "Convert it to numbers, or read the file again with the right decimal mark and missing-value codes."
  } else {
    "Convert it with as.numeric(as.character())."
  }
  pel_abort(
    "text", backtick(label), " holds numbers as text, such as ", enumerate(quoted(examples)),
    ". ", remedy, if (categories) " If they are categories, wrap the column in factor() in the formula."
  )
}

# An expression sees text as it came, untidied.
check_text_inputs <- function(expression, inputs) {
  text <- Filter(is_text, inputs)
  if (!length(text)) return(invisible())
  calls <- calls_within(expression)
  check_text_in_arithmetic(calls, text)
  literals <- unlist(lapply(calls, function(part) Filter(is.character, as.list(part))))
  for (name in if (length(literals)) names(text)) {
    values <- valid_text(unique(unclass(levels(text[[name]]) %||% text[[name]])))
    missed <- values[tidy_text(values) %in% tidy_text(literals) & !values %in% valid_text(literals)]
    if (length(missed)) {
      pel_warn(
        "levels", backtick(label_of(expression)), " does not match values of ", backtick(name), " with space around ",
        "them or with accents in another Unicode form, such as ", quoted(missed[1L]), ". If it should, use trimws() ",
        "or utf8::utf8_normalize() on the column."
      )
    }
  }
}

# On text, age > 30 compares spellings, and poly() uses a factor's codes. Neither complains.
check_text_in_arithmetic <- function(calls, inputs) {
  numeric_functions <- c(
    "+", "-", "*", "/", "^", "<", ">", "<=", ">=", "log", "log1p", "log2", "log10", "exp", "sqrt", "abs", "poly", "ns",
    "bs", "scale", "cut", "pmin", "pmax", "cbind"
  )
  calls <- Filter(function(part) head_of(part) %in% numeric_functions, calls)
  operands <- unlist(lapply(calls, function(part) as.character(Filter(is.name, as.list(part)[-1L]))))
  for (name in intersect(names(inputs), operands)) {
    if (is.ordered(inputs[[name]])) next
    x <- tidy_factor(inputs[[name]])
    if (any(looks_like_number(levels(x)))) refuse_text_number(x, name, categories = FALSE)
  }
}

# `origin` is from text_origin() for a column as it came, and "declared" for one that the formula made.
check_categories <- function(x, label, origin) {
  if (origin %in% c("character", "factor") && is_disguised_number(x, origin == "factor")) refuse_text_number(x, label)
  count <- nlevels(x)
  most <- switch(origin, character = min(100, length(x) / 5), declared = length(x) / 2, length(x) / 5)
  if (count > max(20, most) || (count > 5L && count == length(x))) {
    pel_abort(
      "identifier", backtick(label), " has ", format_count(count), " different values in ", count_of(length(x), "row"),
      ", such as ", quoted(levels(x)[1L]), ", and each would get its own coefficient. Leave out an identifier or give ",
      "it as `cluster`; convert numbers and dates; merge rare categories.",
      if (count <= length(x) / 2) " To keep them all, wrap the column in factor() in the formula."
    )
  }
  if (origin != "declared") warn_doubtful_levels(levels(x), label)
}

warn_doubtful_levels <- function(levels, label) {
  folded <- sub("(\\p{L})\\.$", "\\1", gsub("\\s+", " ", tolower(levels)), perl = TRUE)
  alike <- levels[folded %in% folded[duplicated(folded)]]
  markers <- levels[tolower(levels) %in% missing_markers]
  doubts <- c(
    if (length(alike)) paste(enumerate(quoted(alike)), "differ only in letter case, spacing or a full stop"),
    if (length(markers)) paste(enumerate(quoted(markers)), "may stand for a missing value"),
    if (length(levels) > 100L) paste("it has", format_count(length(levels)), "levels, such as", quoted(levels[1L]))
  )
  if (length(doubts)) {
    pel_warn(
      "levels", "Each level of ", backtick(label), " is a category of its own, but ", enumerate(doubts),
      ". Recode the column, or wrap it in factor() in the formula if that is meant."
    )
  }
}

# Row numbers and identifiers that are stored as numbers give themselves away by their names.
check_not_identifier <- function(x, label) {
  named <- grepl("^(X|\\.\\.\\.1)$|(^|[._ ])(id|Id|ID)$|[a-z](ID|Id)$|^(seqn|SEQN|rowid)$", label, useBytes = TRUE)
  if (named && length(x) > 50L && all(x == round(x)) && !anyDuplicated(x)) {
    pel_abort(
      "identifier", backtick(label), " looks like an identifier: each row has its own whole number, such as ",
      format(x[1L], scientific = FALSE), ". Leave it out, or wrap it in I() in the formula if it is a covariate."
    )
  }
}
