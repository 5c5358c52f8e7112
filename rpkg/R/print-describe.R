# The lines of a printout that say how the fit was made. The report shares their wording.

describe_sample <- function(fit) {
  labels <- fit$labels
  sizes <- matrix(cell_sizes(fit), arm_count(fit))
  counted <- function(names, counts) paste0(names, " (", count_of(counts, "row"), ")")
  arms <- counted(fit$arms$labels, rowSums(sizes))
  treatment <- function(arms) paste(labels$treatment, "=", enumerate(arms, Inf))
  missing <- length(fit$na.action)
  c(
    Dose = if (has_dose(fit)) {
      counted(treatment(paste(plain_numbers(range(fit$treat)), collapse = " to ")), sum(sizes))
    },
    if (length(arms) == 2L) c(Treated = treatment(arms[1L]), Control = treatment(arms[2L])),
    if (length(arms) > 2L) c(Arms = treatment(arms), Reference = treatment(labels$control)),
    Target = if (length(arms) > 2L && !is.null(fit$arms$target)) {
      treatment(fit$arms$labels[fit$arms$target])
    },
    Subgroups = if (!is.null(labels$by)) {
      paste(labels$by, "=", enumerate(counted(unique(fit$means$subgroup), colSums(sizes)), 12L))
    },
    Event = if (!is.null(labels$event)) {
      names_outcome <- has_times(fit) || !is.null(fit[["outcomes"]])
      paste0(if (!names_outcome) paste(labels$outcome, "= "), labels$event)
    },
    Missing = if (missing) paste(count_of(missing, "row"), "with missing values left out")
  )
}

describe_interval <- function(fit) {
  paste0(
    if (fit$traits$likelihood) "likelihood ratio" else "Wald", ", ", interval_source(fit),
    if (has_heap(fit)) "; at a heap, from the arms' own limits"
  )
}

has_heap <- function(fit) any(fit$curve$curve.heaped == 1L)

# How the inference enters the interval, as in "scaled by the jackknife".
interval_source <- function(fit) {
  verb <- if (fit$inference == "bootstrap") "calibrated by" else "scaled by"
  paste(if (fit$traits$likelihood) verb else "with the standard error from", variance_source(fit))
}

variance_source <- function(fit) {
  unit <- if (fit$diagnostics$clusters > 0) "cluster" else "row"
  failed <- sum(fit$diagnostics$failures)
  source <- switch(
    fit$inference,
    jackknife = paste0("the jackknife (leaving out each ", unit, " in turn)"),
    sandwich = paste0("the ", if (unit == "cluster") "cluster ", "sandwich variance"),
    plugin = "the plug-in variance",
    bootstrap = paste0(
      "the bootstrap (", count_of(fit$diagnostics$refits, "resample"), " of ", unit, "s",
      if (failed) paste(",", format_count(failed), "failed"), ")"
    )
  )
  if (isTRUE(fit$has_replicate_weights)) source <- "the design's replicate weights"
  if (isTRUE(fit$is_linearised)) source <- "the survey package's formula (linearisation)"
  if (is.finite(interval_degrees(fit))) {
    source <- paste0(source, ", with t on ", interval_degrees(fit), " degrees of freedom")
  }
  source
}

describe_design <- function(fit) {
  diagnostics <- fit$diagnostics
  calibrate <- fit$formulas$calibrate
  link <- c("normal", fit$link, "multinomial logit")[min(3L, arm_count(fit))]
  scores <- if (has_dose(fit) && is_tilted(fit)) {
    "entropy balancing of the dose on the covariates of all formulas"
  } else {
    paste(link, "model")
  }
  regression <- outcome_model_kind(fit, stats::setNames(nm = c("gaussian", "binomial", "poisson")))
  left_out <- length(diagnostics$left_out_rows)
  c(
    Propensity = describe_model(fit, "treatment", "propensity", scores),
    Outcome = describe_model(fit, "outcome", "predictions", paste(regression, "model")),
    describe_follow_up(fit), describe_target(fit),
    Calibrated = if (length(calibrate)) paste("exact balance on", right_side_text(calibrate[[1L]])),
    Design = fit$survey, Weights = describe_weights(fit),
    `Left out` = if (left_out) paste(count_of(left_out, "row"), left_out_cause(fit)),
    Clusters = if (diagnostics$clusters > 0) count_of(diagnostics$clusters, "cluster"),
    Trimming = if (!is.null(fit$trim)) describe_trimming(fit$trim, length(diagnostics$trimmed_rows))
  )
}

# Whether the base weights come from an exponential tilt. Earlier releases had none.
is_tilted <- function(fit) isTRUE(fit[["is_tilted"]])

selection_formulas <- function(fit) {
  if (length(fit$formulas$selection)) fit$formulas$selection else fit$formulas$outcome[1L]
}

describe_target <- function(fit) {
  if (!has_target(fit)) return(NULL)
  target <- fit$target
  if (is.null(target$covs)) {
    means <- paste(names(target$means), "=", plain_numbers(target$means))
    how <- if (is_tilted(fit)) ", reached by entropy balancing and taken as known"
    return(c(Target = paste0("a population with the means ", enumerate(means, 12L), how)))
  }
  c(
    Target = paste0(count_of(nrow(target$covs), "other row"), if (target$is_survey) " of a survey"),
    Selection = paste("logit model, ~", right_side_text(selection_formulas(fit)[[1L]]))
  )
}

left_out_cause <- function(fit) {
  if (is.null(fit$diagnostics$omitted_subgroups)) return("of a kind that the target lacks")
  "in a subgroup without an estimate"
}

weightless_count <- function(fit) {
  length(fit$unused) - length(c(fit$diagnostics$trimmed_rows, fit$diagnostics$left_out_rows))
}

