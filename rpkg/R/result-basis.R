# Reading a curve over covariates or a dose, for pel_curve().

# `request` has `what`, `level` and `simultaneous`.
basis_curve <- function(fit, at, request) {
  basis <- fit$basis
  columns <- source_columns(fit)
  points <- curve_points(basis$sources, columns, at)
  values <- basis_at(basis, columns, points)
  is_dose_effect <- has_dose(fit) && request$what == "effect"
  if (is_dose_effect) {
    reference <- curve_points(basis$sources, columns, basis$reference, "reference")
    values <- sweep(values, 2L, basis_at(basis, columns, reference))
  }
  rows <- numbered(split(values, row(values)), "point")
  reply <- engine_call("basis_curve", c(fit$curve, rows, request))
  if (has_dose(fit)) reply$term[] <- dose_curve_name(fit, is_dose_effect)
  if (request$what == "means") warn_of_impossible_risks(reply$estimate, fit)
  curve_table(reply, fit, request$what, Map(as_source_values, points, columns))
}

# The study's own columns behind a curve, by name.
source_columns <- function(fit) {
  known <- c(as.list(fit$inputs$data), join_lists(term_scopes(fit)))
  lapply(known[names(fit$basis$sources)], settle_input)
}

# A source's values are kept as bare numbers, and dates are shown as dates.
as_source_values <- function(values, column) {
  if (inherits(column, "Date")) return(structure(values, class = "Date"))
  if (inherits(column, "POSIXt")) .POSIXct(values, attr(as.POSIXct(column), "tzone")) else values
}

source_text <- function(values) {
  if (inherits(values, c("Date", "POSIXt"))) return(format(values))
  if (is.numeric(values)) plain_numbers(values) else as.character(values)
}

are_impossible_risks <- function(values, fit) {
  is_of_risks(fit) && any(values < -1e-10 | values > 1 + 1e-10, na.rm = TRUE)
}

impossible_risks_note <- "Some risks lie outside 0 to 1, so the curve has the wrong shape there."

warn_of_impossible_risks <- function(values, fit) {
  if (!are_impossible_risks(values, fit)) return(invisible())
  pel_warn(
    "range", impossible_risks_note, " It is fitted by least squares, which knows no bounds. Let ",
    "it bend, as in curve = ~ splines::ns(x, 3), or cut the variable into groups."
  )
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
curve_points <- function(sources, columns, at, name = "at") {
  main <- main_source(sources)
  if (!is.list(at) || inherits(at, "POSIXlt")) {
    at <- stats::setNames(list(at %||% sources[[main]]$grid), main)
  }
  given <- pick(as.list(at), names(sources))
  if (!length(given) || length(unique(lengths(given))) > 1L || !length(given[[1L]])) {
    wanted <- paste("values, or a data frame with some of", enumerate(backtick(names(sources))))
    refuse_argument(name, wanted, at)
  }
  given <- map_named(given, function(values, column) {
    checked_points(values, column, sources[[column]], columns[[column]], name)
  })
  others <- lapply(sources[setdiff(names(sources), names(given))], function(source) {
    if (is_continuous(source)) source$typical else source$grid
  })
  index <- expand.grid(lapply(c(given[1L], others), seq_along))
  points <- c(lapply(given, `[`, index[[1L]]), Map(`[`, others, index[-1L]))
  list2DF(points[names(sources)])
}

# The `values` of one column as labels of its grid, or as numbers in the units of the study's `own`.
checked_points <- function(values, column, source, own, name) {
  if (is.null(source$range)) {
    distinct <- distinct_words(values)
    position <- match_levels(distinct$words, source$grid)[distinct$index]
    if (anyNA(position)) {
      levels <- enumerate(quoted(source$grid))
      refuse_argument(name, paste0("levels of ", backtick(column), ", which are ", levels), values)
    }
    return(source$grid[position])
  }
  refuse <- function(..., codes = NULL) {
    column_refusal(column, backtick(name))(..., codes = "argument")
  }
  if (inherits(own, "POSIXlt")) own <- as.POSIXct(own)
  values <- c(numbers_like(values, own, refuse))
  check_finite_numbers(if (is.logical(values)) as.double(values) else values, name)
  if (any(values < source$range[1L] | values > source$range[2L])) {
    ends <- paste(source_text(as_source_values(source$range, own)), collapse = " to ")
    pel_warn(
      "extrapolation", backtick(name), " has values of ", backtick(column), " outside those of ",
      "the data, which run from ", ends, ". The curve there rests on its shape alone."
    )
  }
  values
}

# A matrix with a row for each point, without the intercept.
basis_at <- function(basis, columns, points) {
  env <- list2env(basis$scope, parent = globalenv())
  covariates <- map_named(basis$variables, function(variable, label) {
    x <- term_on_other_rows(variable$expression, label, columns, points, env, "`at`")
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
