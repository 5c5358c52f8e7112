# Fits that earlier releases saved. They are brought to the present format in memory, at each use.

# Every function that takes a fit begins with this one.
current_fit <- function(fit, name = "fit") {
  if (!inherits(fit, "pelate")) {
    hint <- if (inherits(fit, "mira")) " Each imputation has one, as in fits$analyses[[1]]."
    refuse_argument(name, "a result of pelate()", fit, hint)
  }
  version <- fit[["format_version"]]
  if (!is_number(version)) {
    pel_abort("format", "This fit has no format version, so it is damaged. Fit it again.")
  }
  if (version > fit_format_version) {
    pel_abort(
      "format", "This fit has format version ", version, ", and this release of pelate reads ",
      "versions up to ", fit_format_version, ". Install a newer pelate."
    )
  }
  if (version < 2L) fit <- upgrade_format_1(fit)
  if (version < 3L) fit <- upgrade_format_2(fit)
  # Format 4 only adds parts, and a fit without them keeps the limits that it had.
  fit$format_version <- fit_format_version
  fit
}

# Format 2 hid a survey design in an attribute of the data, and named one event for a measure that
# counts them all.
upgrade_format_2 <- function(fit) {
  design <- attr(fit$inputs$data, "sampling", exact = TRUE)
  if (!is.null(design)) {
    attr(fit$inputs$data, "sampling") <- NULL
    fit$inputs$design <- do.call(new_design, design[names(design) != "columns"])
  }
  counts_all <- isTRUE(fit[["measure"]] != "risk")
  if (counts_all && grepl("; competing: ", fit$labels$event, fixed = TRUE)) {
    events <- sub("; competing: ", " or ", fit$labels$event, fixed = TRUE)
    fit$labels$event <- paste0("any cause (", events, ")")
  }
  fit$labels$of_times <- !is.null(fit$horizon)
  fit
}

# Later formats carry the method's description, so that a fit prints without Java.
format_1_methods <- c(
  mcp = "model-calibrated pseudo-empirical likelihood",
  pel = "pseudo-empirical likelihood",
  mr = "multiply robust empirical likelihood",
  ipw1 = "inverse probability weighting, not normalised",
  ipw2 = "normalised inverse probability weighting",
  aipw1 = "augmented inverse probability weighting, not normalised",
  aipw2 = "normalised augmented inverse probability weighting"
)

upgrade_format_1 <- function(fit) {
  fit$inputs <- upgrade_format_1_inputs(fit)
  fit$means <- as_table(fit$means)
  fit$arms <- two_arms(c(fit$labels$treated, fit$labels$control), fit$estimand)
  fit$cell <- 2L - fit$treat
  fit$covariance <- matrix(fit$std_error^2, dimnames = list(fit$estimand, fit$estimand))
  fit$traits <- list(
    description = format_1_methods[[fit$method]],
    outcome_model = !is.null(fit$predictions),
    likelihood = "curve.scale" %in% names(fit$curve)
  )
  # The engine reads the rest of the curve as it was saved, so every interval stays what it was.
  fit$curve[c("curve.estimand", "curve.degrees")] <- list(fit$estimand, Inf)
  fit
}

# Format 1 has one list of the values that any formula read from outside the data.
upgrade_format_1_inputs <- function(fit) {
  inputs <- fit$inputs
  read_by <- function(expression) pick(inputs$variables, all.names(expression))
  by_term <- function(formula) lapply(formula_variables(formula), read_by)
  of_terms <- lapply(fit$formulas, lapply, by_term)
  written <- lapply(pick(as.list(fit$call), row_arguments), function(code) {
    if (is_string(code)) as.name(code) else if (head_of(code) == "~") code[[2L]] else code
  })
  reads_data <- function(code) head_of(code) != "$" && any(all.vars(code) %in% names(inputs$data))
  as_scope <- function(code) list(expression = code, values = list())
  of_arguments <- lapply(Filter(reads_data, written), as_scope)
  arms <- c(fit$labels$treated, fit$labels$control)
  reversed <- identical(tolower(colnames(inputs$arguments$predictions)), c("control", "treated"))
  read_as <- list(propensity = arms, predictions = if (reversed) rev(arms) else arms)
  new_inputs(
    data = inputs$data,
    design = NULL,
    size = if (is.data.frame(inputs$data)) nrow(inputs$data) else NA_integer_,
    arguments = inputs$arguments,
    read_as = read_as[fit$supplied],
    scopes = c(of_terms, of_arguments)
  )
}
