# The fitted object: plain R data, described in ?`pelate-fit`.

# Raise this when a saved fit changes in a way that older releases cannot read.
fit_format_version <- 4L

# `reply` is the engine's, and `inputs` come from remember_inputs().
new_fit <- function(call, inputs, sample, settings, learning, reply) {
  omitted <- omitted_subgroups(sample, reply)
  sample <- without_omitted_subgroups(sample, reply)
  reply <- split_reply(reply, sample)
  # The engine marks the rows that it did not use by a NaN score.
  unused <- if (anyNA(reply$scores.1)) which(is.na(reply$scores.1)) else integer()
  steps <- reply[startsWith(names(reply), "steps.")]
  # The engine chooses the times at which whole curves have their terms.
  horizon <- if (length(steps)) reply$curve.points else sample$outcome$horizon
  points <- sample_points(sample, horizon)
  cells <- cell_table(sample$treatment$arms, sample$subgroups, points)
  traits <- settings$traits
  traits$likelihood <- "curve.scale" %in% names(reply)
  tilts_dose <- !is.null(sample$treatment$dose) && traits$outcome_model &&
    !"no_tilt" %in% reply$notices.code
  if (has_means(settings$target)) traits$outcome_model <- FALSE
  fit <- c(
    list(format_version = fit_format_version, call = call),
    list(version = unname(getNamespaceVersion("pelate"))),
    settings[c("method", "inference", "estimand", "link", "level", "trim", "seed")],
    settings[c("control", "repeats")],
    list(effect = reply$curve.effect, horizon = horizon, traits = traits),
    list(is_tilted = has_means(settings$target) || tilts_dose),
    fit_estimates(reply, cells),
    fit_description(sample, learning, inputs$data),
    lapply(fit_rows(sample, reply, points), take_rows, if (length(unused)) -unused),
    list(
      target = fit_target(sample, reply, if (length(unused)) -unused),
      basis = sample$basis,
      unused = unused,
      na.action = sample$rows$na_action,
      replicates = replicate_table(reply),
      diagnostics = fit_diagnostics(sample, reply, unused, cells, omitted),
      curve = reply[startsWith(names(reply), "curve.")],
      steps = if (length(steps)) steps,
      inputs = inputs
    )
  )
  structure(fit, class = "pelate")
}

fit_estimates <- function(reply, cells) {
  terms <- reply[["term"]]
  covariance <- matrix(unlist(reply_columns(reply, "covariance")), length(terms))
  dimnames(covariance) <- list(terms, terms)
  std_error <- sqrt(unname(diag(covariance)))
  diag(covariance) <- std_error^2
  keys <- c(
    estimate = "means.estimate", std_error = "curve.mean_errors", lower = "means.lower",
    upper = "means.upper"
  )
  means <- c(cells, lapply(keys, function(key) nan_as_missing(reply[[key]])))
  means$std_error[is.na(means$estimate)] <- NA
  list(
    estimate = reply$estimate,
    std_error = std_error,
    covariance = covariance,
    interval = drop(matrix(c(reply$lower, reply$upper), length(terms))),
    means = as_table(structure(list2DF(means), row.names = row.names(cells)))
  )
}

# What was analysed, as the printout tells it.
fit_description <- function(sample, learning, data) {
  arms <- sample$treatment$arms
  outcome <- sample$outcome
  design <- sample$sampling$design
  target <- sample$target
  is_two_designs <- !is.null(target$design) || (!is.null(design) && length(target$names) > 0L)
  learner_name <- function(learner) if (is.function(learner)) "function" else learner
  list(
    labels = list(
      outcome = outcome$label,
      treatment = sample$treatment$label,
      treated = arms$labels[-arms$reference],
      control = arms$labels[arms$reference],
      event = outcome$event,
      by = sample$subgroups$variable,
      of_times = !is.null(outcome$status),
      time_unit = outcome$time_unit,
      outcome_title = outcome$title %||% column_title(outcome$label, data),
      treatment_title = column_title(sample$treatment$label, data)
    ),
    arms = arms,
    family = if (is.null(sample$treatment$dose)) unique(outcome$family) else "gaussian",
    measure = outcome$measure,
    probs = outcome$probs,
    formulas = model_formulas(sample$models),
    learner = vapply(learning$learners, learner_name, ""),
    folds = sample$folds$count,
    supplied = as.character(names(sample$supplied)),
    survey = design$description,
    has_replicate_weights = !is.null(design$request$scales) && !is_two_designs,
    is_linearised = !is.null(design$samples) || is_two_designs,
    weighted = !is.null(sample$sampling$weights)
  )
}

# The parts that have a value for each row.
fit_rows <- function(sample, reply, points) {
  arm <- sample$treatment$arm
  arms <- sample$treatment$arms
  outcome <- sample$outcome
  weights <- reply_columns(reply, "weights")
  subgroup <- sample$subgroups$subgroup %||% 1L
  balanced_roles <- c(setdiff(formula_roles, c("dropout", "curve")), "target")
  balanced <- role_variables(sample$models, balanced_roles)
  list(
    treat = sample$treatment$dose %||% arm_values(arm, arms),
    cell = arm + length(arms$labels) * (subgroup - 1L),
    y = if (is_at_horizons(outcome)) nan_as_missing(reply$outcome.1) else outcome$y,
    outcomes = outcome$outcomes,
    exposure = outcome$exposure,
    weights = weights[[length(weights)]],
    weights_by_horizon = if (length(weights) > 1L) {
      as_columns(weights, colnames(outcome$outcomes) %||% plain_numbers(points[[1L]]))
    },
    distance = as_columns(reply_columns(reply, "scores"), arms$names),
    predictions = prediction_matrix(reply, arms),
    influence = as_columns(reply_columns(reply, "influence"), reply[["term"]]),
    frequency = sample$sampling$frequency,
    sampling_weights = sample$sampling$case_weights,
    rows = sample$rows$positions,
    row_names = sample$rows$names,
    covs = covariate_frame(sample$covariates[names(sample$covariates) %in% balanced], length(arm))
  )
}

arm_values <- function(arm, arms) {
  if (length(arms$labels) == 2L) 2L - arm else factor_of(arm, make.unique(arms$labels))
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
  columns <- covariate_columns(covariates)
  list2DF(stats::setNames(columns, make.unique(as.character(names(columns)))), rows)
}

covariate_columns <- function(covariates) {
  join_lists(map_named(covariates, function(x, label) {
    if (is.factor(x)) stats::setNames(list(x), label) else numeric_columns(x, label)
  }))
}

replicate_table <- function(reply) {
  status <- reply[["replicates.status"]]
  if (is.null(status)) return(NULL)
  terms <- reply[["term"]]
  table <- list2DF(list(
    estimate = unlist(reply_columns(reply, "replicates.estimate")),
    statistic = unlist(reply_columns(reply, "replicates.statistic")),
    status = rep(status, length(terms))
  ))
  if (length(terms) > 1L) table$term <- rep(terms, each = length(status))
  table
}
