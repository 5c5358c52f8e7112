# Reading a design of the survey package into plain R data.

# A value for each row of the data: `weights`, and for strata and primary units also `cluster` (NULL
# if each row is a unit) and `strata`, from 0. For each stratum: its `labels`, the `unit_counts`
# drawn and their `fractions`.
# For replicate weights instead: `replicate_weights`, with a column for each, their `scales`,
# whether deviations are `around_estimate`, and the `degrees` of freedom.
# Those parts do not describe every design. `left_out` says what they miss, and `whole` is then the
# survey package's own object, without its data.
new_design <- function(weights, cluster = NULL, strata = NULL, labels = NULL, unit_counts = NULL,
                       fractions = NULL, replicate_weights = NULL, scales = NULL,
                       around_estimate = NULL, degrees = NULL, left_out = NULL, whole = NULL) {
  list(
    weights = weights, cluster = cluster, strata = strata, labels = labels,
    unit_counts = unit_counts, fractions = fractions, replicate_weights = replicate_weights,
    scales = scales, around_estimate = around_estimate, degrees = degrees, left_out = left_out,
    whole = whole
  )
}

same_design <- function(one, other) {
  plain <- setdiff(names(formals(new_design)), c("left_out", "whole"))
  identical(one[plain], other[plain])
}

is_two_phase <- function(survey) inherits(survey, c("twophase", "twophase2"))

# The rows of a two-phase design are those of its second phase.
survey_variables <- function(survey) {
  need_package("survey", "survey designs")
  variables <- if (is_two_phase(survey)) survey$phase1$sample$variables else survey$variables
  if (is.data.frame(variables)) return(variables)
  pel_abort(
    "unsupported", "The data of this survey design are in a database. Read the columns that you ",
    "need into a data frame, and make the design from that."
  )
}

read_design <- function(survey) {
  if (inherits(survey, "svyrep.design")) return(replicate_design(survey))
  if (!is_two_phase(survey)) return(stratified_design(survey))
  new_design(
    weights = as.double(1 / survey$prob),
    cluster = primary_units(survey$phase1$sample),
    left_out = "its two phases",
    whole = without_data(survey)
  )
}

stratified_design <- function(survey) {
  stratum <- number_clusters(survey$strata[[1L]])
  first <- !duplicated(stratum)
  drawn <- as.integer(survey$fpc$sampsize[first, 1L])
  population <- as.double(survey$fpc$popsize[first, 1L] %||% Inf)
  # Without a finite population correction, the first stage's variance includes the later ones'.
  left_out <- c(
    if (ncol(survey$cluster) > 1L && !is.null(survey$fpc$popsize)) "its later stages",
    if (length(survey$postStrata)) "its calibrated weights",
    if (inherits(survey, "pps") || isTRUE(survey[["pps"]])) "its sampling by size"
  )
  new_design(
    weights = as.double(1 / survey$prob),
    cluster = primary_units(survey),
    strata = stratum - 1L,
    labels = as.character(survey$strata[[1L]][first]),
    unit_counts = drawn,
    fractions = drawn / population,
    left_out = left_out,
    whole = if (length(left_out)) without_data(survey)
  )
}

# NULL if each row is a unit.
primary_units <- function(survey) {
  stratum <- number_clusters(survey$strata[[1L]])
  psu <- number_clusters(stratum + max(stratum) * as.double(number_clusters(survey$cluster[[1L]])))
  if (anyDuplicated(psu)) psu
}

replicate_design <- function(survey) {
  replicates <- unname(unclass(as.matrix(stats::weights(survey, "analysis"))))
  weights <- as.double(unlist(stats::weights(survey, "sampling")))
  # A row without a sampling weight still counts in its replicates, so it must stay in the sample.
  in_replicates_only <- weights == 0 & rowSums(replicates != 0) > 0
  new_design(
    weights = replace(weights, in_replicates_only, 1e-12 * mean(weights)),
    replicate_weights = replicates,
    scales = rep_len(survey$scale * survey$rscales, ncol(replicates)),
    around_estimate = as.integer(isTRUE(survey$mse)),
    degrees = as_degrees(survey::degf(survey))
  )
}

as_degrees <- function(degrees) as.integer(min(degrees, .Machine$integer.max))

# A fit keeps the design, so it must not bring along the data, a call or a formula's environment.
without_data <- function(part) {
  if (!is.list(part)) return(part)
  attr(part, "terms") <- NULL
  if (is.data.frame(part)) return(part)
  classes <- setdiff(oldClass(part), c("tbl_svy", "grouped_svy"))
  part <- unclass(part)
  part[intersect("call", names(part))] <- NULL
  if (is.data.frame(part[["variables"]])) {
    part$variables <- data.frame(row = seq_len(nrow(part$variables)))
  }
  part[] <- lapply(part, without_data)
  structure(part, class = if (length(classes)) classes)
}

# The survey package's newer designs are lists of other designs, and would pass for columns.
check_design_is_known <- function(data) {
  kind <- intersect(class(data), c("xdesign", "multiframe", "dualframe", "multiphase"))
  if (!length(kind)) return(invisible())
  pel_abort(
    "unsupported", "A survey design of class ", quoted(kind[1L]), " is not supported. Use one ",
    "from svydesign(), svrepdesign() or twophase(), or give the data frame with `weights` and ",
    "`cluster`."
  )
}
