# Several outcomes at once: the arguments of cbind(), the columns of a matrix, or an indicator for
# each level of a factor. Each is read and coded as it would be alone.

# The arguments of a left-hand side that is a call to cbind(), by the names of their outcomes.
bound_outcomes <- function(expression) {
  while (head_of(expression) %in% c("(", "I")) expression <- expression[[2L]]
  if (head_of(expression) != "cbind") return(NULL)
  parts <- as.list(expression)[-1L]
  names <- names(parts) %||% character(length(parts))
  names(parts) <- ifelse(nzchar(names), names, vapply(parts, label_of, ""))
  parts[names != "deparse.level"]
}

read_bound_outcomes <- function(expression, bound, columns, env) {
  if (length(bound) == 1L) return(read_outcome_response(bound[[1L]], columns, env))
  responses <- lapply(bound, read_outcome_response, columns, env)
  for (response in Filter(is_times, responses)) refuse_times_among_outcomes(response$variable$label)
  parts <- join_lists(map_named(responses, function(response, name) {
    if (response$kind == "several") response$parts else stats::setNames(response$parts, name)
  }))
  inputs <- join_lists(lapply(parts, `[[`, "inputs"))
  inputs <- inputs[!duplicated(names(inputs))]
  variable <- new_variable(parts[[1L]]$value, expression, columns, env, inputs)
  own_columns <- join_lists(lapply(responses, `[[`, "own_columns"))
  new_response(variable, own_columns, "several", parts = parts)
}

refuse_times_among_outcomes <- function(label) {
  pel_abort(
    c("unsupported", "formula"), backtick(label), " cannot be one of several outcomes, since its ",
    "censored times would count as complete. Fit it by itself. For a cost per year gained, divide ",
    "the effect on cost by that with measure = \"rmst\", and bootstrap both with the same `seed`."
  )
}

# A stored matrix or data frame, or arithmetic on cbind(), as in cbind(y1, y2) - y0.
read_outcome_matrix <- function(variable) {
  binding <- Find(function(call) head_of(call) == "cbind", calls_within(variable$expression))
  bound <- bound_outcomes(binding)
  lapply(bound, check_bound_numbers, variable)
  value <- variable$value
  names <- colnames(value) %||% character(ncol(value))
  unnamed <- if (length(bound) == ncol(value)) names(bound) else paste("outcome", seq_along(names))
  names <- ifelse(nzchar(names), names, unnamed)
  parts <- lapply(seq_along(names), function(j) {
    column <- if (is.data.frame(value)) value[[j]] else value[, j]
    replace(variable, c("value", "label"), list(column, names[j]))
  })
  # Each outcome is given away by its own column together with y0.
  shared <- setdiff(variable$columns, columns_within(binding))
  own_columns <- lapply(unname(bound), function(part) {
    union(intersect(columns_within(part), variable$columns), shared)
  })
  if (!length(bound)) own_columns <- list(shared)
  new_response(variable, own_columns, "several", parts = stats::setNames(parts, names))
}

# Inside a larger expression, cbind() has turned its arguments into numbers before they are seen.
check_bound_numbers <- function(part, variable) {
  value <- evaluate_in_data(part, variable$data, variable$env)$value
  if (inherits(value, "Surv")) refuse_times_among_outcomes(label_of(part))
  if (!is_text(value)) return(invisible())
  pel_abort(
    "outcome", "The outcome ", backtick(label_of(part)), " has categories, which cbind() would ",
    "turn into codes. Write a comparison, as in ", label_of(part), " == \"yes\"."
  )
}

# `columns` are the plain columns of the response's parts, on the chosen rows.
code_several_outcomes <- function(columns, response, settings, people) {
  label <- response$variable$label
  if (length(columns) == 2L && identical(unname(settings$family), "binomial")) {
    pel_abort(
      c("formula", "unsupported"), "With family = binomial, the 2 columns of ", backtick(label),
      " would be counts of successes and failures, which are not supported: give a row for each, ",
      "with its count as `frequency`. For two outcomes, write family = list(binomial, binomial)."
    )
  }
  check_compared_by_means(settings)
  names <- make.unique(valid_text(names(columns)))
  code_alone <- function(x, variable, family) {
    code_outcome(list(x), new_response(variable), replace(settings, "family", family), NULL, people)
  }
  alone <- Map(code_alone, columns, response$parts, outcome_families(settings$family, names))
  values <- join_lists(Map(function(outcome, name) {
    numeric_columns(outcome$outcomes %||% outcome$y, paste0(name, if (is_divided(outcome)) ": "))
  }, alone, names))
  event_of <- function(outcome, name) sprintf("%s = %s", name, outcome$event)
  events <- unlist(Map(event_of, alone, names))
  several_outcomes(
    values, label, unlist(lapply(unname(alone), `[[`, "family")),
    event = if (length(events)) enumerate(events, Inf),
    title = if (startsWith(label, "cbind(")) enumerate(names, 6L)
  )
}

is_divided <- function(outcome) !is.null(outcome$outcomes)

check_compared_by_means <- function(settings) {
  if (!any(c("horizon", "measure") %in% names(settings$given))) return(invisible())
  pel_abort(
    c("unsupported", "formula"), "`horizon` and `measure` cannot be used with several outcomes, ",
    "which are compared by their means. For times, write Surv(time, status). For quantiles, fit ",
    "each outcome by itself."
  )
}

# `columns` are numbers, with NA where `dropout` keeps a row without them.
several_outcomes <- function(columns, label, families, event = NULL, title = NULL) {
  values <- do.call(cbind, unname(columns))
  colnames(values) <- make.unique(valid_text(names(columns)))
  gaps <- rowSums(is.na(values))
  partly <- sum(gaps > 0L & gaps < ncol(values))
  if (partly) {
    pel_warn(
      "missing", "In ", count_of(partly, "row"), " only some outcomes are missing, but all count ",
      "as missing there. To use those that are known, fit each outcome by itself."
    )
  }
  values[gaps > 0L, ] <- NA
  new_outcome(label, values[, 1L], families, event, outcomes = values, title = title)
}

outcome_families <- function(families, outcomes) {
  if (length(families) == 1L) return(rep(unname(families), length(outcomes)))
  is_named <- !is.null(names(families))
  if (length(families) != length(outcomes) || (is_named && !setequal(names(families), outcomes))) {
    wanted <- paste("one family, or one for each of", enumerate(backtick(outcomes)))
    refuse_argument("family", wanted, if (is_named) names(families) else families)
  }
  unname(if (is_named) families[outcomes] else families)
}

code_levels <- function(categories, settings) {
  check_compared_by_means(settings)
  pel_inform(
    "levels", backtick(categories$label), " has ", category_count(categories), " categories, so ",
    "the share of each is an outcome: ", describe_counts(categories), "."
  )
  levels <- seq_len(category_count(categories))
  indicators <- lapply(levels, function(level) as.double(categories$index == level))
  names(indicators) <- make.unique(valid_text(categories$labels))
  families <- outcome_families(settings$family, names(indicators))
  several_outcomes(indicators, categories$label, families)
}
