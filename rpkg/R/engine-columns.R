# The covariate columns of a request. They are built term by term and never joined into a matrix,
# so a numeric column goes to Java uncopied, and a term that several models share is sent once.

# Beside the codes 1 and 2 of terms(), this one sends a factor as it is.
whole_factor <- 0L

models_request <- function(models, sample, settings) {
  terms <- join_lists(lapply(models, `[[`, "terms"))
  terms <- terms[!duplicated(term_keys(terms))]
  keys <- term_keys(terms)
  terms_of_model <- lapply(models, function(model) match(term_keys(model$terms), keys))
  check_size(sample, settings, models, terms, terms_of_model)

  by_term <- lapply(terms, term_columns, sample$covariates, sample$treatment$arm)
  for (i in seq_along(models)) {
    check_model_columns(models[[i]], by_term[terms_of_model[[i]]], sample)
  }
  term_of_column <- rep(seq_along(by_term), lengths(by_term))
  columns_of_model <- lapply(terms_of_model, function(own) which(term_of_column %in% own))
  # A target's means are in the order of their terms.
  is_target <- model_roles(models) == "target"
  columns_of_model[is_target] <- lapply(terms_of_model[is_target], match, term_of_column)
  columns <- column_request(join_lists(by_term), may_have_gaps = settings$na.action == "na.pass")
  names(columns_of_model) <- model_keys(models)
  c(columns, columns_of_model[model_roles(models) != "balance"])
}

# a:b and b:a are one term.
term_keys <- function(terms) {
  vapply(terms, function(term) {
    parts <- paste(names(term), term)
    if (length(parts) > 1L) parts <- sort(valid_text(parts), method = "radix")
    paste(parts, collapse = "\n")
  }, "")
}

model_keys <- function(models) {
  roles <- model_roles(models)
  number <- vapply(seq_along(roles), function(i) sum(roles[seq_len(i)] == roles[i]), 1L)
  prefix <- c(
    outcome = "outcome_model.", treatment = "propensity_model.", outside = "outside_model."
  )[roles]
  ifelse(is.na(prefix), roles, paste0(prefix, number))
}

column_request <- function(columns, may_have_gaps) {
  request <- numbered(columns, "column")
  if (may_have_gaps) request[sprintf("%s.incomplete", names(Filter(anyNA, request)))] <- 1L
  for (key in names(Filter(is.factor, request))) {
    request[[paste0(key, ".levels")]] <- make.unique(levels(request[[key]]))
    request[[key]] <- as.integer(request[[key]]) - 1L
  }
  c(request, list(column_names = make.unique(valid_text(names(columns)))))
}

# The engine checks every job. Asking first is only worth a call where R would build or copy
# something large.
check_size <- function(sample, settings, models, terms, terms_of_model) {
  term_width <- function(term) prod(mapply(coded_width, sample$covariates[names(term)], term))
  widths <- vapply(terms, term_width, 1)
  rows <- length(sample$outcome$y)
  values <- rows * (sum(widths) + 2) + length(settings$resamples)
  if (sum(widths) <= 100 && values < 1e5) return(invisible())
  calibrated <- model_roles(models) == "calibrate"
  engine_call("check_size", list(
    rows = rows,
    columns = sum(widths),
    model_columns = sum(widths[unlist(unique(lapply(terms_of_model, sort)))]),
    models = sum(!calibrated, widths[unlist(terms_of_model[calibrated])], length(sample$supplied)),
    arms = length(sample$treatment$arms$labels),
    groups = max(1L, length(sample$subgroups$labels)),
    sets = length(unlist(sample_points(sample))),
    inference = settings$inference,
    B = settings[["B"]],
    resample_cells = if (!is.null(settings$resamples)) as.double(length(settings$resamples))
  ))
}

# Contrasts that span all levels give the same fit as dummies. Only fewer columns change the model.
reduced_contrasts <- function(x) {
  contrasts <- attr(x, "contrasts")
  if (is.matrix(contrasts) && ncol(contrasts) < nlevels(x) - 1L) contrasts
}

is_categorical <- function(x, code) is.factor(x) || (is.logical(x) && !is.matrix(x) && code == 2L)

coded_width <- function(x, code) {
  if (code == whole_factor || !is_categorical(x, code)) return(NCOL(x))
  levels <- if (is.factor(x)) nlevels(x) else 2L
  if (code == 2L) levels else ncol(reduced_contrasts(x)) %||% max(1L, levels - 1L)
}

coded_columns <- function(x, label, code, arm) {
  if (!is_categorical(x, code)) return(numeric_columns(x, label))
  if (code == whole_factor) return(stats::setNames(list(x), label))
  x <- as.factor(x)
  index <- as.integer(x)
  # A lone level stays as a constant, so that the engine reports dropping it.
  if (nlevels(x) == 1L) return(numeric_columns(index, label))
  contrasts <- if (code == 1L) reduced_contrasts(x)
  if (!is.null(contrasts)) return(numeric_columns(contrasts[index, , drop = FALSE], label))
  levels <- seq_len(nlevels(x))
  if (code == 1L) levels <- levels[-reference_level(x, arm)]
  dummies <- lapply(levels, function(level) as.double(index == level))
  stats::setNames(dummies, paste0(label, levels(x)[levels]))
}

# A level that all arms have, so that one which an arm lacks has a column to be named by.
reference_level <- function(x, arm) {
  if (is.null(arm)) return(1L)
  counts <- tabulate(as.integer(x) + nlevels(x) * (arm - 1L), nlevels(x) * max(arm))
  which.max(rowSums(matrix(counts, nlevels(x)) > 0L))
}

term_columns <- function(term, covariates, arm) {
  multiply <- function(left, right) {
    i <- rep(seq_along(left), length(right))
    j <- rep(seq_along(right), each = length(left))
    stats::setNames(Map(`*`, left[i], right[j]), paste(names(left)[i], names(right)[j], sep = ":"))
  }
  Reduce(multiply, Map(coded_columns, covariates[names(term)], names(term), term, list(arm)))
}

# `by_term` holds the columns of each of the model's terms.
check_model_columns <- function(model, by_term, sample) {
  if (model$role == "balance") return(invisible())
  products <- join_lists(by_term[lengths(model$terms) > 1L])
  if (length(products)) check_no_copies(products, model$role, sample)
  if (model$role %in% c("calibrate", "target")) return(invisible())
  if (has_intercept(model, join_lists(by_term), sample$covariates)) return(invisible())
  pel_abort(
    "formula", "The ", backtick(model$role), " formula has no intercept, but every model here ",
    "needs one. Remove the `0` or `- 1` from ", deparse1(model$formula), "."
  )
}

# In y ~ 0 + group, the dummies add up to the intercept. So may columns of the user's own.
has_intercept <- function(model, columns, covariates) {
  if (model$intercept) return(TRUE)
  if (!length(columns)) return(FALSE)
  categorical <- names(Filter(function(x) is_categorical(x, 2L), covariates))
  if (any(vapply(model$terms, function(term) all(names(term) %in% categorical), NA))) return(TRUE)
  ones <- rep(1, length(columns[[1L]]))
  max(abs(qr.resid(qr(do.call(cbind, columns)), ones))) < 1e-10
}
