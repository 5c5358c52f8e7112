# The report's table of the covariates, before and after weighting.

baseline_table <- function(fit) {
  fit <- last_point(fit)
  if (has_target(fit)) return(target_table(fit))
  sizes <- matrix(cell_sizes(fit), arm_count(fit))
  effective <- matrix(fit$diagnostics$effective_sizes, arm_count(fit))
  covariates <- baseline_covariates(fit)
  # With equal weights, a category's share of an arm gives its count.
  unweighted <- replace(fit, "sampling_weights", list(fit$frequency))
  moments <- subgroup_moments(fit, covariates)
  plain <- if (isFALSE(fit$weighted)) moments else subgroup_moments(unweighted, covariates)
  blocks <- lapply(seq_len(ncol(sizes)), function(k) {
    titles <- arm_titles(fit)
    reference <- fit$arms$reference
    baseline_block(moments[[k]], plain[[k]]$means, sizes[, k], effective[, k], titles, reference)
  })
  joined_blocks(blocks, fit)
}

# The same with a column for the target, and the models' own covariates. It has no counts.
target_table <- function(fit) {
  arms <- arm_count(fit)
  sizes <- matrix(cell_sizes(fit), arms)
  effective <- matrix(fit$diagnostics$effective_sizes, arms)
  target <- fit$target
  in_target <- if (is.null(target$subgroup)) nrow(target$covs) %||% NA else table(target$subgroup)
  titles <- c(arm_titles(fit), "Target")
  blocks <- Map(function(moments, k) {
    moments$names <- vapply(moments$names, column_title, "", fit$inputs$data)
    counts <- c(sizes[, k], in_target[[k]])
    references <- c(arms + 1L, fit$arms$reference)
    block <- baseline_block(moments, NULL, counts, effective[, k], titles, references)
    block[names(block) != "Target, weighted"]
  }, target_moments(fit), seq_len(ncol(sizes)))
  joined_blocks(blocks, fit)
}

joined_blocks <- function(blocks, fit) {
  columns <- do.call(Map, c(list(c), blocks))
  if (!is.null(fit$labels$by)) {
    subgroup <- rep(unique(fit$means$subgroup), lengths(lapply(blocks, `[[`, 1L)))
    columns <- c(stats::setNames(list(subgroup), by_title(fit)), columns)
  }
  formatted_table(columns, "Characteristics before and after weighting", baseline_notes(fit))
}

by_title <- function(fit) column_title(fit$labels$by, fit$inputs$data)

baseline_notes <- function(fit) {
  against <- if (arm_count(fit) > 2L) "reference"
  if (has_target(fit)) against <- "target, or where that is blank, against the reference arm"
  c(
    "Values are mean (standard deviation), or count (percentage).",
    if (isTRUE(fit$weighted)) "Means and percentages use the sampling weights; counts do not.",
    "After weighting, N is the effective sample size.",
    if (sum(fit$diagnostics$follow_up$lost) > 0L && !follows_to_end(fit)) {
      "The weights also allow for the outcomes that were not observed."
    },
    paste0(
      "SMD: standardised mean difference",
      if (!is.null(against)) paste(", the largest of any arm against the", against), "."
    )
  )
}

# The columns for one subgroup, with the arms' sizes in the first row. A covariate is compared with
# the first of the `references` that has it.
baseline_block <- function(moments, plain_shares, sizes, effective, titles, references) {
  arms <- seq_along(sizes)
  before <- lapply(arms, function(arm) {
    counts <- if (!is.null(plain_shares)) format_count(round(plain_shares[, arm] * sizes[arm]))
    size <- if (is.na(sizes[arm])) "" else format_count(sizes[arm])
    c(size, describe_moments(moments, arm, counts))
  })
  after <- lapply(arms, function(arm) {
    c(format_count(effective[arm]), describe_moments(moments, length(arms) + arm))
  })
  largest <- function(column) {
    further <- function(one, other) ifelse(is.na(other) | abs(other) <= abs(one), one, other)
    by_reference <- lapply(references, function(reference) {
      Reduce(further, lapply(balance_tables(moments, reference), `[[`, column))
    })
    known <- Reduce(function(one, other) ifelse(is.na(one), other, one), by_reference)
    c("", rounded_like(known, 0.1))
  }
  c(
    list(Characteristic = c("N", moments$names)),
    stats::setNames(before, titles), list(SMD = largest("smd_before")),
    stats::setNames(after, paste0(titles, ", weighted")),
    list(`SMD, weighted` = largest("smd_after"))
  )
}

