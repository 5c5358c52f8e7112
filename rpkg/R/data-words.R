# What the words that label categories mean. All of pelate's English vocabulary is here.

yes_words <- c("yes", "y", "true", "t", "1")
no_words <- c("no", "n", "false", "f", "0")

treated_words <- c(
  yes_words, "treated", "treatment", "treat", "exposed", "intervention", "active", "experimental"
)
control_words <- c(
  no_words, "control", "controls", "ctrl", "c", "untreated", "not treated", "no treatment",
  "unexposed", "not exposed", "placebo", "comparison", "none"
)

death_words <- c("dead", "death", "deaths", "died", "deceased", "mortality", "killed")
event_words <- c(
  "event", "events", "relapse", "relapsed", "recurrence", "recurred", "progression", "progressed",
  "failure", "failed"
)
censoring_words <- c(
  "censored", "censor", "censoring", "cens", "alive", "living", "survived", "surviving", "survivor",
  "none", "lost", "lost to follow up", "lost to followup", "loss to follow up", "ltfu",
  "end of study", "end of follow up", "study end", "administrative", "at risk"
)
# These are censoring in most studies, but a competing event in some.
leaving_words <- c(
  "withdrawn", "withdrew", "withdrawal", "dropout", "dropped out", "emigrated", "emigration",
  "moved", "moved away", "transferred", "ongoing", "healthy", "well"
)

known_words <- c(treated_words, control_words, death_words, event_words, censoring_words)

# What files and spreadsheets hold where a value is missing.
missing_markers <- c(
  "na", "n/a", "n.a.", "#n/a", "nan", "null", "#null!", "#value!", "#div/0!", ".", "-", "--", "?"
)
# What questionnaires hold. For a covariate these are categories like any other.
missing_answers <- c("missing", "unknown", "refused", "don't know", "not recorded")

is_missing_marker <- function(words) tolower(words) %in% missing_markers

may_be_missing <- function(words) {
  words == na_level | tolower(words) %in% c(missing_markers, missing_answers)
}

# Which of two words means "treated" or "yes", as 1 or 2; NA if they do not say. It is `certain` if
# both words say so.
positive_word <- function(words) {
  setting <- "^(healthy|matched)[ _-]|[ _-](group|arm|condition|patients|subjects)$"
  key <- sub(setting, "", tolower(words))
  positive <- key %in% c(treated_words, "case", "cases")
  negative <- key %in% control_words
  if (any(positive) && any(negative)) return(list(index = which(positive), certain = TRUE))
  # One telling word is a good guess, as in "aspirin" and "placebo", or "drug" and "no drug".
  negates_other <- sub("^(no[nt]?|un|never|without)[ _-]?", "", key) == rev(key) & key != rev(key)
  evidence <- (positive - negative) * (nchar(key) > 1L) - negates_other
  list(index = if (evidence[1L] == evidence[2L]) NA else which.max(evidence), certain = FALSE)
}

# What each word would mean as a status: "event", "censored", "left" the study, or "" if unknown.
status_meaning <- function(words) {
  key <- trimws(gsub("[^[:alnum:]]+", " ", tolower(words)))
  any_of <- function(words) paste0("(", paste(words, collapse = "|"), ")")
  has <- function(...) grepl(paste0(...), key, perl = TRUE)
  events <- any_of(c(death_words, event_words))
  denied <- "(?<!no |not |non |without )\\b"
  has_event <- has(denied, events, "\\b(?! free)") & !has("^no\\b.* or ")
  says_censored <- has(
    "^(still |right |administrative |administratively )?", any_of(censoring_words),
    "( at .*| without .*| no .*| and well| alive| censored)?$"
  )
  meaning <- rep("", length(key))
  meaning[key %in% leaving_words] <- "left"
  meaning[key %in% no_words | says_censored | has("\\b", events, "\\b|^no | free$")] <- "censored"
  meaning[key %in% c(setdiff(yes_words, "1"), "uncensored", "not censored") | has_event] <- "event"
  meaning
}

means_death <- function(words) grepl(paste(death_words, collapse = "|"), tolower(words))

# What a column of 0 and 1 with this name holds: "censored" if 1 is surely censoring, as it is in
# the CDISC standard's CNSR; "doubtful" if it may be; and otherwise "".
status_name_meaning <- function(name) {
  key <- gsub("[^a-z]", "", tolower(valid_text(name)))
  if (grepl("cnsr$|^(is)?censored$", key)) return("censored")
  doubtful <- "cens(or|ored|oring)?(ind|flag)?$|^(is|still)?(alive|living|survived)$"
  if (grepl(doubtful, key)) "doubtful" else ""
}

# Names that say that a column tells people apart.
is_person_name <- function(names) {
  person <- "(patient|pat|pt|person|subject|subj|participant|individual|respondent)"
  pattern <- paste0("^(id|pid|usubjid|seqn|subject|", person, "[._ ]?(id|no|number))$")
  grepl(pattern, names, ignore.case = TRUE, useBytes = TRUE)
}

# Names that say that a column numbers the rows, or identifies something.
is_identifier_name <- function(names) {
  pattern <- "^(X|\\.\\.\\.1)$|(^|[._ ])(id|Id|ID)$|[a-z](ID|Id)$|^(seqn|SEQN|rowid)$"
  grepl(pattern, names, useBytes = TRUE)
}

# Names that say that a column holds weights or counts of people.
is_weight_name <- function(names) {
  counts <- "n|freq|frequency|counts?|pop|population"
  pattern <- paste0("^(", counts, "|w|(s|p|f|sampl(e|ing)|survey)?[._ ]?(wt|wgt|weights?))$")
  grepl(pattern, names, ignore.case = TRUE, useBytes = TRUE)
}
