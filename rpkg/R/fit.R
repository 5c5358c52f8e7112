# The fitted object: plain R data, described under "Value" in ?pelate.

# Raise this when a saved fit changes in a way that older releases cannot read.
fit_format_version <- 2L

arm_names <- c("treated", "control")

# `sample` comes from prepare_sample(), `settings` from fit_settings(), and `reply` from the engine.
new_fit <- function(sample, settings, reply) {
  # The engine marks trimmed rows and rows of weight 0 by a NaN score.
  unused <- if (anyNA(reply$scores)) which(is.na(reply$scores)) else integer()
  by_row <- list(
    treat = sample$treat, y = sample$y, weights = reply$weights, distance = reply$scores, influence = reply$influence,
    sampling_weights = sample$weights, predictions = prediction_matrix(reply), rows = sample$rows,
    row_names = sample$row_names, covs = covariate_frame(sample$covariates, length(sample$y))
  )
  fit <- c(
    list(format_version = fit_format_version),
    settings[c("method", "inference", "estimand", "effect", "family", "link", "level", "trim", "seed", "control")],
    list(
      estimate = reply$estimate, std_error = reply$standard_error, interval = reply$interval,
      means = means_table(reply, sample$labels), labels = sample$labels, formulas = sample$formulas,
      supplied = as.character(names(sample$supplied))
    ),
    lapply(by_row, take_rows, if (length(unused)) -unused),
    list(
      unused = unused, na.action = sample$na_action,
      replicates = replicate_table(reply), diagnostics = fit_diagnostics(sample, reply, unused),
      curve = reply[startsWith(names(reply), "curve.")]
    )
  )
  structure(fit, class = "pelate")
}

# The fit in the present format, whichever release saved it.
current_fit <- function(fit, name = "fit") {
  if (!inherits(fit, "pelate")) refuse_argument(name, "a result of pelate()", fit)
  version <- fit[["format_version"]]
  if (!is_number(version)) pel_abort("format", "This fit has no format version, so it is damaged. Fit it again.")
  if (version > fit_format_version) {
    pel_abort(
      "format", "This fit has format version ", version, ", and this release of pelate reads versions up to ",
      fit_format_version, ". Install a newer pelate."
    )
  }
  if (version == 1L) upgrade_format_1(fit) else fit
}

uses_likelihood_ratio <- function(fit) fit$method %in% c("pel", "mcp", "mr")

# An arm without a model, such as the treated arm of the ATT, has NA.
prediction_matrix <- function(reply) {
  treated <- reply[["predictions.treated"]]
  control <- reply[["predictions.control"]]
  if (is.null(treated) && is.null(control)) return(NULL)
  cbind(treated = treated %||% NA_real_, control = control %||% NA_real_)
}

# One column for each variable, and for each column of a matrix such as a spline basis.
covariate_frame <- function(covariates, rows) {
  columns <- Map(function(value, name) {
    if (is.factor(value)) stats::setNames(list(value), name) else numeric_columns(value, name)
  }, covariates, names(covariates))
  columns <- c(list(), unlist(unname(columns), recursive = FALSE))
  list2DF(stats::setNames(columns, make.unique(as.character(names(columns)))), rows)
}

means_table <- function(reply, labels) {
  table <- list2DF(list(
    arm = arm_names, label = c(labels$treated, labels$control), estimate = reply[["means"]],
    std_error = reply$means.standard_error, lower = reply$means.lower, upper = reply$means.upper
  ))
  as_table(structure(table, row.names = arm_names))
}

replicate_table <- function(reply) {
  if (is.null(reply[["replicates.estimate"]])) return(NULL)
  list2DF(list(
    estimate = reply$replicates.estimate, statistic = reply$replicates.statistic, status = reply$replicates.status
  ))
}
