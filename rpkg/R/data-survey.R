#' Survey designs and counted rows
#'
#' # Designs
#' `data` may be a design from [survey::svydesign()] or [survey::svrepdesign()]. Its weights, strata, primary sampling
#' units (PSUs) and finite population corrections are used. A domain, whether from `subset()` of the design, the
#' `subset` argument or missing values, keeps the PSUs in which it has no rows. Intervals use t with the design's
#' degrees of freedom, and `.` in a formula leaves out the design's own columns.
#'
#' | `inference` | Strata and PSUs | Replicate weights |
#' |---|---|---|
#' | `"jackknife"` | Refits without each PSU, within its stratum | Refits under each replicate |
#' | `"sandwich"` | The design's formula on the influence values | The replicates of the influence values |
#' | `"bootstrap"` | Rao and Wu's rescaled bootstrap | Not available |
#'
#' Later stages and post-stratification do not enter the variance, and a message says so; replicate weights can carry
#' both. Of the option `survey.lonely.psu`, `"certainty"` and `"remove"` are honoured, and the others are refused.
#'
#' # Counts
#' `frequency` says how many identical rows each row stands for. Results are those of the rows so repeated, but time and
#' memory follow the distinct rows. A row's weight and influence are the sums over its copies.
#'
#' @name pelate-surveys
#' @examples
#' admissions <- as.data.frame(UCBAdmissions)
#' pelate(Admit == "Admitted" ~ Dept, Gender ~ Dept, admissions, frequency = Freq)
NULL

# A design becomes its data frame, with plain vectors in the attribute "sampling". Other data stay as they are.
plain_design <- function(data) {
  if (!inherits(data, c("survey.design", "svyrep.design"))) return(data)
  need_package("survey", "survey designs")
  plain <- class(data)[1L] %in% c("survey.design2", "svyrep.design", "tbl_svy")
  if (!plain || !is.data.frame(data$variables) || isTRUE(data[["pps"]])) {
    pel_abort(
      "unsupported", "Two-phase, database-backed and without-replacement PPS designs cannot be used. ",
      "Give a plain svydesign(), or replicate weights."
    )
  }
  sampling <- if (inherits(data, "svyrep.design")) replicate_sampling(data) else stratified_sampling(data)
  structure(as.data.frame(data$variables), sampling = sampling)
}

stratified_sampling <- function(design) {
  stratum <- number_clusters(design$strata[[1L]])
  first <- !duplicated(stratum)
  drawn <- as.integer(design$fpc$sampsize[first, 1L])
  population <- if (is.null(design$fpc$popsize)) Inf else as.double(design$fpc$popsize[first, 1L])
  psu <- number_clusters(stratum + max(stratum) * as.double(number_clusters(design$cluster[[1L]])))
  list(
    weights = as.double(1 / design$prob), cluster = if (anyDuplicated(psu)) psu, strata = stratum - 1L,
    unit_counts = drawn, fractions = drawn / population, labels = as.character(design$strata[[1L]][first]),
    columns = unlist(lapply(list(design$cluster, design$strata, design$allprob, design$fpc$popsize), colnames)),
    left_out = c(
      if (ncol(design$cluster) > 1L) "its stages after the first",
      if (length(design$postStrata)) "its post-stratification or calibration"
    )
  )
}

replicate_sampling <- function(design) {
  replicates <- unclass(as.matrix(stats::weights(design, "analysis")))
  list(
    weights = as.double(unlist(stats::weights(design, "sampling"))), replicate_weights = unname(replicates),
    scales = rep_len(design$scale * design$rscales, ncol(replicates)), around_estimate = as.integer(isTRUE(design$mse)),
    degrees = as.integer(survey::degf(design)), columns = colnames(replicates)
  )
}

# The arguments with a value for each row, with the design's weights and PSUs among them.
with_design <- function(arguments, sampling) {
  if (is.null(sampling)) return(arguments)
  given <- names(Filter(Negate(is.null), arguments[c("weights", "cluster", "frequency")]))
  if (length(given)) {
    pel_abort(
      "unsupported", enumerate(backtick(given)), " cannot be used with a survey design, which says how the rows were ",
      "sampled. Put it into the design, or give a data frame."
    )
  }
  if (length(sampling$left_out)) {
    pel_inform(
      "design", "The design's weights are used, but the variance leaves out ", enumerate(sampling$left_out),
      ". Replicate weights can count that: see ?survey::as.svrepdesign."
    )
  }
  parts <- Filter(Negate(is.null), sampling[intersect(c("weights", "cluster"), names(sampling))])
  replace(arguments, names(parts), lapply(parts, function(value) list(value = value)))
}

# subset() of a calibrated design keeps the other rows, with the weight 0.
in_domain <- function(rows, weights) {
  if (all(weights != 0)) rows else if (is.null(rows)) which(weights != 0) else rows[weights[rows] != 0]
}

# The part of the engine's request that describes the design of these rows.
sampling_request <- function(sampling, rows) {
  if (is.null(sampling)) return(NULL)
  if (is.null(sampling[["strata"]])) {
    weights <- as.double(sampling$replicate_weights[rows, , drop = FALSE])
    return(c(list(replicate_weights = weights), sampling[c("scales", "around_estimate", "degrees")]))
  }
  strata <- sampling[["strata"]][rows]
  lonely <- intersect(which(sampling$unit_counts == 1L & sampling$fractions < 1), strata + 1L)
  option <- getOption("survey.lonely.psu", "fail")
  if (length(lonely) && !option %in% c("certainty", "remove")) {
    pel_abort(
      "unsupported", "There is only one PSU in stratum ", enumerate(quoted(sampling$labels[lonely])), ", and the ",
      "option survey.lonely.psu is ", quoted(option), ". Merge it with another, or set the option to \"certainty\"."
    )
  }
  list(strata = strata, unit_counts = sampling$unit_counts, fractions = replace(sampling$fractions, lonely, 1))
}

describe_sampling <- function(request) {
  if (is.null(request)) return(NULL)
  if (!is.null(request$scales)) return(paste("survey with", count_of(length(request$scales), "replicate weight")))
  strata <- length(unique(request$strata))
  paste0(
    "survey in ", if (strata == 1L) "1 stratum" else paste(format_count(strata), "strata"),
    if (any(request$fractions > 0)) ", with finite population corrections"
  )
}

finish_frequency <- function(frequency, row_names) {
  whole <- function(x) x >= 0 & x == round(x) & x <= .Machine$integer.max
  if (!is.null(frequency)) as.integer(check_numbers(frequency, "frequency", whole, "whole counts", row_names))
}

case_weights <- function(sample) {
  if (is.null(sample$frequency)) sample$weights else (sample$weights %||% 1) * sample$frequency
}

# The rows of each cell, each as often as it is counted.
cell_sizes <- function(fit) {
  if (is.null(fit$frequency)) tabulate(fit$cell) else as.vector(rowsum(fit$frequency, fit$cell))
}
