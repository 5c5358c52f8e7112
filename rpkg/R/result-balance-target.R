# Balance against another population. The target takes the place of the reference arm.

has_target <- function(fit) !is.null(fit[["target"]])

# A covariate that the target lacks may still confound, so it is compared between the arms.
target_balance <- function(fit) {
  arms <- seq_len(arm_count(fit))
  others <- arms[-fit$arms$reference]
  terms <- c(
    paste(fit$arms$names, "vs target"),
    paste(fit$arms$names[others], "vs", fit$arms$names[fit$arms$reference])
  )
  subgroups <- unique(fit$means$subgroup)
  tables <- Map(function(moments, k) {
    is_known <- !is.na(moments$means[, length(arms) + 1L])
    parts <- c(
      lapply(balance_tables(moments, length(arms) + 1L), `[`, is_known, ),
      lapply(balance_tables(moments, fit$arms$reference)[seq_along(others)], `[`, !is_known, )
    )
    table <- do.call(rbind, parts)
    table$term <- rep(paste0(terms, subgroup_suffix(fit, subgroups[k])), vapply(parts, nrow, 1L))
    table$subgroup <- rep(subgroups[k], nrow(table))
    table
  }, target_moments(fit), seq_len(max(1L, length(subgroups))))
  table <- do.call(rbind, unname(tables))
  names(table) <- sub("^treated_", "arm_", sub("^control_", "target_", names(table)))
  row.names(table) <- NULL
  as_table(table)
}

# As subgroup_moments(), with the target as a last arm, which has NA for what is not known of it.
target_moments <- function(fit) {
  target <- fit$target
  shared <- intersect(names(fit$covs), names(target$covs))
  of_study <- subgroup_moments(fit, fit$covs[setdiff(names(fit$covs), shared)])
  of_study <- lapply(of_study, with_means, target$means)
  if (is.null(target$covs)) return(of_study)
  stacked <- with_target_as_arm(fit)
  Map(joined_moments, subgroup_moments(stacked, stacked$covs), of_study)
}

# The parts of a fit that balance needs, with the target's rows beneath the study's as a last arm.
with_target_as_arm <- function(fit) {
  target <- fit$target
  arms <- arm_count(fit)
  added <- nrow(target$covs)
  weights <- target$weights %||% rep(1, added)
  shared <- intersect(names(fit$covs), names(target$covs))
  subgroup <- (fit$cell - 1L) %/% arms
  list(
    arms = list(labels = c(fit$arms$labels, "target"), target = arms + 1L),
    cell = c(fit$cell + subgroup, (arms + 1L) * (target$subgroup %||% rep(1L, added))),
    covs = Map(stacked_column, fit$covs[shared], target$covs[shared]),
    weights = c(fit$weights, weights),
    sampling_weights = c(fit$sampling_weights %||% rep(1, length(fit$cell)), weights),
    frequency = if (!is.null(fit$frequency)) c(fit$frequency, rep(1L, added))
  )
}

joined_moments <- function(first, second) {
  Map(function(one, other) if (is.matrix(one)) rbind(one, other) else c(one, other), first, second)
}

# The moments with the known `means` as a last arm. Those covariates come first.
with_means <- function(moments, means) {
  rows <- order(match(moments$names, names(means)))
  arms <- seq_len(ncol(moments$means) / 2L)
  insert <- function(values, known) {
    values <- values[rows, , drop = FALSE]
    known <- rep_len(as.double(known), length(rows))
    unname(cbind(values[, arms, drop = FALSE], known, values[, -arms, drop = FALSE], known))
  }
  list(
    names = moments$names[rows],
    binary = moments$binary[rows],
    means = insert(moments$means, c(means, NA)[match(moments$names[rows], names(means))]),
    variances = insert(moments$variances, NA),
    spread = moments$spread[rows]
  )
}
