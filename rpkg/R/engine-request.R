# From the sample to the engine's request. Columns are built term by term and never joined into a matrix, so a numeric
# column goes to Java uncopied, and a term that several models share is built and sent once.

fit_request <- function(sample, settings) {
  models <- lapply(fitted_models(sample, settings), as_learned, settings$learned, sample$covariates)
  terms <- c(list(), unlist(lapply(models, `[[`, "terms"), recursive = FALSE))
  terms <- terms[!duplicated(term_keys(terms))]
  widths <- vapply(terms, function(term) prod(mapply(coded_width, sample$covariates[names(term)], term)), 1)
  positions <- lapply(models, function(model) match(term_keys(model$terms), term_keys(terms)))
  check_size(sample, settings, models, widths, positions)

  columns <- lapply(terms, term_columns, sample$covariates, sample$arm)
  Map(function(model, position) check_model(model, columns[position], sample), models, positions)
  owner <- rep(seq_along(columns), lengths(columns))
  columns <- c(list(), unlist(unname(columns), recursive = FALSE))
  boosted <- Filter(is.character, settings$learned)
  c(
    rows_request(sample), sample$design, column_request(columns),
    list(
      resamples = check_resamples(settings$resamples, length(sample$y)), propensity_learner = boosted$treatment,
      outcome_learner = boosted$outcome
    ),
    numbered(sample$supplied$propensity$columns, "propensity"),
    numbered(check_predictions_cover(sample), "predictions"),
    stats::setNames(lapply(positions, function(position) which(owner %in% position)), model_keys(models)),
    settings[c("method", "inference", "family", "link", "estimand", "effect", "level", "trim", "threads", "B", "seed")],
    settings["folds"], control_request(settings$control)
  )
}

check_predictions_cover <- function(sample) {
  columns <- sample$supplied$predictions$columns
  if (length(columns) && length(columns) < length(sample$arms$labels) * length(sample$times$horizon)) {
    pel_abort("unsupported", "`predictions` are for one horizon. Give one, or use a `learner`.")
  }
  columns
}

# What the rows are, without their covariates.
rows_request <- function(sample) {
  names <- make.unique(sample$arms$labels)
  list(
    outcome = sample$y, outcome_name = sample$labels$outcome, treatment_name = sample$labels$treatment,
    arms = sample$arm - 1L, arm_names = names, reference = names[sample$arms$reference],
    treated = if (length(names) > 2L && !is.null(sample$arms$target)) names[sample$arms$target],
    by = sample$subgroups$variable, subgroup_names = sample$subgroups$labels,
    subgroups = if (!is.null(sample$subgroups)) sample$subgroups$subgroup - 1L,
    weights = sample$weights, cluster = sample$cluster, status = sample$times$status, horizon = sample$times$horizon,
    measure = sample$times$measure, frequency = sample$frequency
  )
}

column_request <- function(columns) {
  request <- numbered(columns, "column")
  for (key in names(Filter(is.factor, request))) {
    request[[paste0(key, ".levels")]] <- make.unique(levels(request[[key]]))
    request[[key]] <- as.integer(request[[key]]) - 1L
  }
  c(request, list(column_names = make.unique(valid_text(names(columns)))))
}

# Trees take each variable once, and a factor whole, which the code 0 stands for.
as_learned <- function(model, learned, covariates) {
  if (is.null(learned[[model$role]])) return(model)
  terms <- lapply(unique(unlist(lapply(model$terms, names))), function(name) {
    stats::setNames(if (is.factor(covariates[[name]])) 0L else 1L, name)
  })
  replace(model, c("terms", "intercept"), list(terms, TRUE))
}

model_roles <- function(models) vapply(models, `[[`, "", "role")

model_keys <- function(models) {
  roles <- model_roles(models)
  number <- vapply(seq_along(roles), function(i) sum(roles[seq_len(i)] == roles[i]), 1L)
  keys <- paste0(ifelse(roles == "outcome", "outcome_model.", "propensity_model."), number)
  ifelse(roles %in% c("calibrate", "dropout"), roles, keys)
}

# The models that the engine fits. The covariates of the others serve for balance only.
fitted_models <- function(sample, settings) {
  method <- settings$method
  idle <- c(
    outcome = if ("predictions" %in% names(sample$supplied)) "`predictions` takes the place of the outcome model",
    outcome = if (!settings$traits$outcome_model) paste("method", quoted(method), "fits no outcome model"),
    treatment = if ("propensity" %in% names(sample$supplied)) "`propensity` takes the place of the propensity model"
  )
  roles <- model_roles(sample$models)
  for (role in intersect(names(idle), roles[duplicated(roles)])) {
    pel_abort("unsupported", backtick(role), " has several formulas, but ", idle[[role]], ". Give one formula.")
  }
  sample$models[!roles %in% c(names(idle), "by")]
}

# a:b and b:a are one term.
term_keys <- function(terms) {
  vapply(terms, function(term) {
    parts <- paste(names(term), term)
    if (length(parts) == 1L) parts else paste(sort(valid_text(parts), method = "radix"), collapse = "\n")
  }, "")
}

