# Matching the user's own scores and predictions to rows and arms, by name where there are names. The engine then
# checks them against the treatment and the outcome.

supplied_arguments <- c("propensity", "predictions")

# fitted() and predict() name their values after the rows, which shows when the data were sorted in between.
align_rows <- function(value, name, row_names) {
  given <- if (is.data.frame(value)) .row_names_info(value, 0L) else rownames(value) %||% names(value)
  if (length(given) != length(row_names) || anyNA(given)) return(value)
  # Comparing a few rows first spares a million row numbers from becoming text.
  probes <- unique(round(seq(1, length(given), length.out = 1000L)))
  if (all(given[probes] == row_names[probes])) return(value)
  position <- match(as.character(row_names), given)
  if (anyNA(position) || anyDuplicated(position)) return(value)
  if (all(grepl("^[0-9]+$", given))) {
    # Numbers may be left over from before the rows were renumbered, so neither order can be trusted.
    pel_abort(
      "data", backtick(name), " is named after the rows of `data`, but in another order. Index it by rownames(data) ",
      "to match by name, or remove its names if it is in the order of `data` already."
    )
  }
  pel_inform("supplied", backtick(name), " is in another order than `data`, so its rows were matched by name.")
  take_rows(value, position)
}

# A column that is missing throughout, as the treated arm's is in an ATT fit's own predictions, must not drop every row.
# It is filled, and noted in the attribute "absent".
fill_absent_columns <- function(predictions) {
  if (!is.matrix(predictions) || !anyNA(predictions)) return(predictions)
  absent <- colSums(!is.na(predictions)) == 0
  if (all(absent)) return(predictions)
  predictions[, absent] <- 0
  structure(predictions, absent = which(absent))
}

# `arms` comes from code_treatment(). `about` has what taking rows loses: the columns that are `absent`, and the arms
# that update() knows the columns to be `read_as`. Returns a list with a column for each arm, and the labels `read_as`.
arm_columns <- function(value, name, arms, about, row_names) {
  check_supplied_shape(value, name, length(arms$labels))
  valid <- function(x) if (name == "propensity") x >= 0 & x <= 1 else TRUE
  value <- check_numbers(value, name, valid, "probabilities of treatment, between 0 and 1", row_names)
  columns <- if (NCOL(value) == 1L) list(as.double(value), 1 - as.double(value)) else numeric_columns(value, "")
  if (name == "propensity" && NCOL(value) > 1L) check_scores_add_up(value, row_names)
  order <- if (!is.null(about$read_as)) match(arms$labels, about$read_as) else match_arms(value, name, arms)
  if (anyNA(order)) {
    pel_abort("data", backtick(name), " was given for other arms than these. Give it again, or set it to NULL.")
  }
  absent <- match(about$absent, order)
  if (!all(absent %in% arms$target)) {
    pel_abort(
      "missing", backtick(name), " is missing throughout for ", enumerate(quoted(arms$labels[absent])), ". Only the ",
      "target arm of the ATT or the ATC needs none."
    )
  }
  list(columns = unname(columns[order]), read_as = arms$labels[order(order)])
}

check_supplied_shape <- function(value, name, arms) {
  may_be_vector <- name == "propensity" && arms == 2L
  if (NCOL(value) == arms || (may_be_vector && NCOL(value) == 1L)) return(invisible())
  shape <- if (arms == 2L) "two columns, as in cbind(treated, control)" else paste(arms, "columns, one for each arm")
  refuse_argument(name, paste0(if (may_be_vector) "a vector, or ", shape), value)
}

check_scores_add_up <- function(scores, row_names) {
  totals <- rowSums(scores)
  wrong <- which(abs(totals - 1) > 0.02)
  if (length(wrong)) {
    refuse_argument("propensity", "chances that add up to 1", totals[[wrong[1L]]], see_rows(row_names[wrong]))
  }
}

