# An outcome of counts, with the offset of its formula as the logarithm of each row's time at risk.

formula_offsets <- function(formula) {
  if (!"offset" %in% all.names(right_side(formula))) return(list())
  Filter(function(variable) head_of(variable) == "offset", formula_variables(formula))
}

# The response as it is, or with the time at risk as a second part.
with_offset <- function(response, formulas) {
  offsets <- unique(Filter(length, lapply(formulas, formula_offsets)))
  if (!length(offsets)) return(response)
  counts <- response$variable
  if (length(offsets) > 1L || response$kind != "value" || is_text(counts$value)) {
    pel_abort(
      c("formula", "unsupported"), "An offset needs one outcome that is a count, and the same ",
      "offset in each of its formulas. ", offset_remedy
    )
  }
  size <- NROW(counts$value)
  parts <- lapply(offsets[[1L]], function(offset) {
    evaluate_variable(offset[[2L]], counts$data, counts$env)
  })
  as_numbers <- function(part) as.double(unclass(plain_column(part$value, part$label, size)))
  logarithms <- Reduce(`+`, lapply(parts, as_numbers))
  check_is_logarithm(logarithms, names(offsets[[1L]]))
  inputs <- join_lists(lapply(parts, `[[`, "inputs"))
  sources <- unique(unlist(lapply(parts, `[[`, "columns")))
  # The logarithm of a negative time is refused with that of 0, and must not pass for missing.
  exposure <- new_variable(
    replace(exp(logarithms), is.nan(logarithms), 0),
    label = if (length(sources) == 1L) sources else enumerate(names(offsets[[1L]]))
  )
  inputs <- c(counts$inputs, inputs)
  variable <- new_variable(
    counts$value, counts$expression, counts$data, counts$env, inputs[!duplicated(names(inputs))]
  )
  # `.` leaves the time at risk out, but a formula may name it.
  new_response(
    variable, c(response$own_columns, list(character())), "rate",
    offsets = names(offsets[[1L]]),
    parts = stats::setNames(list(counts, exposure), c(counts$label, exposure$label))
  )
}

# An offset is the logarithm of a time at risk, and the time itself is an easy slip. No two times
# are e^40 apart. Short of that, positive values are doubtful unless they say that they are logs.
check_is_logarithm <- function(values, labels) {
  values <- values[is.finite(values)]
  if (!length(values) || min(values) < 0) return(invisible())
  says_so <- any(grepl("log|^offset[(](l|off)|ln", labels, ignore.case = TRUE))
  signal <- if (max(values) > 40) pel_abort else if (!says_so && min(values) > 0) pel_warn
  if (is.null(signal)) return(invisible())
  signal(
    c("offset", "data"), enumerate(backtick(labels)), " runs from ", plain_numbers(min(values)),
    " to ", plain_numbers(max(values)), ", but an offset is the logarithm of the time at risk. ",
    "If that is the time itself, write offset(log(time))."
  )
}

# `counts` and `times` at risk are those of the chosen rows.
code_rate <- function(counts, times, response, settings, rows) {
  label <- response$variable$label
  if (settings$family != "poisson") {
    pel_abort(
      c("formula", "unsupported"), "pelate cannot honour ",
      enumerate(backtick(response$offsets)), " with family ", settings$family, ". ", offset_remedy
    )
  }
  if (any(c("horizon", "measure") %in% names(settings$given))) {
    pel_abort(
      "unsupported", "An offset makes rates of ", backtick(label), ", so `horizon` and `measure` ",
      "cannot be used with it. Leave them out."
    )
  }
  is_missing <- is.na(counts) | is.na(times)
  empty <- which(!is_missing & times == 0)
  if (length(empty)) {
    pel_abort(
      "not_finite", "The offset of ", backtick(label), " is not finite in ",
      name_rows(rows$names[empty]), ". A time at risk must be above 0; correct or drop those rows."
    )
  }
  new_outcome(
    label, replace(as.double(unclass(counts)), is_missing, NA), "poisson",
    measure = "rate", exposure = replace(times, is_missing, 1)
  )
}