check_size <- function(sample, settings, models, widths, positions) {
  # The engine checks every job. Asking first is only worth a call where R would build or copy something large.
  if (sum(widths) <= 100 && length(sample$y) * (sum(widths) + 2) + length(settings$resamples) < 1e5) return(invisible())
  calibrated <- model_roles(models) == "calibrate"
  engine_call("check_size", list(
    rows = length(sample$y), columns = sum(widths),
    model_columns = sum(widths[unlist(unique(lapply(positions, sort)))]),
    models = sum(!calibrated, widths[unlist(positions[calibrated])], length(sample$supplied)),
    arms = length(sample$arms$labels), groups = max(1L, length(sample$subgroups$labels)),
    inference = settings$inference, B = settings[["B"]],
    resample_cells = if (!is.null(settings$resamples)) as.double(length(settings$resamples))
  ))
}

# Contrasts that span all levels give the same fit as dummies. Only those with fewer columns change the model.
reduced_contrasts <- function(x) {
  contrasts <- attr(x, "contrasts")
  if (is.matrix(contrasts) && ncol(contrasts) < nlevels(x) - 1L) contrasts
}

# `code` is 1 for contrasts and 2 for a dummy for every level, as in terms().
coded_width <- function(x, code) {
  if (code == 0L || !is_categorical(x, code)) return(NCOL(x))
  levels <- if (is.factor(x)) nlevels(x) else 2L
  if (code == 2L) levels else ncol(reduced_contrasts(x)) %||% max(1L, levels - 1L)
}

is_categorical <- function(x, code) is.factor(x) || (is.logical(x) && !is.matrix(x) && code == 2L)

coded_columns <- function(x, label, code, arm) {
  if (!is_categorical(x, code)) return(numeric_columns(x, label))
  if (code == 0L) return(stats::setNames(list(x), label))
  x <- as.factor(x)
  index <- as.integer(x)
  # A lone level stays as a constant, so that the engine reports dropping it.
  if (nlevels(x) == 1L) return(numeric_columns(index, label))
  contrasts <- if (code == 1L) reduced_contrasts(x)
  if (!is.null(contrasts)) return(numeric_columns(contrasts[index, , drop = FALSE], label))
  levels <- seq_len(nlevels(x))
  # The reference is a level that all arms have. A level that one lacks then has a column to be named by.
  shared <- rowSums(matrix(tabulate(index + nlevels(x) * (arm - 1L), nlevels(x) * max(arm)), nlevels(x)) > 0L)
  if (code == 1L) levels <- levels[-which.max(shared)]
  stats::setNames(lapply(levels, function(level) as.double(index == level)), paste0(label, levels(x)[levels]))
}

numeric_columns <- function(x, label) {
  x <- unclass(x)
  if (NCOL(x) == 1L) return(stats::setNames(list(as.double(x)), label))
  columns <- lapply(seq_len(ncol(x)), function(j) as.double(x[, j]))
  stats::setNames(columns, paste0(label, colnames(x) %||% seq_along(columns)))
}

term_columns <- function(term, covariates, arm) {
  Reduce(function(left, right) {
    i <- rep(seq_along(left), length(right))
    j <- rep(seq_along(right), each = length(left))
    stats::setNames(Map(`*`, left[i], right[j]), paste(names(left)[i], names(right)[j], sep = ":"))
  }, Map(coded_columns, covariates[names(term)], names(term), term, list(arm)))
}

# `columns` holds the columns of each of the model's terms.
check_model <- function(model, columns, sample) {
  columns <- Filter(Negate(is.factor), unlist(unname(columns), recursive = FALSE))
  copies <- if (model$role != "outcome") names(columns)[vapply(columns, is_rescaled_copy, TRUE, sample$y)]
  if (length(copies)) refuse_leak(copies, "outcome", model$role)
  if (model$role != "calibrate" && !has_intercept(model, columns, sample$covariates)) {
    pel_abort(
      "formula", "The ", backtick(model$role), " formula has no intercept, but every model here needs one. ",
      "Remove the `0` or `- 1` from ", deparse1(model$formula), "."
    )
  }
}

# In y ~ 0 + group, the dummies add up to the intercept. So may columns of the user's own.
has_intercept <- function(model, columns, covariates) {
  if (model$intercept) return(TRUE)
  categorical <- names(Filter(function(x) is_categorical(x, 2L), covariates))
  if (any(vapply(model$terms, function(term) all(names(term) %in% categorical), TRUE))) return(TRUE)
  length(columns) > 0L && max(abs(qr.resid(qr(do.call(cbind, columns)), rep(1, length(columns[[1L]]))))) < 1e-10
}

# The engine bounds the jackknife by its work unless it is given a limit.
control_request <- function(control) {
  default <- control$bounded_jackknife && control$exact_jackknife_limit == formals(pel_control)$exact_jackknife_limit
  unclass(control)[setdiff(names(control), c("bounded_jackknife", if (default) "exact_jackknife_limit"))]
}