# For each arm, its column. Columns without names are in the order of the arms, which for two is treated, control.
match_arms <- function(value, name, arms) {
  given <- colnames(value)
  in_order <- seq_along(arms$labels)
  if (NCOL(value) == 1L || !any(nzchar(given))) return(in_order)
  given <- tidy_text(given)
  guesses <- arm_guesses(given, arms)
  complete <- Find(function(guess) setequal(guess, in_order), guesses)
  if (!is.null(complete)) return(order(complete))
  # Of two columns, one telling name is a good guess.
  partial <- if (length(in_order) == 2L) Find(function(guess) sum(is.na(guess)) == 1L, guesses[c("labels", "words")])
  order <- if (is.null(partial)) in_order else replace(partial, is.na(partial), 3L - partial[!is.na(partial)])
  pel_inform(
    "supplied", "The names of ", backtick(name), " do not say which arm each column is for. Taking ",
    enumerate(paste(quoted(given[order]), "for", quoted(arms$labels)), Inf), ". Name them after the arms to choose."
  )
  order
}

# The arm that each column's name stands for, or NA, by rules from the strictest to the loosest.
arm_guesses <- function(given, arms) {
  # data.frame() and its like make up such names from the columns' positions.
  if (all(grepl("^(V|X|\\.\\.\\.)[0-9]+$", given)) && all(sub("^\\D+", "", given) == seq_along(given))) given[] <- ""
  two <- length(arms$labels) == 2L
  list(
    labels = match(given, arms$labels), match(given, arms$codes), match(tolower(given), tolower(arms$labels)),
    match(given, make.names(arms$labels)), mentioned(given, as.list(arms$labels)),
    mentioned(given, as.list(arms$codes)), if (two) mentioned(given, list("1", "0")),
    words = if (two) mentioned(given, list(treated_words, control_words))
  )
}

# Which set of words each name holds, as mu0, Y.treated and predControl do. The longest wins: "not treated", say.
mentioned <- function(names, word_sets) {
  spaced <- function(text) {
    text <- gsub("(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})", " ", text, perl = TRUE)
    paste0(" ", trimws(gsub("[^\\p{L}\\d]+", " ", tolower(text), perl = TRUE)), " ")
  }
  vapply(spaced(names), function(name) {
    longest <- vapply(word_sets, function(words) {
      # A lone letter, as the y of y0, tells nothing unless it is the whole name or an arm's label.
      words <- spaced(words)
      whole <- length(words) > 1L & nchar(words) == 3L
      found <- ifelse(whole, words == name, vapply(words, grepl, NA, name, fixed = TRUE))
      max(0L, nchar(words[found | (nchar(words) > 6L & endsWith(name, substring(words, 2L)))]))
    }, 1L)
    if (sum(longest == max(longest)) == 1L) which.max(longest) else NA_integer_
  }, 1L, USE.NAMES = FALSE)
}

# What update() must check before it passes on values that the user gave to the earlier fit.

warn_if_reordered <- function(name, old_data, new_data) {
  shared <- intersect(names(old_data), names(new_data))
  moved <- function(old, new) is.atomic(old) && !same_values(old, new) && same_values(sort(old), sort(new))
  if (any(unlist(Map(moved, as.list(old_data)[shared], data_columns(new_data)[shared])))) {
    pel_warn(
      "supplied", "The new `data` have their rows in another order, but ", backtick(name), " is not a column of them ",
      "and keeps its old order. Give it again."
    )
  }
}

check_still_supplied <- function(old, new, supplied) {
  for (name in supplied) {
    role <- if (name == "propensity") "treatment" else "outcome"
    if (old$labels[[role]] != new$labels[[role]]) {
      pel_abort(
        "argument", backtick(name), " was given for ", backtick(old$labels[[role]]), ", not for ",
        backtick(new$labels[[role]]), ". Give it again, or set it to NULL."
      )
    }
  }
}
