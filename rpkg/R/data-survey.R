# Reading a design of the survey package into plain vectors.

# A value for each row of the data: `weights`, and for strata and primary units also `cluster` (NULL
# if each row is a unit) and `strata`, from 0. For each stratum: its `labels`, the `unit_counts`
# drawn and their `fractions`. `left_out` is what its variance cannot count.
# For replicate weights instead: `replicate_weights`, with a column for each, their `scales`,
# whether deviations are `around_estimate`, and the `degrees` of freedom.
new_design <- function(weights, cluster = NULL, strata = NULL, labels = NULL, unit_counts = NULL,
                       fractions = NULL, left_out = NULL, replicate_weights = NULL, scales = NULL,
                       around_estimate = NULL, degrees = NULL) {
  list(
    weights = weights, cluster = cluster, strata = strata, labels = labels,
    unit_counts = unit_counts, fractions = fractions, left_out = left_out,
    replicate_weights = replicate_weights, scales = scales, around_estimate = around_estimate,
    degrees = degrees
  )
}

read_design <- function(survey) {
  need_package("survey", "survey designs")
  plain <- inherits(survey, c("survey.design2", "svyrep.design"))
  if (!plain || !is.data.frame(survey$variables) || isTRUE(survey[["pps"]])) {
    pel_abort(
      "unsupported", "Two-phase, database-backed and without-replacement PPS designs cannot be ",
      "used. Give a plain svydesign(), or replicate weights."
    )
  }
  if (inherits(survey, "svyrep.design")) replicate_design(survey) else stratified_design(survey)
}

stratified_design <- function(survey) {
  stratum <- number_clusters(survey$strata[[1L]])
  first <- !duplicated(stratum)
  drawn <- as.integer(survey$fpc$sampsize[first, 1L])
  population <- as.double(survey$fpc$popsize[first, 1L] %||% Inf)
  psu <- number_clusters(stratum + max(stratum) * as.double(number_clusters(survey$cluster[[1L]])))
  new_design(
    weights = as.double(1 / survey$prob),
    cluster = if (anyDuplicated(psu)) psu,
    strata = stratum - 1L,
    labels = as.character(survey$strata[[1L]][first]),
    unit_counts = drawn,
    fractions = drawn / population,
    left_out = c(
      if (ncol(survey$cluster) > 1L) "its stages after the first",
      if (length(survey$postStrata)) "its post-stratification or calibration"
    )
  )
}

replicate_design <- function(survey) {
  replicates <- unclass(as.matrix(stats::weights(survey, "analysis")))
  new_design(
    weights = as.double(unlist(stats::weights(survey, "sampling"))),
    replicate_weights = unname(replicates),
    scales = rep_len(survey$scale * survey$rscales, ncol(replicates)),
    around_estimate = as.integer(isTRUE(survey$mse)),
    degrees = as.integer(min(survey::degf(survey), .Machine$integer.max))
  )
}

check_design_use <- function(design, by_row) {
  given <- intersect(c("weights", "cluster", "frequency"), names(by_row))
  if (length(given)) {
    pel_abort(
      "unsupported", enumerate(backtick(given)), " cannot be used with a survey design, which ",
      "says how the rows were sampled. Put it into the design, or give a data frame."
    )
  }
  if (length(design$left_out)) {
    pel_inform(
      "design", "The design's weights are used, but the variance leaves out ",
      enumerate(design$left_out), ". Replicate weights can count that: see ?survey::as.svrepdesign."
    )
  }
}

# The part of the engine's request that describes the design of these rows.
design_request <- function(design, rows) {
  if (is.null(design$strata)) {
    weights <- as.double(design$replicate_weights[rows, , drop = FALSE])
    return(c(list(replicate_weights = weights), design[c("scales", "around_estimate", "degrees")]))
  }
  strata <- design$strata[rows]
  lonely <- intersect(which(design$unit_counts == 1L & design$fractions < 1), strata + 1L)
  option <- getOption("survey.lonely.psu", "fail")
  if (length(lonely) && !option %in% c("certainty", "remove")) {
    pel_abort(
      "unsupported", "There is only one PSU in stratum ", enumerate(quoted(design$labels[lonely])),
      ", and the option survey.lonely.psu is ", quoted(option),
      ". Merge it with another, or set the option to \"certainty\"."
    )
  }
  fractions <- replace(design$fractions, lonely, 1)
  list(strata = strata, unit_counts = design$unit_counts, fractions = fractions)
}

describe_sampling <- function(request) {
  if (is.null(request)) return(NULL)
  if (!is.null(request$scales)) {
    return(paste("survey with", count_of(length(request$scales), "replicate weight")))
  }
  strata <- length(unique(request$strata))
  paste0(
    "survey in ", if (strata == 1L) "1 stratum" else paste(format_count(strata), "strata"),
    if (any(request$fractions > 0)) ", with finite population corrections"
  )
}
