# The engine takes a target's rows beneath the study's, and its reply is cut in two again.

study_size <- function(sample) length(sample$rows$positions)

# The sample as the engine gets it. Where the target has no value, a row of the study stands in.
with_target_rows <- function(sample) {
  target <- sample$target
  added <- length(target$names)
  if (!added) return(sample)
  size <- study_size(sample)
  filler <- c(seq_len(size), rep(which.min(is.na(sample$outcome$y)), added))
  filled <- function(values) take_rows(values, filler)
  by_row <- c("y", "status", "exposure", "outcomes")
  sample$outcome[by_row] <- lapply(sample$outcome[by_row], filled)
  sample$treatment$arm <- filled(sample$treatment$arm)
  sample$folds["of_row"] <- list(filled(sample$folds$of_row))
  sample$supplied <- lapply(sample$supplied, function(values) {
    new_supplied(lapply(values$columns, filled), values$read_as)
  })
  sample$covariates <- map_named(sample$covariates, function(x, label) {
    stacked_column(x, target$covariates[[label]] %||% take_rows(x, filler[-seq_len(size)]))
  })
  if (!is.null(sample$subgroups)) {
    sample$subgroups$subgroup <- c(sample$subgroups$subgroup, target$subgroup)
  }
  sample$rows$names <- c(sample$rows$names, target$names)
  sample$sampling <- stacked_sampling(sample$sampling, target, sample$rows)
  sample
}

stacked_column <- function(own, other) {
  if (is.matrix(own)) return(rbind(unclass(own), unclass(other)))
  values <- c(as.vector(unclass(own)), as.vector(unclass(other)))
  if (is.factor(own)) attributes(values) <- attributes(own)[names(attributes(own)) != "names"]
  values
}

# Each of the target's rows is a unit of its own.
stacked_sampling <- function(sampling, target, rows) {
  added <- length(target$names)
  weights <- sampling$weights %||% if (!is.null(target$weights)) rep(1, length(rows$positions))
  is_designed <- !is.null(sampling$design) || !is.null(target$design)
  new_sampling(
    weights = if (!is.null(weights)) c(weights, target$weights %||% rep(1, added)),
    frequency = if (!is.null(sampling$frequency)) c(sampling$frequency, rep(1L, added)),
    cluster = if (!is.null(sampling$cluster)) {
      c(sampling$cluster, max(sampling$cluster) + seq_len(added))
    },
    design = if (is_designed) two_samples_use(sampling, target)
  )
}

# Two independent samples' variances add up, each by its own design's formula.
two_samples_use <- function(sampling, target) {
  if (!is.null(sampling$frequency)) {
    pel_abort("unsupported", "`frequency` cannot be used with a survey design as the `target`.")
  }
  use <- linearised_use(NULL, "its separate `target`")
  use$samples <- list(
    list(
      survey = if (!is.null(sampling$design)) as_survey(sampling$design$source),
      cluster = sampling$cluster
    ),
    list(survey = target$design, positions = target$positions)
  )
  use
}

# The reply with its values by row cut to the study's. The target keeps its rows' influence.
split_reply <- function(reply, sample) {
  if (!length(sample$target$names)) return(reply)
  own <- seq_len(study_size(sample))
  of_target <- lapply(reply_columns(reply, "influence"), `[`, -own)
  by_row <- grepl("^(weights|scores|influence|predictions|outcome)[.]", names(reply))
  by_row <- by_row & lengths(reply) > 0L
  reply[by_row] <- lapply(reply[by_row], `[`, own)
  c(reply, list(target_influence = as_columns(of_target, reply[["term"]])))
}

# What a fit keeps of its target, for balance and overlap. `selection` is the probability of being
# in the study, for the study's rows that are `used` and then the target's.
fit_target <- function(sample, reply, used) {
  target <- sample$target
  if (!length(target$names)) return(target[c("means", "figures")])
  covariates <- target$covariates[intersect(names(sample$covariates), names(target$covariates))]
  own <- seq_len(study_size(sample))
  by_row <- list(
    covs = covariate_frame(covariates, length(target$names)),
    weights = target$weights,
    subgroup = target$subgroup,
    influence = reply$target_influence
  )
  # Its rows go with a subgroup that was left out.
  kept <- if (anyNA(target$subgroup)) which(!is.na(target$subgroup))
  selection <- list(
    study = take_rows(reply$selection[own], used), target = take_rows(reply$selection[-own], kept)
  )
  about <- list(is_survey = !is.null(target$design), selection = selection)
  c(lapply(by_row, take_rows, kept), about)
}
