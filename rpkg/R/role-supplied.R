# Matching the user's own scores and predictions to the arms, by name where there are names. The
# engine then checks them against the treatment and the outcome.

# `columns` has one for each arm. `read_as` is the arm of each column that was given, which lets
# update() keep them with their arms.
new_supplied <- function(columns, read_as) list(columns = columns, read_as = read_as)

# A column that is missing throughout must not drop every row; the treated arm's is, in an ATT fit's
# own predictions. It is filled, and code_supplied() sees whether its arm needs it.
fill_absent_columns <- function(predictions) {
  absent <- absent_columns(predictions)
  if (length(absent)) predictions[, absent] <- 0
  predictions
}

absent_columns <- function(value) {
  if (length(dim(value)) != 2L || !anyNA(value)) return(integer())
  absent <- colSums(!is.na(value)) == 0
  if (all(absent)) integer() else which(absent)
}

# `x` is the plain column of `variable` on the chosen rows. `read_as` is NULL unless update() knows.
code_supplied <- function(x, name, variable, read_as, arms, row_names) {
  check_supplied_shape(x, name, length(arms$labels))
  valid <- function(x) if (name == "propensity") x >= 0 & x <= 1 else TRUE
  x <- check_numbers(x, name, valid, "probabilities of treatment, between 0 and 1", row_names)
  if (name == "propensity" && NCOL(x) > 1L) check_scores_add_up(x, row_names)
  columns <- if (NCOL(x) == 1L) list(as.double(x), 1 - as.double(x)) else numeric_columns(x, "")
  order <- if (is.null(read_as)) match_arms(x, name, arms) else match(arms$labels, read_as)
  if (anyNA(order)) {
    pel_abort(
      "data", backtick(name), " was given for other arms than these. Give it again, or set it to ",
      "NULL."
    )
  }
  absent <- match(absent_columns(variable$value), order)
  if (!all(absent %in% arms$target)) {
    pel_abort(
      "missing", backtick(name), " is missing throughout for ",
      enumerate(quoted(arms$labels[absent])),
      ". Only the target arm of the ATT or the ATC needs none."
    )
  }
  new_supplied(unname(columns[order]), read_as = arms$labels[order(order)])
}

check_supplied_shape <- function(value, name, arms) {
  may_be_vector <- name == "propensity" && arms == 2L
  if (NCOL(value) == arms || (may_be_vector && NCOL(value) == 1L)) return(invisible())
  shape <- paste(arms, "columns, one for each arm")
  if (arms == 2L) shape <- "two columns, as in cbind(treated, control)"
  refuse_argument(name, paste0(if (may_be_vector) "a vector, or ", shape), value)
}

check_scores_add_up <- function(scores, row_names) {
  totals <- rowSums(scores)
  wrong <- which(abs(totals - 1) > 0.02)
  if (!length(wrong)) return(invisible())
  wanted <- "probabilities that add up to 1"
  refuse_argument("propensity", wanted, totals[[wrong[1L]]], see_rows(row_names[wrong]))
}

# For each arm, its column. Columns without names are in the order of the arms.
match_arms <- function(value, name, arms) {
  positions <- seq_along(arms$labels)
  if (NCOL(value) == 1L || !any(nzchar(colnames(value)))) return(positions)
  given <- tidy_text(colnames(value))
  guesses <- arm_guesses(given, arms)
  complete <- Find(function(guess) setequal(guess, positions), guesses)
  if (!is.null(complete)) return(order(complete))
  # Of two columns, one telling name is a good guess.
  tells_one <- function(guess) length(guess) == 2L && sum(is.na(guess)) == 1L
  partial <- Find(tells_one, guesses[c("labels", "words")])
  if (!is.null(partial)) positions <- ifelse(is.na(partial), 3L - rev(partial), partial)
  pairs <- paste(quoted(given[positions]), "for", quoted(arms$labels))
  pel_inform(
    "supplied", "The names of ", backtick(name), " do not say which arm each column is for. ",
    "Taking ", enumerate(pairs, Inf), ". Name them after the arms to choose."
  )
  positions
}

# The arm that each column's name stands for, or NA, by rules from the strictest to the loosest.
arm_guesses <- function(given, arms) {
  # data.frame() and its like make up such names from the columns' positions.
  numbers <- sub("^(V|X|\\.\\.\\.)([0-9]+)$", "#\\2", given)
  if (identical(numbers, paste0("#", seq_along(given)))) given[] <- ""
  two <- length(arms$labels) == 2L
  list(
    labels = match(given, arms$labels),
    codes = match(given, arms$codes),
    any_case = match(tolower(given), tolower(arms$labels)),
    syntactic = match(given, make.names(arms$labels)),
    holds_label = mentioned(given, as.list(arms$labels)),
    holds_code = mentioned(given, as.list(arms$codes)),
    holds_digit = if (two) mentioned(given, list("1", "0")),
    words = if (two) mentioned(given, list(treated_words, control_words))
  )
}

# Which set of words each name holds, as mu0, Y.treated and predControl do, or NA. The longest word
# wins, so that "not treated" is no mention of "treated".
mentioned <- function(names, word_sets) {
  vapply(spaced_words(names), function(name) {
    longest <- vapply(lapply(word_sets, spaced_words), longest_mention, 1L, name)
    if (sum(longest == max(longest)) == 1L) which.max(longest) else NA_integer_
  }, 1L, USE.NAMES = FALSE)
}

longest_mention <- function(words, name) {
  # A lone letter, as the y of y0, tells nothing unless it is the whole name or an arm's label.
  must_be_whole <- length(words) > 1L & nchar(words) == 3L
  found <- ifelse(must_be_whole, words == name, vapply(words, grepl, NA, name, fixed = TRUE))
  ends_name <- nchar(words) > 6L & endsWith(name, substring(words, 2L))
  max(0L, nchar(words[found | ends_name]))
}

# "predControl1" as " pred control 1 ".
spaced_words <- function(text) {
  boundary <- "(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})"
  text <- tolower(gsub(boundary, " ", text, perl = TRUE))
  paste0(" ", trimws(gsub("[^\\p{L}\\d]+", " ", text, perl = TRUE)), " ")
}
