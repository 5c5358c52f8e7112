# Which value of a status means censoring. As in Surv(), it is the first; where the values or the
# column's name say otherwise that is an error, and where they leave doubt it is a warning.

# Returns each row's `status`, with 0 for censoring, and what the `events` 1, 2 and so on are
# called.
code_status <- function(variable, size) {
  x <- without_na_level(plain_column(variable$value, variable$label, size))
  check_one_column(x, variable$label)
  # The first level is censoring, and the second the event, even if no row has it.
  categories <- read_categories(x, variable, keep_empty = TRUE)
  column <- status_column(variable)
  if (is.character(variable$value)) refuse_text_status(categories, column)
  if (is.factor(x)) return(code_factor_status(categories, column))
  code_binary_status(x, categories, column)
}

# The status as a recoding should name it, which is without any factor() around it.
status_column <- function(variable) {
  expression <- variable$expression
  is_wrapped <- is_factor_call(expression) && length(expression) == 2L
  if (is_wrapped) expression[[2L]] else expression
}

as_text <- function(expression) deparse1(expression, backtick = TRUE)

code_factor_status <- function(categories, column) {
  meaning <- status_meaning(categories$words)
  check_status_order(categories, meaning, column)
  if (identical(categories$words, c("0", "1"))) check_status_name(column)
  first <- quoted(categories$labels[1L])
  if (meaning[1L] == "") {
    pel_warn(
      "event", "Taking ", first, ", the first level of ", backtick(categories$label), ", for ",
      "censoring. To be sure of it, call that level \"censored\"; for another, use relevel()."
    )
  }
  doubtful <- (meaning == "left" | may_be_missing(categories$words)) & seq_along(meaning) > 1L
  if (any(doubtful)) {
    pel_warn(
      "event", "Taking ", enumerate(quoted(categories$labels[doubtful])), " in ",
      backtick(categories$label), " for an event. If it is censoring, merge it into ", first,
      "; if the status is not known, make it NA."
    )
  }
  if (category_count(categories) < 2L) {
    pel_abort("outcome", "The status ", backtick(categories$label), " has no level for an event.")
  }
  list(status = categories$index - 1L, events = categories$labels[-1L])
}

# Surv() takes 0 and 1, FALSE and TRUE, or 1 and 2.
code_binary_status <- function(x, categories, column) {
  values <- as.vector(unclass(x))
  censored <- as.integer(isTRUE(max(0, values, na.rm = TRUE) == 2))
  if (!all(values %in% c(NA, censored + 0:1))) {
    pel_abort(
      "outcome", "The status ", backtick(categories$label), " must be 0 and 1, or 1 and 2, but it ",
      "has ", describe_counts(categories), ". For competing events make it a factor whose first ",
      "level is censoring; or compare it, as in ", as_text(column), " == 1."
    )
  }
  has_labels <- !identical(categories$words, categories$codes)
  if (has_labels && category_count(categories) == 2L) {
    check_status_order(categories, status_meaning(categories$words), column)
  } else if (censored == 0L) {
    check_status_name(column)
  }
  event <- if (is.logical(values)) "TRUE" else as.character(censored + 1L)
  list(status = as.integer(values) - censored, events = event)
}

check_status_order <- function(categories, meaning, column) {
  late <- meaning == "censored" & seq_along(meaning) > 1L
  if (!any(late) && meaning[1L] != "event") return(invisible())
  labels <- quoted(categories$words)
  finding <- if (any(late)) {
    paste(enumerate(labels[late]), "would count as an event")
  } else {
    "it means an event"
  }
  pel_abort(
    "outcome", "The status ", backtick(categories$label), " has ", describe_counts(categories),
    ". Its first value, ", labels[1L], ", would be taken for censoring, but ", finding,
    ". Write the status as ", status_recoding(categories, meaning, column), "."
  )
}

# Code that gives the status as its words suggest.
status_recoding <- function(categories, meaning, column) {
  censored <- meaning %in% c("censored", "left")
  if (!any(censored)) censored <- meaning != "event" & sum(meaning != "event") == 1L
  as_code <- function(values) {
    code <- if (all(is_plain_number(values))) values else quoted(values)
    if (length(code) == 1L) code else paste0("c(", toString(code), ")")
  }
  events <- unlist(categories$spellings[!censored])
  if (length(events) == 1L) return(paste(as_text(column), "==", as_code(events)))
  # Death competes with most other events, so it goes last.
  order <- order(!censored, means_death(categories$words))
  spellings <- categories$spellings[order]
  names <- ifelse(censored, "censored", categories$words)[order]
  # Where nobody is censored, the first level must still be there.
  added <- if (!any(censored)) "censored"
  levels <- c(added, unlist(spellings))
  labels <- c(added, rep(names, lengths(spellings)))
  paste0(
    "factor(", as_text(column), ", ", as_code(levels), ", ", as_code(labels), ")",
    if (sum(!censored) > 1L) ", where the second level is the event and later ones compete with it"
  )
}

check_status_name <- function(column) {
  name <- column_named(column)
  meaning <- if (is.null(name)) "" else status_name_meaning(name)
  if (meaning == "") return(invisible())
  remedy <- paste0(
    "If 1 is censoring, write the status as ", as_text(column), " == 0; if it is the event, as ",
    as_text(column), " == 1."
  )
  status <- paste("A status of 1 is taken for the event, but the name", backtick(name))
  if (meaning == "censored") pel_abort("outcome", status, " says that it is censoring. ", remedy)
  pel_warn("event", status, " may mean that it is censoring. ", remedy)
}

# The order of the alphabet says nothing of which value is the event.
refuse_text_status <- function(categories, column) {
  meaning <- status_meaning(categories$words)
  # Where the words say nothing, the recoding is only an example.
  if (all(meaning == "")) meaning[1L] <- "censored"
  pel_abort(
    c("outcome", "formula"), "The status ", backtick(categories$label), " is text: ",
    describe_counts(categories), ". Say which value is the event, as in ",
    status_recoding(categories, meaning, column), "."
  )
}
