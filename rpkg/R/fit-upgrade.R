# Fits that earlier releases saved. They are brought to the present format in memory, at each use.

# Later formats carry the method's description, so that a fit prints without Java.
format_1_methods <- c(
  mcp = "model-calibrated pseudo-empirical likelihood", pel = "pseudo-empirical likelihood",
  mr = "multiply robust empirical likelihood", ipw1 = "inverse probability weighting, not normalised",
  ipw2 = "normalised inverse probability weighting", aipw1 = "augmented inverse probability weighting, not normalised",
  aipw2 = "normalised augmented inverse probability weighting"
)

upgrade_format_1 <- function(fit) {
  fit$inputs <- upgrade_inputs(fit)
  fit$means <- as_table(fit$means)
  fit$arms <- two_arms(c(fit$labels$treated, fit$labels$control), fit$estimand)
  fit$cell <- 2L - fit$treat
  fit$covariance <- matrix(fit$std_error^2, dimnames = list(fit$estimand, fit$estimand))
  fit$traits <- list(
    description = format_1_methods[[fit$method]], outcome_model = !is.null(fit$predictions),
    likelihood = "curve.scale" %in% names(fit$curve)
  )
  # The engine reads the rest of the curve as it was saved, so every interval stays what it was.
  fit$curve[c("curve.estimand", "curve.degrees")] <- list(fit$estimand, Inf)
  fit$format_version <- 2L
  fit
}

# Format 1 has one list of the values that any formula read from outside the data.
upgrade_inputs <- function(fit) {
  inputs <- fit$inputs
  read_by <- function(expression) inputs$variables[intersect(names(inputs$variables), all.names(expression))]
  of_terms <- lapply(fit$formulas, lapply, function(formula) lapply(formula_variables(formula), read_by))
  written <- as.list(fit$call)[intersect(names(fit$call), per_row_arguments)]
  written <- lapply(written, function(code) {
    if (is_string(code)) as.name(code) else if (head_of(code) == "~") code[[2L]] else code
  })
  from_data <- Filter(function(code) head_of(code) != "$" && any(all.vars(code) %in% names(inputs$data)), written)
  arms <- c(fit$labels$treated, fit$labels$control)
  reversed <- identical(tolower(colnames(inputs$arguments$predictions)), c("control", "treated"))
  list(
    data = inputs$data, size = if (is.data.frame(inputs$data)) nrow(inputs$data) else NA_integer_,
    arguments = inputs$arguments,
    read_as = list(propensity = arms, predictions = if (reversed) rev(arms) else arms)[fit$supplied],
    scopes = c(of_terms, lapply(from_data, function(code) list(expression = code, values = list())))
  )
}
