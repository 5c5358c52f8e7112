# An outcome of counts, with the offset of its formula as the logarithm of each row's time at risk.

formula_offsets <- function(formula) {
  if (!"offset" %in% all.names(right_side(formula))) return(list())
  Filter(function(variable) head_of(variable) == "offset", formula_variables(formula))
}

# The response as it is, or with the time at risk as a second column.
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
  # The logarithm of a negative time is refused with that of 0, and must not pass for missing.
  value <- cbind(as_numbers(counts), replace(exp(logarithms), is.nan(logarithms), 0))
  inputs <- c(counts$inputs, join_lists(lapply(parts, `[[`, "inputs")))
  variable <- new_variable(
    value, counts$expression, counts$data, counts$env, inputs[!duplicated(names(inputs))]
  )
  # `.` leaves the time at risk out, but a formula may name it.
  own_columns <- c(response$own_columns, list(character()))
  new_response(variable, own_columns, kind = "rate", offsets = names(offsets[[1L]]))
}

# `x` has the count and the time at risk of the chosen rows.
code_rate <- function(x, response, settings, rows) {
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
  is_missing <- incomplete_rows(x)
  empty <- which(!is_missing & x[, 2L] == 0)
  if (length(empty)) {
    pel_abort(
      "not_finite", "The offset of ", backtick(label), " is not finite in ",
      name_rows(rows$names[empty]), ". A time at risk must be above 0; correct or drop those rows."
    )
  }
  new_outcome(
    label, replace(x[, 1L], is_missing, NA), "poisson",
    measure = "rate", exposure = replace(x[, 2L], is_missing, 1)
  )
}
