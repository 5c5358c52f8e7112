# Telling the values of a treatment or a binary outcome apart, and which of two means "yes".

yes_words <- c("yes", "y", "true", "t", "1")
no_words <- c("no", "n", "false", "f", "0")
treated_words <- c(yes_words, "treated", "treatment", "treat", "exposed", "intervention", "active", "experimental")
control_words <- c(
  no_words, "control", "controls", "ctrl", "c", "untreated", "not treated", "no treatment", "unexposed", "not exposed",
  "placebo", "comparison", "none"
)

# The distinct values of a column: `index` numbers each row's value, `labels` name them, and `codes` are the stored
# values where those differ from the labels.
distinct_values <- function(x) {
  if (is.factor(x)) return(merge_spellings(drop_unused_levels(x)))
  named <- attr(x, "labels")
  x <- as.vector(unclass(x))
  # Two values are the rule, and comparing is much quicker than hashing.
  low <- min(x)
  high <- max(x)
  upper <- x == high
  two <- low < high && sum(upper) + sum(x == low) == length(x)
  values <- if (two) c(low, high) else sort(unique(x))
  codes <- as.character(if (is.logical(x)) as.logical(values) else values)
  labels <- tidy_text(names(named))[match(values, named)]
  list(index = if (two) upper + 1L else match(x, values), labels = ifelse(is.na(labels), codes, labels), codes = codes)
}

# "Yes", "YES" and "y" are one value. "No" and "F" are two, since different words may mean different things.
merge_spellings <- function(x) {
  labels <- levels(x)
  key <- tolower(labels)
  words <- c(y = "yes", n = "no", t = "true", f = "false")
  if (all(key %in% c(words, names(words)))) key <- ifelse(key %in% words, key, words[key])
  if (length(labels) == 2L && !any(key %in% c(treated_words, control_words))) key <- labels
  labels <- labels[!duplicated(key)]
  list(index = match(key, unique(key))[as.integer(x)], labels = labels, codes = labels)
}

# Which of two values means "treated" or "yes", and whether that is beyond doubt.
positive_value <- function(values) {
  key <- sub("^(healthy|matched)[ _-]|[ _-](group|arm|condition|patients|subjects)$", "", tolower(values$labels))
  positive <- key %in% c(treated_words, "case", "cases")
  negative <- key %in% control_words
  if (any(positive) && any(negative)) return(list(index = which(positive), certain = TRUE))
  # One telling word is a good guess, as in "aspirin" and "placebo", and so is "drug" and "no drug". One letter is not.
  negated <- sub("^(no[nt]?|un|never|without)[ _-]?", "", key) == rev(key) & key != rev(key)
  evidence <- (positive - negative) * (nchar(key) > 1L) - negated
  if (evidence[1L] > evidence[2L]) return(list(index = 1L, certain = FALSE))
  list(index = 2L, certain = identical(values$codes, c("0", "1")))
}

describe_counts <- function(values) {
  shown <- utils::head(seq_along(values$labels), 6L)
  counts <- paste0(quoted(values$labels[shown]), " (", count_of(tabulate(values$index)[shown], "row"), ")")
  enumerate(c(counts, character(length(values$labels) - length(shown))))
}

# A list of `y` and, where a binary outcome had to be coded, the `event` that counts as 1.
code_outcome <- function(x, label, family) {
  if (is.logical(x)) return(list(y = as.double(x)))
  if (!is.factor(x) && !is_labelled_pair(x)) return(list(y = as.double(unclass(x))))
  values <- distinct_values(x)
  if (!is.factor(x) && family != "binomial") return(labelled_numbers(x, values, label))
  check_binary_outcome(values, x, label, family)
  # As in glm(), the second level is the event, unless the words say otherwise.
  event <- positive_value(values)
  if (!event$certain) {
    pel_inform(
      "event", "Taking ", quoted(values$labels[event$index]), " as the event of ", backtick(label),
      ". For the other level, make the outcome a comparison, as in I(y == ", quoted(values$codes[3L - event$index]),
      ")."
    )
  }
  list(y = as.double(values$index == event$index), event = values$labels[event$index])
}

labelled_numbers <- function(x, values, label) {
  if (positive_value(values)$index == 1L) {
    pel_warn(
      "labelled", backtick(label), " is used as numbers, of which ", quoted(values$labels[2L]), " is the higher. To ",
      "count ", quoted(values$labels[1L]), " as the event, use `family = binomial`."
    )
  }
  list(y = as.double(unclass(x)))
}

is_labelled_pair <- function(x) !is.null(attr(x, "labels")) && length(unique(as.vector(unclass(x)))) == 2L

check_binary_outcome <- function(values, x, label, family) {
  count <- length(values$labels)
  if (count == 2L && family == "binomial") return(invisible())
  if (count == 1L) {
    pel_abort("outcome", "The outcome ", backtick(label), " is constant: every row is ", quoted(values$labels), ".")
  }
  if (is.factor(x) && mean(looks_like_number(values$labels)) > 0.5) refuse_text_number(x, label, categories = FALSE)
  remedy <- if (count == 2L) "Use `family = binomial`." else "It must be numbers, or have two values."
  pel_abort(
    "outcome", "The outcome ", backtick(label), " has ", format_count(count), " categories: ", describe_counts(values),
    ". ", remedy
  )
}
