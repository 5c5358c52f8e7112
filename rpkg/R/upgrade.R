# Fits that earlier releases saved. They are brought to the present format in memory, at each use.

upgrade_format_1 <- function(fit) {
  fit$inputs <- upgrade_inputs(fit)
  fit$means <- as_table(fit$means)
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
