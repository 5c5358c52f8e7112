# Several outcomes at once: the columns of a matrix, or an indicator for each level of a factor.

read_several_outcomes <- function(variable) {
  binding <- Find(function(call) head_of(call) == "cbind", calls_within(variable$expression))
  parts <- as.list(binding)[-1L]
  is_category <- function(part) is.name(part) && is_text(variable$inputs[[label_of(part)]])
  for (part in Filter(is_category, parts)) {
    pel_abort(
      "outcome", "The outcome ", backtick(label_of(part)), " has categories, which cbind() would ",
      "turn into codes. Write a comparison, as in ", label_of(part), " == \"yes\"."
    )
  }
  if (length(parts) == NCOL(variable$value)) {
    names <- colnames(variable$value) %||% character(length(parts))
    colnames(variable$value) <- ifelse(nzchar(names), names, vapply(parts, label_of, ""))
  }
  # In cbind(y1, y2) - y0, each outcome is given away by its own column together with y0.
  shared <- setdiff(variable$columns, columns_within(binding))
  own_columns <- lapply(parts, function(part) {
    union(intersect(columns_within(part), variable$columns), shared)
  })
  new_response(variable, if (length(parts)) own_columns else list(shared), kind = "several")
}

# `x` is the matrix of the chosen rows.
code_several_outcomes <- function(x, label, settings) {
  if (ncol(x) == 2L && identical(unname(settings$family), "binomial")) {
    pel_abort(
      c("formula", "unsupported"), "With family = binomial, the 2 columns of ", backtick(label),
      " would be counts of successes and failures, which are not supported: give a row for each, ",
      "with its count as `frequency`. For two outcomes, write family = list(binomial, binomial)."
    )
  }
  names <- colnames(x) %||% character(ncol(x))
  names <- ifelse(nzchar(names), names, paste("outcome", seq_along(names)))
  title <- if (startsWith(label, "cbind(")) enumerate(valid_text(names), 6L)
  several_outcomes(numeric_columns(x, ""), names, label, settings, title)
}

# `columns` are numbers, with NA where `dropout` keeps a row without them.
several_outcomes <- function(columns, names, label, settings, title = NULL) {
  if (any(c("horizon", "measure") %in% names(settings$given))) {
    pel_abort(
      c("unsupported", "formula"), "`horizon` and `measure` cannot be used with several outcomes, ",
      "which are compared by their means. For times, write Surv(time, status)."
    )
  }
  values <- do.call(cbind, unname(columns))
  colnames(values) <- make.unique(valid_text(names))
  gaps <- rowSums(is.na(values))
  partly <- sum(gaps > 0L & gaps < ncol(values))
  if (partly) {
    pel_warn(
      "missing", "In ", count_of(partly, "row"), " only some outcomes are missing, but all count ",
      "as missing there. To use those that are known, fit each outcome by itself."
    )
  }
  values[gaps > 0L, ] <- NA
  families <- outcome_families(settings$family, colnames(values))
  new_outcome(label, values[, 1L], families, outcomes = values, title = title)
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
  pel_inform(
    "levels", backtick(categories$label), " has ", category_count(categories), " categories, so ",
    "the share of each is an outcome: ", describe_counts(categories), "."
  )
  levels <- seq_len(category_count(categories))
  indicators <- lapply(levels, function(level) as.double(categories$index == level))
  several_outcomes(indicators, categories$labels, categories$label, settings)
}
