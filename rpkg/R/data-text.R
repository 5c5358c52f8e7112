# Telling categories from numbers that were read as text.

is_plain_number <- function(text) {
  grepl("^[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?$", text)
}

# Also 1,5 and $1,200 and (3.50) and 12% and the like.
looks_like_number <- function(text) {
  decoration <- "[\\h\\p{Sc}%()'\u2019\u2212]|^[-+=\"]+|[-\"]$|^[A-Z]{3}\\h|\\h[A-Z]{3}$"
  digits <- gsub(decoration, "", text, perl = TRUE)
  # A mark that comes twice must separate thousands, or in India lakhs. So 0.1.1 is no number.
  grouped <- "[0-9]{1,3}([.,][0-9]{2,3})*[.,][0-9]{3}"
  mantissa <- paste0("((", grouped, "|[0-9]+)([.,][0-9]*)?|[.,][0-9]+)")
  grepl(paste0("^[-+]?", mantissa, "([eE][-+]?[0-9]+)?$"), digits)
}

# How a variable's categories came about: "declared" by the formula, as "character", as a "factor"
# that a file reader may have made, or as "categories" that someone made on purpose.
text_origin <- function(variable) {
  x <- variable$value
  if (is.null(column_named(variable$expression))) return("declared")
  if (!is.factor(x)) return("character")
  if (is.ordered(x) || is_interaction(levels(x))) "categories" else "factor"
}

# In the levels of interaction(), the part after the last dot changes slowest. In sorted numbers it
# changes fastest.
is_interaction <- function(levels) {
  levels <- valid_text(levels)
  runs <- rle(sub(".*[.]", "", levels))
  changes_slowly <- !anyDuplicated(runs$values) && mean(runs$lengths) >= 1.5
  all(grepl(".", levels, fixed = TRUE)) && length(runs$values) > 1L && changes_slowly
}

# Whether categories are numbers in disguise. If the column `was_factor` already, tidy codes such as
# 1, 2, 3, and a few levels such as 50%, 75%, 100%, are taken to be meant.
is_disguised_number <- function(categories, was_factor) {
  levels <- categories$labels
  # Many values with a unit, as in "25 years", are numbers. A few are categories, such as doses.
  unit <- "\\h*\\p{L}[\\p{L}/]*$"
  without_unit <- if (length(levels) > 20L) sub(unit, "", levels, perl = TRUE) else levels
  number <- looks_like_number(without_unit)
  # Two values make one dummy whatever they mean.
  if (length(levels) <= 2L || !any(number)) return(FALSE)
  marker <- is_missing_marker(levels)
  if (all(was_factor, is_plain_number(levels))) return(sum(grepl(".", levels, fixed = TRUE)) > 20L)
  if (all(was_factor, length(levels) <= 10L, !marker)) return(FALSE)
  mostly <- sum(categories$people[number]) > sum(categories$people[!marker]) / 2
  # Bands such as "3+" or "<5" beside a few numbers mark categories.
  bands <- !number & !marker & (was_factor | grepl("[0-9]", levels))
  if (sum(number) > 10L) mostly || mean(number) > 0.5 else mostly && !any(bands)
}

refuse_text_number <- function(levels, label, may_be_categories = FALSE, codes = "text") {
  odd <- levels[!is_plain_number(levels)]
  marked <- grep("[0-9][.,]|[.,][0-9]", levels, value = TRUE)
  like_thousands <- grepl("^\\D*[1-9][0-9]{0,2}([.,][0-9]{3})+\\D*$", marked)
  doubtful <- length(marked) > 0L && all(like_thousands)
  examples <- utils::head(unique(c(odd, if (doubtful) marked, levels)), 2L)
  remedy <- if (doubtful) {
    paste0(
      "The mark in ", quoted(marked[1L]), " may separate thousands or decimals, so say which when ",
      "you convert it, as readr::parse_number() allows with ",
      "readr::locale(grouping_mark =, decimal_mark =)."
    )
  } else if (length(odd)) {
    paste(
      "Convert it to numbers, or read the file again with the right decimal mark and",
      "missing-value codes."
    )
  } else {
    "Convert it with as.numeric(as.character())."
  }
  pel_abort(
    codes, backtick(label), " holds numbers as text, such as ", enumerate(quoted(examples)), ". ",
    remedy,
    if (may_be_categories) " If they are categories, wrap the column in factor() in the formula."
  )
}

# An expression sees its columns of text as they came, untidied.
check_text_inputs <- function(expression, inputs) {
  text <- Filter(is_text, inputs)
  if (!length(text)) return(invisible())
  calls <- calls_within(expression)
  check_text_in_arithmetic(calls, text)
  literals <- unlist(lapply(calls, function(part) Filter(is.character, as.list(part))))
  if (length(literals)) map_named(text, warn_of_missed_spellings, literals, label_of(expression))
}

# sex == "male" is FALSE for "male ", and for "Male", which elsewhere would be the same category.
warn_of_missed_spellings <- function(column, name, literals, term) {
  values <- valid_text(unique(unclass(levels(column) %||% column)))
  literals <- valid_text(literals)
  is_alike <- spelling_key(tidy_text(values)) %in% spelling_key(tidy_text(literals))
  missed <- values[is_alike & !values %in% literals & !is.na(values)]
  if (!length(missed)) return(invisible())
  pel_warn(
    "levels", backtick(term), " does not match values of ", backtick(name), " such as ",
    quoted(missed[1L]), ", which differ from it only in letter case, in the space around them or ",
    "in the Unicode form of an accent. If it should, tidy the column with tolower(), trimws() or ",
    "utf8::utf8_normalize()."
  )
}

# On text, age > 30 compares spellings, and poly() uses a factor's codes. Neither complains.
check_text_in_arithmetic <- function(calls, inputs) {
  numeric_functions <- c(
    "+", "-", "*", "/", "^", "<", ">", "<=", ">=", "log", "log1p", "log2", "log10", "exp", "sqrt",
    "abs", "poly", "ns", "bs", "scale", "cut", "pmin", "pmax", "cbind"
  )
  calls <- Filter(function(part) head_of(part) %in% numeric_functions, calls)
  operands <- lapply(calls, function(part) as.character(Filter(is.name, as.list(part)[-1L])))
  for (name in intersect(names(inputs), unlist(operands))) {
    if (is.ordered(inputs[[name]])) next
    levels <- levels(tidy_factor(inputs[[name]]))
    if (any(looks_like_number(levels))) refuse_text_number(levels, name)
  }
}
