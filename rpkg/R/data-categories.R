# The one reader of categories. The treatment, a binary outcome, a status, `by` and every
# categorical covariate go through it. A role only asks the result which category means what.

# * `label`: the variable's, for messages.
# * `index`: each row's category, or NA. A missing value is no category in any role.
# * `labels`: what each category is called. `codes` are the stored values, which differ from that
#   for labelled numbers. `words` are what to interpret: the labels, even where factor() lost them.
# * `people`: how many each has, with a row counted as often as its `frequency` says.
# * `spellings`: for each, the codes that were merged into it.
new_categories <- function(label, index, labels, codes, words, people, spellings) {
  list(
    label = label, index = index, labels = labels, codes = codes, words = words, people = people,
    spellings = spellings
  )
}

# `x` is a plain column of `variable`, and `people` says how many each of its rows stands for, if
# not 1. With `as_written`, spellings that may be meant stay apart. A category without people is
# dropped unless `keep_empty`; its rows have no weight, so they may join any other.
read_categories <- function(x, variable, people = NULL, as_written = FALSE, keep_empty = FALSE) {
  values <- distinct_values(x)
  counts <- count_people(values$index, people, length(values$labels))
  words <- words_of(values, variable)
  present <- which(counts > 0 | keep_empty)
  leader <- rep(present[1L], length(counts))
  leader[present] <- present[if (is.factor(x)) {
    spelling_leaders(values$labels[present], counts[present], variable$label, as_written)
  } else {
    match(values$codes[present], values$codes[present])
  }]
  kept <- sort(unique(leader[present]))
  category <- match(leader, kept)
  new_categories(
    label = variable$label,
    index = if (length(kept) == length(leader)) values$index else category[values$index],
    labels = values$labels[kept],
    codes = values$codes[kept],
    words = words[kept],
    people = count_people(category, counts, length(kept)),
    spellings = unname(split(values$codes[present], category[present]))
  )
}

# Each row's `index` among the `codes` that are stored, and their `labels`.
distinct_values <- function(x) {
  if (is.factor(x)) return(list(index = as.integer(x), labels = levels(x), codes = levels(x)))
  value_labels <- attr(x, "labels")
  x <- as.vector(unclass(x))
  known <- if (anyNA(x)) x[!is.na(x)] else x
  # Two values are the rule, and comparing is much quicker than hashing.
  ends <- if (length(known)) known[c(which.min(known), which.max(known))]
  has_two <- length(known) > 0L && sum(known == ends[1L]) + sum(known == ends[2L]) == length(known)
  values <- if (has_two) ends else sort(unique(known))
  index <- if (has_two) (x == ends[2L]) + 1L else match(x, values)
  codes <- as.character(values)
  list(index = index, labels = labels_for(codes, value_labels), codes = codes)
}

labels_for <- function(codes, value_labels) {
  if (is.null(value_labels)) return(codes)
  labels <- tidy_text(names(value_labels))[match(codes, as.character(value_labels))]
  ifelse(is.na(labels) | !nzchar(labels), codes, labels)
}

# factor() makes levels of a labelled column's codes, and its labels still say what those mean.
words_of <- function(values, variable) {
  wraps_column <- is_factor_call(variable$expression) && length(variable$expression) == 2L
  column <- if (wraps_column && is.name(variable$expression[[2L]])) variable$inputs[[1L]]
  labels_for(values$labels, attr(column, "labels"))
}

count_people <- function(index, people, categories) {
  counts <- tabulate(index, categories)
  if (is.null(people)) return(counts)
  known <- !is.na(index)
  replace(counts, counts > 0L, rowsum(as.double(people[known]), index[known]))
}

# Levels with the same key are spellings of one word.
spelling_key <- function(labels) {
  sub("(\\p{L})\\.$", "\\1", gsub("\\s+", " ", tolower(labels)), perl = TRUE)
}

# For each level, the position of the level that it is merged into: the commonest spelling of its
# word, or itself. "Yes", "YES" and "y" are one word, but "No" and "F" are two.
spelling_leaders <- function(labels, counts, label, as_written) {
  key <- spelling_key(labels)
  answers <- c(y = "yes", n = "no", t = "true", f = "false")
  if (all(key %in% c(answers, names(answers)))) key <- ifelse(key %in% answers, key, answers[key])
  if (!anyDuplicated(key)) return(seq_along(labels))
  by_count <- order(counts, decreasing = TRUE)
  leader <- by_count[match(key, key[by_count])]
  has_variants <- key %in% key[duplicated(key)]
  only_word <- all(key == key[1L])
  # A lone letter is a word only among words, as in "T" and "C".
  known <- key %in% known_words & (nchar(key) > 1L | (all(key %in% known_words) & !only_word))
  # Genotypes such as "AA", "Aa" and "aa" differ on purpose. A rare spelling of a word does not.
  is_slip <- nchar(key) > 2L & 5 * counts <= counts[leader]
  apart <- !known & !is_slip & (as_written | only_word)
  leader[apart] <- which(apart)
  merged <- !known & leader %in% leader[duplicated(leader)]
  warn_of_spellings(labels[merged], label, merged = TRUE)
  if (!as_written) warn_of_spellings(labels[apart & has_variants & !merged], label, merged = FALSE)
  leader
}

warn_of_spellings <- function(spellings, label, merged) {
  if (!length(spellings)) return(invisible())
  action <- if (merged) {
    "Each word is taken as one category. If they are meant to differ, give them other labels."
  } else {
    "They are kept apart. Recode the column, or wrap it in factor() if that is meant."
  }
  pel_warn(
    "levels", "The levels ", enumerate(quoted(spellings)), " of ", backtick(label),
    " differ only in letter case, spacing or a full stop. ", action
  )
}

category_count <- function(categories) length(categories$labels)

# '"yes" (120 rows) and "no" (80 rows)'.
describe_counts <- function(categories) {
  shown <- utils::head(seq_along(categories$labels), 6L)
  sizes <- count_of(categories$people[shown], "row")
  counts <- paste0(quoted(categories$labels[shown]), " (", sizes, ")")
  enumerate(c(counts, character(category_count(categories) - length(shown))))
}

# Which of two categories means "treated" or "yes", and whether that is beyond doubt. Where the
# words do not say, it is the second, as in glm().
positive_category <- function(categories) {
  choice <- positive_word(categories$words)
  if (choice$certain || isTRUE(choice$index == 1L)) return(choice)
  list(index = 2L, certain = identical(categories$codes, c("0", "1")))
}

# Of two values, one may be no value at all. Beside "+" or "x", a dash is the word for no.
warn_if_pair_has_marker <- function(categories) {
  marker <- categories$labels[may_be_missing(categories$words) & categories$words != "-"]
  if (!length(marker)) return(invisible())
  pel_warn(
    "levels", backtick(categories$label), " has two values, of which ", enumerate(quoted(marker)),
    " may stand for a missing value. It is taken as a value. If it is none, make it NA."
  )
}
