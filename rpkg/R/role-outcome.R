# Coding the outcome as numbers.

# * `y`: each row's outcome, or its time; NA where `dropout` keeps a row without one.
# * `family`: that of the outcome model, or one for each of several `outcomes`, which are the
#   columns of a matrix that starts with `y`.
# * `event`: what counts as 1, where categories had to be coded; for times, what is counted.
# * `measure`: NULL for a mean. A "rate" has an `exposure`, and a "quantile" its `probs`.
# * `status`, `horizon`, `time_unit`: for times only. The status 0 is censoring.
new_outcome <- function(label, y, family, event = NULL, status = NULL, horizon = NULL,
                        measure = NULL, title = NULL, time_unit = NULL, probs = NULL,
                        exposure = NULL, outcomes = NULL) {
  list(
    label = label, y = y, family = family, event = event, status = status, horizon = horizon,
    measure = measure, title = title, time_unit = time_unit, probs = probs, exposure = exposure,
    outcomes = outcomes
  )
}

# Whether times are compared at their horizons alone, and not followed to their end.
is_at_horizons <- function(outcome) !is.null(outcome$horizon) && outcome$measure != "hazard"

# `columns` are the plain columns of the response's parts, on the chosen rows.
code_outcome <- function(columns, response, settings, rows, people) {
  if (response$kind == "several") return(code_several_outcomes(columns, response, settings, people))
  label <- response$variable$label
  x <- columns[[1L]]
  categories <- if (is.factor(x) || !is.null(attr(x, "labels"))) {
    read_categories(x, response$variable, people)
  }
  if (is.factor(x) && is_several_levels(categories)) return(code_levels(categories, settings))
  if (length(settings$family) > 1L) {
    refuse_argument("family", paste("one family for", backtick(label)), unname(settings$family))
  }
  switch(
    response$kind,
    times = code_times(x, response, settings, rows),
    rate = code_rate(x, columns[[2L]], response, settings, rows),
    code_value(x, categories, label, settings)
  )
}

# `categories` is NULL for plain numbers.
code_value <- function(x, categories, label, settings) {
  check_no_horizon(settings, label)
  of_quantiles <- settings$measure == "quantile"
  is_binary <- !is.null(categories) && category_count(categories) == 2L
  if (!is.factor(x) && !(is_binary && settings$family == "binomial")) {
    if (is_binary) warn_if_event_is_lower(categories)
    return(new_outcome(
      label, as.double(unclass(x)), settings$family,
      measure = if (of_quantiles) "quantile", probs = if (of_quantiles) settings$probs
    ))
  }
  if (of_quantiles) {
    pel_abort("unsupported", backtick(label), " has categories, so it has no quantiles.")
  }
  check_binary_outcome(categories, settings$family)
  event <- choose_event(categories)
  y <- as.double(categories$index == event)
  new_outcome(label, y, settings$family, event = categories$labels[event])
}

check_no_horizon <- function(settings, label) {
  has_measure <- "measure" %in% names(settings$given) && settings$measure != "quantile"
  if (!has_measure && is.null(settings$horizon)) return(invisible())
  pel_abort(
    "unsupported", "`horizon` and `measure` are for times to an event, and ", backtick(label),
    " is no Surv() object. Write the outcome as Surv(time, status), or leave them out."
  )
}

# Levels that look like numbers, or like a missing value, are more likely a slip.
is_several_levels <- function(categories) {
  category_count(categories) %in% 3:20 && !any(may_be_missing(categories$words)) &&
    mean(looks_like_number(categories$labels)) <= 0.5
}

check_binary_outcome <- function(categories, family) {
  count <- category_count(categories)
  outcome <- paste("The outcome", backtick(categories$label))
  if (count == 0L) pel_abort("outcome", outcome, " is missing in every row.")
  if (count == 1L) {
    pel_abort("outcome", outcome, " is constant: every row is ", quoted(categories$labels), ".")
  }
  if (count == 2L && family == "binomial") return(warn_if_pair_has_marker(categories))
  if (mean(looks_like_number(categories$labels)) > 0.5) {
    refuse_text_number(categories$labels, categories$label)
  }
  markers <- categories$labels[may_be_missing(categories$words)]
  remedy <- if (count == 2L) {
    "Use `family = binomial`."
  } else if (length(markers)) {
    paste0("If ", enumerate(quoted(markers)), " stands for a missing value, make it NA.")
  } else {
    "It must be numbers, or have at most 20 categories."
  }
  counts <- describe_counts(categories)
  pel_abort("outcome", outcome, " has ", format_count(count), " categories: ", counts, ". ", remedy)
}

# The position of the category that counts as 1.
choose_event <- function(categories) {
  event <- positive_category(categories)
  other <- 3L - event$index
  doubtful <- sounds_like_event(categories, other)
  if (doubtful || !event$certain) {
    signal <- if (doubtful) pel_warn else pel_inform
    signal(
      "event", "Taking ", quoted(categories$labels[event$index]), " as the event of ",
      backtick(categories$label), ". For the other level, make the outcome a comparison, as in ",
      "I(y == ", quoted(categories$codes[other]), ")."
    )
  }
  event$index
}

# Whether the words of two categories point to this one as the event, as "Dead" beside "Living".
sounds_like_event <- function(categories, position) {
  meaning <- status_meaning(categories$words)
  evidence <- (meaning == "event") - (meaning == "censored")
  evidence[position] > evidence[3L - position]
}

warn_if_event_is_lower <- function(categories) {
  lower_is_yes <- positive_category(categories)$index == 1L
  if (!lower_is_yes && !sounds_like_event(categories, 1L)) return(invisible())
  remedy <- if (lower_is_yes) "use `family = binomial`" else
    paste0("write I(y == ", categories$codes[1L], ")")
  pel_warn(
    "labelled", backtick(categories$label), " is used as numbers, of which ",
    quoted(categories$labels[2L]), " is the higher. To count ", quoted(categories$labels[1L]),
    " as the event, ", remedy, "."
  )
}