describe_moments <- function(moments, column, counts = NULL) {
  means <- moments$means[, column]
  percent <- paste0(rounded_like(100 * means, 1), "%")
  # Three digits of a small spread would be noise, and two of a large one too coarse.
  scale <- pmin(moments$spread, pmax(1, moments$spread / 10))
  deviation <- rounded_like(sqrt(moments$variances[, column]), scale)
  text <- ifelse(
    moments$binary,
    if (is.null(counts)) percent else paste0(counts, " (", percent, ")"),
    paste0(rounded_like(means, scale), ifelse(nzchar(deviation), paste0(" (", deviation, ")"), ""))
  )
  replace(text, is.na(means), "")
}

# The covariates as a reader knows them: by their labels, and without the models' transformations.
baseline_covariates <- function(fit) {
  columns <- join_lists(map_named(adjusting_variables(fit), function(expression, label) {
    sources <- numeric_sources(expression, fit)
    if (is.factor(fit$covs[[label]]) || !length(sources)) {
      return(model_columns(expression, label, fit))
    }
    values <- lapply(fit$inputs$data[sources], function(column) {
      as.double(take_rows(bare_input(settle_input(column)), fit$rows))
    })
    map_named(values, as_category_if_binary, fit$inputs$data)
  }))
  columns <- columns[!duplicated(names(columns))]
  stats::setNames(columns, vapply(names(columns), column_title, "", fit$inputs$data))
}

# The expressions on the right of the models that adjust for confounding, by label.
adjusting_variables <- function(fit, roles = c("outcome", "treatment", "calibrate")) {
  variables <- join_lists(lapply(unlist(fit$formulas[roles]), function(formula) {
    formula_variables(make_formula(NULL, right_side(formula), baseenv()), in_model = TRUE)
  }))
  variables[!duplicated(names(variables))]
}

# The names of the data's columns behind an expression.
data_sources <- function(expression, fit) intersect(all.vars(expression), names(fit$inputs$data))

# The same, if all of them are numbers with a value in each row.
numeric_sources <- function(expression, fit) {
  sources <- data_sources(expression, fit)
  is_plain <- function(column) !is_text(column) && is.atomic(column) && NCOL(column) == 1L
  if (all(vapply(fit$inputs$data[sources], is_plain, NA))) sources
}

# A factor is named after its one column, and a basis keeps the columns that the models had.
model_columns <- function(expression, label, fit) {
  if (!label %in% names(fit$covs)) return(as.list(fit$covs)[startsWith(names(fit$covs), label)])
  is_own_factor <- is_factor_call(expression) && is.name(expression[[2L]])
  name <- if (is_own_factor) as.character(expression[[2L]]) else label
  stats::setNames(as.list(fit$covs)[label], name)
}

# Two values other than 0 and 1, or with labels, are categories.
as_category_if_binary <- function(values, name, data) {
  distinct <- sort(unique(values))
  labels <- attr(data[[name]], "labels")
  if (length(distinct) != 2L || (all(distinct == 0:1) && is.null(labels))) return(values)
  shown <- if (all(distinct %in% labels)) names(labels)[match(distinct, labels)] else distinct
  with_na_level(factor_of(match(values, distinct), as.character(shown)))
}
