# Coding a column of other rows, such as a target's, as the study codes it. `own` is always the
# study's column, and `refuse()` stops with a message about the other one.

column_refusal <- function(name, where) {
  function(..., codes = "data") pel_abort(codes, "In ", where, ", ", backtick(name), " ", ...)
}

# The `other` column beneath the study's, with the class, levels and labels of the study's.
stacked_input <- function(own, other, refuse) {
  if (inherits(own, "POSIXlt")) return(as.POSIXlt(stacked_input(as.POSIXct(own), other, refuse)))
  if (is.factor(own)) return(stacked_factor(own, settle_input(other), refuse))
  values <- if (is.character(own)) {
    text_like(settle_input(other), own, refuse)
  } else {
    numbers_like(other, own, refuse)
  }
  stacked <- if (is.matrix(own)) rbind(unclass(own), values) else c(as.vector(unclass(own)), values)
  kept <- setdiff(names(attributes(own)), c("dim", "dimnames", "names"))
  attributes(stacked)[kept] <- attributes(own)[kept]
  stacked
}

# Levels that the study lacks come first. That shifts the codes of its own, which gives away any
# term that depends on them.
stacked_factor <- function(own, other, refuse) {
  text <- text_like(other, levels(own), refuse)
  unknown <- setdiff(text, c(levels(own), NA))
  if (length(unknown) && is.ordered(own)) refuse_unknown_levels(unknown, refuse)
  levels <- c(unknown, levels(own))
  index <- c(as.integer(own) + length(unknown), match(text, levels))
  structure(index, levels = levels, class = class(own))
}

refuse_unknown_levels <- function(levels, refuse) {
  refuse(
    "has ", enumerate(quoted(levels)), ", which the study lacks. Recode it, or leave those ",
    "rows out."
  )
}

# Each row's `index` among the distinct stored `codes`, and the `words` that stand for those.
distinct_words <- function(x) {
  values <- if (is.factor(x)) as.character(x) else as.vector(unclass(x))
  codes <- unique(values)
  words <- labels_for(as.character(codes), attr(x, "labels"))
  words[!nzchar(tidy_text(words))] <- NA
  list(index = match(values, codes), codes = codes, words = words)
}

# The position of each label among the levels: as it is written, or else in another spelling.
match_levels <- function(labels, levels) {
  position <- match(labels, levels)
  ifelse(is.na(position), match(level_key(labels), level_key(levels)), position)
}

level_key <- function(text) spelling_key(tidy_text(text))

# Text in the study's spelling. What the study lacks stays as it is.
text_like <- function(other, own, refuse) {
  if (!is.null(attr(own, "labels"))) return(as.character(codes_like(other, own, refuse)))
  known <- unique(as.vector(own))
  values <- distinct_words(other)
  position <- match_levels(values$words, known)
  position <- ifelse(is.na(position), match(values$codes, known), position)
  ifelse(is.na(position), values$words, known[position])[values$index]
}

# The study's code for each value. Labels decide, since two files may give one label different
# codes. A value without a label is a code already.
codes_like <- function(other, own, refuse) {
  labels <- attr(own, "labels")
  values <- distinct_words(other)
  position <- match_levels(values$words, names(labels))
  has_own_label <- values$codes %in% attr(other, "labels")
  clashing <- is.na(position) & has_own_label & values$codes %in% labels
  if (any(clashing)) {
    refuse(
      "has the label ", enumerate(quoted(values$words[clashing])), ", and the study has ",
      enumerate(quoted(names(labels))), ". Give both the same labels."
    )
  }
  codes <- ifelse(is.na(position), values$codes, unname(labels)[position])
  codes[is.na(values$words)] <- NA
  if (is.numeric(labels) && is.character(codes)) {
    unknown <- !is.na(codes) & !is_plain_number(codes)
    if (any(unknown)) refuse_unknown_levels(codes[unknown], refuse)
    codes <- as.double(codes)
  }
  codes[values$index]
}

# Bare numbers or logical values, in the study's units.
numbers_like <- function(other, own, refuse) {
  other <- settle_input(other)
  if (!is.null(attr(own, "labels"))) return(codes_like(other, own, refuse))
  if (inherits(own, c("Date", "POSIXct"))) other <- dates_like(other, own, refuse)
  if (is_text(other)) refuse_text_for_number(other, refuse)
  if (inherits(own, "difftime") && inherits(other, "difftime")) units(other) <- units(own)
  check_same_making(other, own, refuse)
  values <- rescaled_like(other, own)
  if (is.logical(own) && all(values %in% c(0, 1, NA))) storage.mode(values) <- "logical"
  values
}

refuse_text_for_number <- function(other, refuse) {
  words <- stats::na.omit(distinct_words(other)$words)
  examples <- utils::head(words[order(is_plain_number(words))], 2L)
  refuse(
    "holds text, such as ", enumerate(quoted(examples)), ", but it is a number in the study. ",
    "Convert it to the study's numbers, with NA for what is missing.",
    codes = c("data", "text")
  )
}

# Text must be in the ISO form, since 01/02/2020 has two readings. Numbers stay as they are.
dates_like <- function(other, own, refuse) {
  zone <- c(attr(own, "tzone"), "")[1L]
  if (is_text(other)) {
    text <- as.character(tidy_factor(other))
    unreadable <- !is.na(text) & is.na(as.Date(text, "%Y-%m-%d"))
    unreadable <- unreadable | !is.na(text) & !grepl("^[0-9]{4}-", text)
    if (any(unreadable)) {
      refuse(
        "has ", quoted(text[unreadable][1L]), ", but it is a date in the study. Convert it with ",
        "as.Date(), or write it as in \"2020-01-31\"."
      )
    }
    return(if (inherits(own, "Date")) as.Date(text) else as.POSIXct(text, zone))
  }
  if (inherits(other, "Date") && inherits(own, "POSIXct")) return(as.POSIXct(format(other), zone))
  if (!inherits(other, "POSIXt")) return(other)
  if (inherits(own, "Date")) as.Date(format(other, "%Y-%m-%d")) else as.POSIXct(other)
}

# A stored basis or a column with units says in its attributes how it was made.
check_same_making <- function(other, own, refuse) {
  if (NCOL(other) != NCOL(own)) {
    refuse("has ", count_of(NCOL(other), "column"), ", and ", NCOL(own), " in the study.")
  }
  stated <- c("units", "coefs", "knots", "Boundary.knots")
  for (name in intersect(stated, intersect(names(attributes(own)), names(attributes(other))))) {
    if (isTRUE(all.equal(attr(other, name), attr(own, name)))) next
    refuse(
      "has other ", if (name == "units") "units" else "knots or coefficients",
      " than in the study. Give both the same raw column, and transform it in the formula."
    )
  }
}

# Two columns from scale() each have their own centre and unit.
rescaled_like <- function(other, own) {
  scaling <- function(x) pick(attributes(x), c("scaled:center", "scaled:scale"))
  values <- matrix(unclass(other), NROW(other), dimnames = list(NULL, colnames(other)))
  if (length(scaling(own)) && length(scaling(other))) {
    raw <- t(values) * (attr(other, "scaled:scale") %||% 1) + (attr(other, "scaled:center") %||% 0)
    values[] <- t((raw - (attr(own, "scaled:center") %||% 0)) / (attr(own, "scaled:scale") %||% 1))
  }
  if (ncol(values) == 1L) return(if (is.matrix(own)) unname(values) else c(values))
  has_same_names <- !is.null(colnames(own)) && setequal(colnames(own), colnames(values))
  if (has_same_names) values[, colnames(own), drop = FALSE] else values
}
