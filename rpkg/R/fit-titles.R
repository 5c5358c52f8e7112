# What printouts, plots and reports call the variables: their labels, where the data have them.

# The `label` attribute of a column, as haven, Hmisc and labelled set it; otherwise the `fallback`.
column_title <- function(name, data, fallback = name) {
  label <- attr(data[[name]], "label", exact = TRUE)
  if (is_string(label) && nzchar(trimws(label))) valid_text(label) else fallback
}

# Times are named by their event: its level if that is a word, and otherwise the status column.
times_title <- function(response, measure) {
  events <- if (counts_any_cause(measure)) response$events else response$events[1L]
  is_word <- !grepl("^([0-9.-]+|TRUE|yes|event)$", events, ignore.case = TRUE)
  if (all(is_word)) return(enumerate(events, last = "or"))
  name <- response$status_label
  says_nothing <- grepl("^(status|event|delta|cause|[a-z])$|^status of ", name, ignore.case = TRUE)
  column_title(name, response$variable$data, if (says_nothing) "the event" else name)
}

# `about` is a fit, or the part of one that a comparison keeps. Earlier releases kept no titles.
outcome_title <- function(about) about$labels[["outcome_title"]] %||% about$labels$outcome

treatment_title <- function(about) about$labels[["treatment_title"]] %||% about$labels$treatment

# As in "5 years" or "times 1 and 2".
time_phrase <- function(about, times = about$horizon) {
  numbers <- enumerate(trimws(formatC(times, digits = 7L, format = "fg")))
  unit <- about$labels[["time_unit"]]
  if (is.null(unit)) return(paste(if (length(times) == 1L) "time" else "times", numbers))
  paste(numbers, if (identical(numbers, "1")) sub("s$", "", unit) else unit)
}
