# How a survey design gives the variance for the rows that are analysed. The engine refits under
# strata, primary units or replicate weights. For anything else the survey package applies its own
# formula to the engine's influence values, which is called linearisation.

# * `request`: the part of the engine's request that describes the design.
# * `description`: for the printout.
# * `samples`: if the variance is to come from the survey package, a list with the study's `survey`,
#   and then any target's; and the `reasons`.
# * `source`: the design that it was read from.
new_design_use <- function(request, description, samples = NULL, reasons = NULL, source = NULL) {
  list(
    request = request, description = description, samples = samples, reasons = reasons,
    source = source
  )
}

use_design <- function(design, rows) replace(choose_use(design, rows), "source", list(design))

choose_use <- function(design, rows) {
  check_design_weights(design$weights[rows$positions], rows$names)
  if (!is.null(design$whole)) return(linearised_use(design$whole, design$left_out))
  if (length(design$left_out)) {
    pel_inform(
      "design", "The variance leaves out ", enumerate(design$left_out), ", which this fit of an ",
      "earlier release did not keep. To count that, give the design again as `data`."
    )
  }
  if (is.null(design$strata)) use_replicates(design, rows$positions) else use_strata(design, rows)
}

check_design_weights <- function(weights, row_names) {
  if (all(weights >= 0)) return(invisible())
  pel_abort(
    c("argument", "unsupported"), "The design has negative sampling weights, as linear ",
    "calibration can give, and no model can be fitted with those. Calibrate with ",
    "calfun = \"raking\", or with `bounds`.", see_rows(row_names[weights < 0])
  )
}

# The degrees of freedom are known only once the engine has said which rows it keeps.
linearised_use <- function(survey, reasons) {
  description <- paste("survey, with the variance formula for", enumerate(reasons))
  new_design_use(list(degrees = 1L), description, list(list(survey = survey)), reasons)
}

use_replicates <- function(design, positions) {
  weights <- design$replicate_weights[positions, , drop = FALSE]
  if (any(weights < 0)) {
    return(linearised_use(as_replicate_survey(design), "its negative replicate weights"))
  }
  request <- list(
    replicate_weights = as.double(weights),
    scales = design$scales,
    around_estimate = design$around_estimate,
    degrees = domain_degrees(design, weights)
  )
  new_design_use(request, paste("survey with", count_of(ncol(weights), "replicate weight")))
}

# A domain loses degrees of freedom where its replicate weights lose rank, as in survey::degf().
domain_degrees <- function(design, weights) {
  if (nrow(weights) == nrow(design$replicate_weights)) return(design$degrees)
  rank <- function(weights) qr(weights, tol = 1e-5)$rank
  left <- rank(weights) - 1L
  if (left < design$degrees && left < rank(design$replicate_weights) - 1L) left else design$degrees
}

use_strata <- function(design, rows) {
  strata <- design$strata[rows$positions]
  lonely <- intersect(which(design$unit_counts == 1L & design$fractions < 1), strata + 1L)
  option <- getOption("survey.lonely.psu", "fail")
  if (option %in% c("adjust", "average")) {
    if (length(lonely) || isTRUE(getOption("survey.adjust.domain.lonely"))) {
      reason <- paste0("its lonely PSUs (option ", quoted(option), ")")
      return(linearised_use(as_stratified_survey(design), reason))
    }
  }
  if (length(lonely) && !option %in% c("certainty", "remove")) {
    pel_abort(
      "unsupported", "There is only one PSU in stratum ", enumerate(quoted(design$labels[lonely])),
      ", and the option survey.lonely.psu is ", quoted(option), ". Merge it with another, or set ",
      "the option: \"adjust\" errs towards a larger variance, and \"certainty\" is for a PSU ",
      "that was sure to be drawn."
    )
  }
  fractions <- replace(design$fractions, lonely, 1)
  count <- length(unique(strata))
  description <- paste0(
    "survey in ", if (count == 1L) "1 stratum" else paste(format_count(count), "strata"),
    if (any(fractions > 0)) ", with finite population corrections"
  )
  request <- list(strata = strata, unit_counts = design$unit_counts, fractions = fractions)
  new_design_use(request, description)
}

# The plain parts as the survey package's objects again.
as_survey <- function(design) {
  if (!is.null(design$whole)) return(design$whole)
  if (is.null(design$strata)) as_replicate_survey(design) else as_stratified_survey(design)
}

as_replicate_survey <- function(design) {
  need_package("survey", "survey designs")
  survey::svrepdesign(
    data = data.frame(row = seq_along(design$weights)),
    repweights = design$replicate_weights, weights = design$weights, combined.weights = TRUE,
    type = "other", scale = 1, rscales = design$scales, mse = design$around_estimate == 1L
  )
}

as_stratified_survey <- function(design) {
  need_package("survey", "survey designs")
  stratum <- design$strata + 1L
  parts <- data.frame(psu = design$cluster %||% seq_along(stratum), stratum, w = design$weights)
  survey <- survey::svydesign(~psu, strata = ~stratum, weights = ~w, data = parts)
  # A domain has no rows in some of the PSUs that were drawn.
  survey$fpc$sampsize[] <- design$unit_counts[stratum]
  if (any(design$fractions > 0)) {
    survey$fpc$popsize <- survey$fpc$sampsize / design$fractions[stratum]
  }
  survey
}

# No refit can represent a linearised design, so its inference is the sandwich.
settings_for_design <- function(settings, use) {
  if (is.null(use$samples) || settings$inference %in% c("sandwich", "plugin")) return(settings)
  signal <- if (settings$inference == "bootstrap") pel_warn else pel_inform
  signal(
    "design", "The ", settings$inference, " cannot represent this design, because of ",
    enumerate(use$reasons), ". The variance comes from the survey package's own formula instead, ",
    "as with inference = \"sandwich\"."
  )
  changes <- list(inference = "sandwich", B = NULL, resamples = NULL, backend = "threads")
  replace(settings, names(changes), changes)
}
