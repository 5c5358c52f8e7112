# Reading a curve over covariates or a dose, for pel_curve().

# `request` has `what`, `level` and `simultaneous`.
basis_curve <- function(fit, at, request) {
  basis <- fit$basis
  points <- curve_points(basis$sources, at)
  values <- basis_at(basis, points)
  is_dose_effect <- has_dose(fit) && request$what == "effect"
  if (is_dose_effect) {
    reference <- basis_at(basis, curve_points(basis$sources, basis$reference, "reference"))
    values <- sweep(values, 2L, reference)
  }
  rows <- numbered(split(values, row(values)), "point")
  reply <- engine_call("basis_curve", c(fit$curve, rows, request))
  if (has_dose(fit)) reply$term[] <- dose_curve_name(fit, is_dose_effect)
  curve_table(reply, fit, request$what, points)
}

dose_curve_name <- function(fit, is_effect) {
  if (!is_effect) return(fit$labels$outcome)
  paste("against", names(fit$basis$sources)[1L], "=", format(fit$basis$reference))
}

is_continuous <- function(source) length(source$grid) > 5L && !is.null(source$range)

# The variable along which a curve is drawn: the first that is continuous, if any is.
main_source <- function(sources) names(sources)[which.max(vapply(sources, is_continuous, NA))]

# A data frame with a column for each source. Those that `at` lacks take each of their few values,
# or else their median.
curve_points <- function(sources, at, name = "at") {
  main <- main_source(sources)
  if (!is.list(at)) at <- stats::setNames(list(at %||% sources[[main]]$grid), main)
  given <- pick(as.list(at), names(sources))
  if (!length(given) || length(unique(lengths(given))) > 1L || !length(given[[1L]])) {
    wanted <- paste("values, or a data frame with some of", enumerate(backtick(names(sources))))
    refuse_argument(name, wanted, at)
  }
  given <- map_named(given, function(values, column) checked_points(values, column, sources, name))
  others <- lapply(sources[setdiff(names(sources), names(given))], function(source) {
    if (is_continuous(source)) source$typical else source$grid
  })
  index <- expand.grid(lapply(c(given[1L], others), seq_along))
  columns <- c(lapply(given, `[`, index[[1L]]), Map(`[`, others, index[-1L]))
  list2DF(columns[names(sources)])
}

checked_points <- function(values, column, sources, name) {
  source <- sources[[column]]
  if (is.null(source$range)) {
    if (!all(values %in% source$grid)) {
      levels <- enumerate(quoted(source$grid))
      refuse_argument(name, paste0("levels of ", backtick(column), ", which are ", levels), values)
    }
    return(as.character(values))
  }
  if (!is.factor(values)) values <- as.vector(unclass(values))
  check_finite_numbers(if (is.logical(values)) as.double(values) else values, name)
  if (any(values < source$range[1L] | values > source$range[2L])) {
    pel_warn(
      "extrapolation", backtick(name), " has values of ", backtick(column), " outside those of ",
      "the data, which run from ", paste(plain_numbers(source$range), collapse = " to "), ". The ",
      "curve there rests on its shape alone."
    )
  }
  values
}

# A matrix with a row for each point, without the intercept.
basis_at <- function(basis, points) {
  env <- list2env(basis$scope, parent = globalenv())
  # A spline of one value, or a factor of one level, is computed beside typical ones.
  padded <- rbind(points, curve_points(basis$sources, NULL))
  covariates <- map_named(basis$variables, function(variable, label) {
    value <- suppressWarnings(evaluate_variable(variable$expression, as.list(padded), env)$value)
    x <- take_rows(plain_column(value, label, nrow(padded)), seq_len(nrow(points)))
    levels <- variable$levels
    if (is.null(levels)) x else factor_of(level_positions(x, levels), levels)
  })
  values <- do.call(cbind, basis_columns(basis$terms, covariates))
  if (!all(is.finite(values))) {
    pel_abort("not_finite", "The curve is not defined at some values of `at`. Leave those out.")
  }
  values
}

# The formula of the same basis, whose knots stay where they are on other rows.
fixed_curve <- function(basis) {
  expressions <- lapply(basis$variables, `[[`, "expression")
  terms <- lapply(basis$terms, function(term) interaction_of(expressions[names(term)]))
  make_formula(NULL, sum_of_terms(terms), list2env(basis$scope, parent = globalenv()))
}
