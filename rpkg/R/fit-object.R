# The fitted object: plain R data, described in ?`pelate-fit`.

# Raise this when a saved fit changes in a way that older releases cannot read.
fit_format_version <- 2L

# `sample` comes from prepare_sample(), `settings` from fit_settings(), and `reply` from the engine.
new_fit <- function(sample, settings, reply) {
  # The engine marks trimmed rows and rows of weight 0 by a NaN score.
  unused <- if (anyNA(reply$scores.1)) which(is.na(reply$scores.1)) else integer()
  arms <- sample$arms
  cells <- cell_table(arms, sample$subgroups, sample$times$horizon)
  weights <- reply_columns(reply, "weights")
  terms <- reply[["term"]]
  covariance <- matrix(unlist(reply_columns(reply, "covariance")), length(terms), dimnames = list(terms, terms))
  std_error <- sqrt(unname(diag(covariance)))
  diag(covariance) <- std_error^2
  of_others <- role_variables(sample$models, setdiff(formula_roles, "dropout"))
  only_dropout <- setdiff(role_variables(sample$models, "dropout"), of_others)
  by_row <- list(
    treat = if (length(arms$labels) == 2L) 2L - sample$arm else factor(sample$arm, labels = arms$labels),
    cell = sample$arm + length(arms$labels) * ((sample$subgroups$subgroup %||% 1L) - 1L),
    y = if (is.null(sample$times)) sample$y else outcome_at_horizon(sample$times),
    weights_by_horizon = if (length(weights) > 1L) as_columns(weights, plain_numbers(sample$times$horizon)),
    weights = weights[[length(weights)]], distance = as_columns(reply_columns(reply, "scores"), arms$names),
    influence = as_columns(reply_columns(reply, "influence"), terms), frequency = sample$frequency,
    sampling_weights = case_weights(sample),
    predictions = prediction_matrix(reply, arms), rows = sample$rows, row_names = sample$row_names,
    covs = covariate_frame(sample$covariates[!names(sample$covariates) %in% only_dropout], length(sample$y))
  )
  fit <- c(
    list(format_version = fit_format_version),
    settings[c("method", "inference", "estimand", "effect", "family", "link", "level", "trim", "seed", "control")],
    list(
      estimate = reply$estimate, std_error = std_error, covariance = covariance,
      interval = drop(matrix(c(reply$lower, reply$upper), length(terms))), means = means_table(reply, cells),
      labels = c(sample$labels, list(by = sample$subgroups$variable)), arms = arms, traits = settings$traits,
      learner = vapply(settings$learned, function(learner) if (is.function(learner)) "function" else learner, ""),
      horizon = sample$times$horizon, measure = sample$times$measure,
      survey = describe_sampling(sample$design), has_replicate_weights = !is.null(sample$design$scales),
      weighted = !is.null(sample$weights),
      folds = settings$folds, formulas = sample$formulas, supplied = as.character(names(sample$supplied))
    ),
    lapply(by_row, take_rows, if (length(unused)) -unused),
    list(
      unused = unused, na.action = sample$na_action, replicates = replicate_table(reply),
      diagnostics = fit_diagnostics(sample, reply, unused, cells), curve = reply[startsWith(names(reply), "curve.")]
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

# One column stays a vector.
as_columns <- function(columns, names) {
  if (length(columns) == 1L) return(columns[[1L]])
  # matrix() would copy them a second time.
  values <- unlist(columns)
  dim(values) <- c(length(values) / length(names), length(names))
  dimnames(values) <- list(NULL, names)
  values
}

# An arm without a model, such as the treated arm of the ATT, has NA.
prediction_matrix <- function(reply, arms) {
  columns <- reply_columns(reply, "predictions")
  rows <- max(lengths(columns))
  if (rows > 0L) as_columns(lapply(columns, `length<-`, rows), arms$names)
}

# One column for each variable, and for each column of a matrix such as a spline basis.
covariate_frame <- function(covariates, rows) {
  columns <- Map(function(value, name) {
    if (is.factor(value)) stats::setNames(list(value), name) else numeric_columns(value, name)
  }, covariates, names(covariates))
  columns <- c(list(), unlist(unname(columns), recursive = FALSE))
  list2DF(stats::setNames(columns, make.unique(as.character(names(columns)))), rows)
}

means_table <- function(reply, cells) {
  cells[c("estimate", "std_error", "lower", "upper")] <-
    reply[c("curve.means", "curve.mean_errors", "means.lower", "means.upper")]
  as_table(cells)
}

replicate_table <- function(reply) {
  if (is.null(reply[["replicates.status"]])) return(NULL)
  terms <- reply[["term"]]
  table <- list2DF(list(
    estimate = unlist(reply_columns(reply, "replicates.estimate")),
    statistic = unlist(reply_columns(reply, "replicates.statistic")),
    status = rep(reply$replicates.status, length(terms))
  ))
  if (length(terms) > 1L) table$term <- rep(terms, each = length(reply$replicates.status))
  table
}