describe_weights <- function(fit) {
  zero <- weightless_count(fit)
  if (is.null(fit$sampling_weights)) return(NULL)
  kinds <- c(
    if (!isFALSE(fit$weighted)) "sampling weights",
    if (!is.null(fit$frequency)) paste("counts of", count_of(length(fit$frequency), "distinct row"))
  )
  paste0(enumerate(kinds), if (zero) paste0("; ", count_of(zero, "row"), " of weight 0 left out"))
}

describe_trimming <- function(trim, count) {
  paste0(
    count_of(count, "row"), " with scores outside ", format(trim[1L]), " to ", format(trim[2L]),
    " trimmed",
    if (count) "; the target population changed to the rows that remain"
  )
}

describe_model <- function(fit, role, argument, kind) {
  sides <- vapply(fit$formulas[[role]], right_side_text, "")
  balance <- if (sides[1L] != "1") "; the formula's covariates serve for balance only"
  if (argument %in% fit$supplied) {
    return(paste0("supplied values, held fixed in inference", balance))
  }
  if (role == "outcome" && !fit$traits$outcome_model) return(paste0("no model", balance))
  arms <- if (role == "outcome") modelled_arms(fit)
  if (role %in% names(fit$learner)) {
    kind <- c(boosting = "boosted trees", `function` = "your learner")[[fit$learner[[role]]]]
    if (kind == "boosted trees") arms <- NULL
    arms <- paste0(arms, describe_cross_fitting(fit))
  }
  if (length(sides) > 1L) kind <- count_of(length(sides), kind)
  paste0(
    kind, arms, ", ", paste("~", sides, collapse = "; "),
    if (!is.null(fit$labels$by)) "; and the subgroups"
  )
}

describe_cross_fitting <- function(fit) {
  repeats <- fit[["repeats"]] %||% 1L
  paste0(
    ", cross-fitted in ", fit$folds, " folds",
    if (repeats > 1L) paste0(" (the median of ", repeats, " splits)"),
    if (isTRUE(fit$control$refit)) ", refitted on the main terms,", " and held fixed in inference"
  )
}

describe_check <- function(fit) {
  check <- fit$diagnostics$check
  if (is.null(check)) return(NULL)
  if (check$verdict == "not_possible") return(paste("not made:", check$remarks))
  learned <- signif(shown_effect(check$terms$learned, fit$effect), 3L)
  paste0(
    "boosted trees ", if (check$verdict == "agrees") "agree within chance" else "disagree",
    if (check$rows < length(fit$y)) {
      paste(" on a sample of", count_of(check$rows, "row"))
    } else if (has_one_term(fit) && !is.na(learned)) {
      paste0(" (their estimate is ", learned, ")")
    },
    if (length(fit$horizon) > 1L) " at the last horizon",
    outcomes_of_check(fit)
  )
}

# Of several outcomes, it names those that decided the verdict and those that could not be checked.
outcomes_of_check <- function(fit) {
  if (is.null(fit[["outcomes"]])) return(NULL)
  terms <- fit$diagnostics$check$terms
  outcomes <- term_places(fit)$outcome[match(terms$term, term_names(fit))]
  differing <- unique(outcomes[!terms$agrees])
  unchecked <- setdiff(colnames(fit$outcomes), outcomes)
  paste0(
    if (length(differing)) paste(" for", enumerate(differing)),
    if (length(unchecked)) paste("; not made for", enumerate(unchecked))
  )
}

modelled_arms <- function(fit) {
  if (has_dose(fit)) return(" with the curve and the dose's interactions")
  lost <- fit$diagnostics$follow_up$lost[arm_of(fit, seq_len(nrow(fit$means))) %in% fit$arms$target]
  if (follows_to_end(fit)) lost <- 0L
  if (is.null(fit$arms$target) || any(lost > 0L)) return(" in each arm")
  if (arm_count(fit) > 2L) {
    " in each arm but the target"
  } else {
    c(" in the controls", " in the treated")[fit$arms$target]
  }
}

right_side_text <- function(formula) {
  text <- gsub(" +", " ", valid_text(deparse1(right_side(formula))))
  if (nchar(text) > 130L) paste(sub(" [^ ]*$", "", substr(text, 1L, 125L)), "...") else text
}

has_cox_model <- function(fit) length(all.vars(unwrap_formulas(fit$formulas$dropout))) > 0L

censoring_strata <- function(fit) if (is.null(fit$labels$by)) "arm" else "arm and subgroup"

describe_follow_up <- function(fit) {
  lost <- sum(last_point(fit)$diagnostics$follow_up$lost)
  formula <- fit$formulas$dropout
  side <- if (length(formula)) paste0(", ~ ", right_side_text(formula[[1L]]))
  if (!has_times(fit)) {
    if (!length(formula)) return(NULL)
    missing <- paste(count_of(lost, "outcome"), "missing")
    return(c(Dropout = paste0(missing, "; logit with the treatment", side)))
  }
  model <- paste("Kaplan-Meier by", censoring_strata(fit))
  if (has_cox_model(fit)) model <- "Cox model stratified by arm"
  c(Censoring = paste0(count_of(lost, "row"), before_last_horizon(fit), "; ", model, side))
}

before_last_horizon <- function(fit) {
  if (length(fit$horizon)) paste(" before", time_phrase(fit, max(fit$horizon)))
}

# What the outcome's regression is called, from these words for the families.
outcome_model_kind <- function(fit, words) {
  if (follows_to_end(fit)) return("Cox")
  families <- if (identical(fit[["measure"]], "quantile")) "binomial" else fit$family
  enumerate(words[families], last = "or")
}
