# An outcome of times to an event. Surv() would take any first level for censoring, so the time and
# the status are read as they were before it, whether the formula calls it or a column holds it.

# The `time` and `status` expressions of a call to Surv() for right-censored times, or else NULL.
written_times <- function(expression) {
  if (head_of(expression) != "Surv") return(NULL)
  signature <- function(time, time2, event, type, ...) NULL
  given <- as.list(match.call(signature, expression))[-1L]
  status <- pick(given, c("time2", "event"))
  others <- setdiff(names(given), c(names(status), "type"))
  type <- given[["type"]] %||% "right"
  is_right <- is_string(type) && type %in% c("right", "mstate")
  if (length(status) != 1L || !identical(others, "time") || !is_right) return(NULL)
  status <- status[[1L]]
  if (type == "mstate" && !is_factor_call(status)) status <- call("as.factor", status)
  list(time = given[["time"]], status = status)
}

read_written_times <- function(expression, written, columns, env) {
  time <- evaluate_variable(written$time, columns, env)
  status <- evaluate_variable(written$status, columns, env)
  size <- NROW(time$value)
  coded <- code_status(status, size)
  value <- cbind(plain_times(time, size), coded$status, deparse.level = 0L)
  inputs <- c(time$inputs, status$inputs)
  variable <- new_variable(value, expression, columns, env, inputs[!duplicated(names(inputs))])
  # Every column but the time's origin gives the outcome away by itself.
  own_columns <- as.list(setdiff(variable$columns, origin_columns(written$time)))
  new_response(variable, own_columns, "times", coded$events, status$label, time_unit(time))
}

# From the `units` of a difftime or of Hmisc, or else from a name such as `years`.
time_unit <- function(variable) {
  words <- tolower(c(attr(variable$value, "units"), variable$label))
  known <- grep("^(hour|day|week|month|year)s?$", words, value = TRUE)
  if (length(known)) sub("s?$", "s", known[1L])
}

# The columns that a time is measured from or against, such as `entry` in exit - entry.
origin_columns <- function(expression) {
  is_difference <- function(part) head_of(part) %in% c("-", "/", "difftime") && length(part) > 2L
  differences <- Filter(is_difference, calls_within(expression))
  unlist(lapply(differences, function(part) columns_within(part[[3L]])))
}

plain_times <- function(variable, size) {
  times <- plain_column(variable$value, variable$label, size)
  if (is.factor(times)) {
    refuse_text_number(levels(times), variable$label, codes = c("text", "formula"))
  }
  if (inherits(times, c("Date", "POSIXct")) || is.logical(times) || NCOL(times) > 1L) {
    pel_abort(
      c("outcome", "formula"), "The time ", backtick(variable$label), " must be a length of time, ",
      "but it holds values such as ", format(times[1L]), ". From dates, write end - start."
    )
  }
  as.double(unclass(times))
}

read_stored_times <- function(variable) {
  type <- attr(variable$value, "type")
  if (!type %in% c("right", "mright")) {
    pel_abort(
      "outcome", backtick(variable$label), " is of the type ", quoted(type), ", but only ",
      "right-censored times can be used. Give Surv(time, status), with a row for each unit, timed ",
      "from treatment."
    )
  }
  status <- stored_status(variable)
  coded <- code_status(status, NROW(variable$value))
  value <- cbind(unclass(variable$value)[, 1L], coded$status, deparse.level = 0L)
  variable <- new_variable(value, variable$expression, variable$data, variable$env, variable$inputs)
  new_response(variable, as.list(variable$columns), "times", coded$events, status$label)
}

# Surv() keeps the levels or the labels of the status that it was given. Its name is lost, unless
# a column of the data has its values.
stored_status <- function(variable) {
  surv <- variable$value
  codes <- as.vector(unclass(surv)[, 2L])
  original <- attr(surv, "inputAttributes")$event
  states <- attr(surv, "states")
  labels <- original[["labels"]]
  status <- if (!is.null(states)) {
    factor_of(as.integer(codes) + 1L, original[["levels"]] %||% c("censored", states))
  } else {
    # It has turned 1 and 2 into 0 and 1.
    structure(codes + (2 %in% labels && !0 %in% labels), labels = labels)
  }
  sources <- names(Filter(function(column) same_values(status, column), variable$data))
  if (!length(sources)) {
    return(new_variable(status, as.name(paste("status of", variable$label))))
  }
  # Of two columns with these values, one whose name raises no doubt is the likelier source.
  raises_doubt <- vapply(sources, status_name_meaning, "") != ""
  new_variable(status, as.name(sources[which.min(raises_doubt)]))
}

# `x` has the time and the status of the chosen rows.
code_times <- function(x, response, settings, rows) {
  label <- response$variable$label
  time <- x[, 1L]
  if (any(time < 0)) {
    pel_abort(
      "outcome", backtick(label), " has negative times, in ", name_rows(rows$names[time < 0]),
      ". Count time from the start of treatment, or drop those rows."
    )
  }
  check_measure(settings, label, time)
  measure <- settings$measure
  # The family follows from the measure. The engine refuses one that was given and contradicts it.
  is_risk <- settings$family == "gaussian" && measure != "rmst"
  new_outcome(
    label = label,
    y = time,
    family = if (is_risk) "binomial" else settings$family,
    event = describe_event(response, measure),
    status = as.integer(x[, 2L]),
    horizon = settings$horizon,
    measure = measure,
    title = times_title(response, measure),
    time_unit = response$time_unit,
    probs = if (measure == "quantile") settings$probs
  )
}

check_measure <- function(settings, label, time) {
  measure <- settings$measure
  if (measure == "rmst" && is.null(settings$horizon)) {
    pel_abort(
      "argument", "The restricted mean of ", backtick(label), " needs a `horizon`, the time up to ",
      "which it is taken. Half of the rows are followed for about horizon = ",
      plain_numbers(signif(stats::median(time), 2L)), "."
    )
  }
  if (length(settings$horizon) > switch(measure, quantile = 0L, hazard = 1L, Inf)) {
    pel_abort(
      "unsupported", "measure = ", quoted(measure), " takes ",
      if (measure == "hazard") "at most one `horizon`, which ends follow-up." else "no `horizon`."
    )
  }
  if (measure == "hazard" && identical(settings$given$effect, "difference")) {
    pel_abort("unsupported", "measure = \"hazard\" gives a hazard ratio. Leave out `effect`.")
  }
}

# Survival and the restricted mean end at an event of any cause. All else is of the first.
counts_any_cause <- function(measure) measure %in% c("survival", "rmst")

describe_event <- function(response, measure) {
  events <- response$events
  status <- response$status_label
  is_comparison <- identical(events, "TRUE") && grepl("[=<>!|&(]|%in%", status)
  if (is_comparison) return(status)
  if (length(events) == 1L) return(paste(status, "=", events))
  if (!counts_any_cause(measure)) {
    return(paste0(status, " = ", events[1L], "; competing: ", enumerate(events[-1L])))
  }
  paste0("any cause (", status, " = ", enumerate(events, last = "or"), ")")
}
