# The basis of a `curve`: functions of covariates, or of a treatment that is a dose.

# All of it is kept in the fit, so that the basis can be computed at new points.
# * `terms`: those of the model. `names` are those of their columns.
# * `variables`: by label, the `expression` with its knots fixed, and the `levels` of a factor.
# * `scope`: the values and functions that the expressions read from outside the data.
# * `sources`: by name, for each column that they read, its `range` if it is a number, the `grid` on
#   which the data support a curve over it, and its `typical` value.
# * `reference`: the value of the first source that a dose is compared with.
new_basis <- function(terms, names, variables, scope, sources, reference) {
  list(
    terms = terms, names = names, variables = variables, scope = scope, sources = sources,
    reference = reference
  )
}

curve_variables <- function(variables) {
  variables$covariates[role_variables(variables$models, "curve")]
}

is_dose_curve <- function(variables) {
  treatment <- variables$responses$treatment$variable
  columns <- unique(unlist(lapply(curve_variables(variables), `[[`, "columns")))
  if (!any(columns %in% treatment$columns)) return(FALSE)
  others <- setdiff(columns, treatment$columns)
  if (!length(others)) return(TRUE)
  pel_abort(
    "formula", "`curve` has both the treatment and ", enumerate(backtick(others)), ". Write it as ",
    "a function of the dose alone, or of covariates alone."
  )
}

# All rows are in one arm, which has no reference.
code_dose <- function(x, response, rows) {
  label <- response$variable$label
  check_one_column(x, label)
  if (is.factor(x) || length(unique(x)) < 3L) {
    pel_abort(
      c("arms", "unsupported"), "`curve` is of the treatment ", backtick(label), ", which must ",
      "then be a dose: a number with many values. To compare arms, leave `curve` out."
    )
  }
  check_finite(x, label, rows$names)
  arms <- new_arms("all", "all", "all", reference = integer(), target = NULL)
  new_treatment(label, rep(1L, length(x)), arms, dose = as.double(x))
}

read_basis <- function(sample, variables, settings) {
  own <- curve_variables(variables)
  if (!length(own)) return(NULL)
  is_dose <- !is.null(sample$treatment$dose)
  if (is_dose) check_dose_settings(settings)
  model <- models_of(sample$models, "curve")[[1L]]
  if (!model$intercept) {
    pel_abort("formula", "A `curve` always has an intercept. Remove its `0` or `- 1`.")
  }
  fixed <- map_named(own, function(variable, label) {
    x <- sample$covariates[[label]]
    expression <- fixed_expression(variable, x)
    check_row_by_row(expression, variable, sample$rows, "at a new point of `curve`")
    list(expression = with_packages(expression, variable$env), levels = levels(x))
  })
  inputs <- join_lists(lapply(own, `[[`, "inputs"))
  inputs <- inputs[!duplicated(names(inputs))]
  by_row <- Filter(function(input) NROW(input) == sample$rows$size, inputs)
  sources <- map_named(by_row, curve_source, sample)
  names <- names(basis_columns(model$terms, sample$covariates))
  new_basis(
    terms = model$terms,
    names = make.unique(c("(Intercept)", valid_text(names))),
    variables = fixed,
    scope = join_lists(lapply(own, outside_values, by_row)),
    sources = sources,
    reference = if (is_dose) reference_dose(settings$reference, sources[[1L]])
  )
}

# ns() becomes splines::ns(), so that a saved fit does not need its packages to be attached.
with_packages <- function(expression, env) {
  if (!is.call(expression)) return(expression)
  parts <- lapply(as.list(expression), with_packages, env)
  name <- if (is.name(parts[[1L]])) as.character(parts[[1L]])
  home <- if (!is.null(name)) environment(get0(name, env, "function") %||% sum)
  if (isNamespace(home) && !isBaseNamespace(home) && name %in% getNamespaceExports(home)) {
    parts[[1L]] <- call("::", as.name(getNamespaceName(home)), parts[[1L]])
  }
  as.call(parts)
}

# The engine refuses the other settings that a dose cannot have. These would fail before that.
check_dose_settings <- function(settings) {
  if (!is.null(settings$treated)) refuse_with_dose("`treated`")
  if (asks_for_learner(settings)) refuse_with_dose("A `learner`")
  if (!is.null(settings$target)) refuse_with_dose("`target`")
}

refuse_with_dose <- function(what) {
  pel_abort(
    "unsupported", what, " cannot be used with a dose. It needs arms; cut the dose into some, or ",
    "leave it out."
  )
}

reference_dose <- function(given, source) {
  if (is.null(given)) {
    doses <- if (is_continuous(source)) round_values(range(source$grid)) else source$grid
    return(doses[which.min(abs(doses - source$typical))])
  }
  if (!is_number(given)) refuse_argument("reference", "a dose, which is one number", given)
  given
}

# A factor's first level is its reference.
basis_columns <- function(terms, covariates) {
  join_lists(lapply(terms, term_columns, covariates, arm = NULL))
}

basis_request <- function(sample) {
  if (is.null(sample$basis)) return(NULL)
  columns <- basis_columns(sample$basis$terms, sample$covariates)
  c(numbered(columns, "basis"), list(basis_names = sample$basis$names[-1L]))
}

# A variable with few values is shown at each. Any other is shown where every arm has rows.
curve_source <- function(input, name, sample) {
  if (NCOL(input) > 1L) {
    pel_abort(
      c("formula", "unsupported"), "`curve` needs single columns, and ", backtick(name), " has ",
      NCOL(input), ". Give `data`, and write the basis there, as in ~ splines::ns(age, 3)."
    )
  }
  x <- take_rows(plain_column(input, name, sample$rows$size), sample$rows$positions)
  if (!is.factor(x)) x <- as.vector(unclass(x))
  values <- sort(unique(x))
  if (is.factor(x)) return(list(grid = as.character(values), typical = as.character(values[1L])))
  typical <- sort(x)[ceiling(length(x) / 2)]
  if (length(values) <= 5L) return(list(range = range(x), grid = values, typical = typical))
  ends <- vapply(split(x, sample$treatment$arm), stats::quantile, numeric(2L), c(0.025, 0.975))
  shared <- c(max(ends[1L, ]), min(ends[2L, ]))
  if (shared[1L] >= shared[2L]) shared <- range(x)
  grid <- seq(shared[1L], shared[2L], length.out = 50L)
  if (inherits(input, "Date")) grid <- unique(round(grid))
  list(range = range(x), grid = grid, typical = typical)
}
