# Balance against another population. The target takes the place of the reference arm.

has_target <- function(fit) !is.null(fit[["target"]])

target_balance <- function(fit) {
  arms <- arm_count(fit)
  tables <- join_lists(lapply(target_moments(fit), balance_tables, arms + 1L))
  subgroups <- fit$means$subgroup
  terms <- paste0(fit$means$arm, " vs target", subgroup_suffix(fit, subgroups))
  places <- without_nulls(list(term = terms, subgroup = subgroups))
  table <- do.call(rbind, tables)
  names(table) <- sub("^treated_", "arm_", sub("^control_", "target_", names(table)))
  table[names(places)] <- lapply(places, rep, vapply(tables, nrow, 1L))
  as_table(table)
}

# As subgroup_moments(), with the target as a last arm, on the covariates that it has.
target_moments <- function(fit) {
  target <- fit$target
  if (is.null(target$covs)) {
    return(lapply(subgroup_moments(fit, fit$covs), with_means, target$means))
  }
  arms <- arm_count(fit)
  added <- nrow(target$covs)
  weights <- target$weights %||% rep(1, added)
  shared <- intersect(names(fit$covs), names(target$covs))
  covariates <- Map(stacked_column, fit$covs[shared], target$covs[shared])
  subgroup <- (fit$cell - 1L) %/% arms
  both <- list(
    arms = list(labels = c(fit$arms$labels, "target"), target = arms + 1L),
    cell = c(fit$cell + subgroup, (arms + 1L) * (target$subgroup %||% rep(1L, added))),
    weights = c(fit$weights, weights),
    sampling_weights = c(fit$sampling_weights %||% rep(1, length(fit$cell)), weights),
    frequency = if (!is.null(fit$frequency)) c(fit$frequency, rep(1L, added))
  )
  subgroup_moments(both, covariates)
}

# The moments of the covariates whose `means` are known, with those as a last arm.
with_means <- function(moments, means) {
  rows <- match(names(means), moments$names, nomatch = 0L)
  arms <- seq_len(ncol(moments$means) / 2L)
  insert <- function(values, known) {
    values <- values[rows, , drop = FALSE]
    unname(cbind(values[, arms, drop = FALSE], known, values[, -arms, drop = FALSE], known))
  }
  list(
    names = moments$names[rows],
    binary = moments$binary[rows],
    means = insert(moments$means, means[rows > 0L]),
    variances = insert(moments$variances, NA),
    spread = moments$spread[rows]
  )
}
