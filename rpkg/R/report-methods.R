# The report's methods paragraph. Every sentence is read off the fit.

methods_paragraph <- function(fit) {
  sentences <- c(
    question_sentence(fit), propensity_sentence(fit), outcome_sentence(fit), learner_sentence(fit),
    constraint_sentences(fit), target_sentence(fit), summary_sentence(fit),
    missing_sentences(fit), censoring_sentence(fit),
    sampling_sentence(fit), interval_sentence(fit), check_sentence(fit), assumptions_sentence(fit),
    paste0(paste(c("We used the R package pelate", fit[["version"]]), collapse = " "), ".")
  )
  valid_text(paste(sentences, collapse = " "))
}

method_phrases <- c(
  mcp = "model-calibrated pseudo-empirical likelihood (Huang, Wu and Zeng 2024)",
  pel = "pseudo-empirical likelihood (Huang, Wu and Zeng 2024)",
  mr = "multiply robust empirical likelihood (Han and Wang 2013)",
  ipw1 = "inverse probability of treatment weighting (Lunceford and Davidian 2004)",
  ipw2 = "normalised inverse probability of treatment weighting (Lunceford and Davidian 2004)",
  aipw1 = "augmented inverse probability weighting (Lunceford and Davidian 2004)",
  aipw2 = "normalised augmented inverse probability weighting (Lunceford and Davidian 2004)"
)

question_sentence <- function(fit) {
  if (has_dose(fit)) {
    return(paste0(
      "We estimated the mean of ", outcome_title(fit), " at each dose of ", treatment_title(fit),
      " in ", whole_population(fit), ", by weighted regression."
    ))
  }
  target <- paste0("those with ", treatment_title(fit), " = ", fit$arms$labels[fit$arms$target])
  population <- switch(
    fit$estimand,
    ATE = whole_population(fit),
    ATO = "the overlap population (Li, Morgan and Zaslavsky 2018)",
    target
  )
  arms <- fit$arms$labels
  comparison <- paste(enumerate(arms[-fit$arms$reference]), "against", arms[fit$arms$reference])
  paste0(
    "We estimated the average effect of ", treatment_title(fit), " (", comparison, ") on ",
    outcome_phrase(fit), " in ", population,
    if (!is.null(fit$labels$by)) paste(", within each level of", by_title(fit)),
    ", by ", method_phrases[[fit$method]], "."
  )
}

whole_population <- function(fit) {
  if (has_target(fit)) return("a separate target population")
  if (is.null(fit$survey)) "the whole study population" else "the surveyed population"
}

target_sentence <- function(fit) {
  if (!has_target(fit)) return(NULL)
  if (!is.null(fit$target$means)) return(matching_sentence(fit))
  paste0(
    "The study was weighted to ", count_of(nrow(fit$target$covs), "row"), " of the target by the ",
    "inverse odds of being in the study (Dahabreh and others 2020), from a logistic regression on ",
    covariate_phrase(fit, "selection", selection_formulas(fit)), "."
  )
}

# Fits of earlier releases calibrated each arm to the means, without a tilt.
matching_sentence <- function(fit) {
  if (!is_tilted(fit)) {
    means <- enumerate(names(fit$target$means), Inf)
    return(paste0(
      "Each arm was calibrated to the target's means of ", means, ", which were treated as known."
    ))
  }
  paste0(
    "The study was weighted to ", enumerate(fit$target$figures, Inf), " in the target, which were ",
    "treated as known, by a matching-adjusted indirect comparison (Signorovitch and others 2010).",
    if (fit$method != "ipw2") " Each arm was then calibrated to the same figures."
  )
}

outcome_phrase <- function(fit) {
  title <- outcome_title(fit)
  measure <- fit[["measure"]] %||% return(enumerate(colnames(fit[["outcomes"]]) %||% title, Inf))
  quantiles <- if (identical(fit$probs, 0.5)) "the median" else
    paste("the quantiles at", enumerate(fit$probs, Inf))
  quantity <- switch(
    measure,
    risk = "the risk of", survival = "survival free of", rmst = "the restricted mean time to",
    rate = "the rate of", hazard = "the hazard of",
    quantile = paste(quantiles, if (has_times(fit)) "of the time to" else "of")
  )
  when <- if (has_curves(fit)) " over time" else at_only_horizon(fit)
  if (is.null(when) && length(fit$horizon)) when <- paste(" at", time_phrase(fit))
  paste0(quantity, " ", title, when)
}

curve_sentence <- function(fit) {
  basis <- deparse1(right_side(fit$formulas$curve[[1L]]))
  if (has_dose(fit)) {
    return(paste0("The curve is the part of a weighted linear regression that is in ", basis, "."))
  }
  paste0(
    "To show how the effect varies with ", source_titles(fit), ", we took its best linear ",
    "projection on ", basis, " (Semenova and Chernozhukov 2021)."
  )
}

summary_sentence <- function(fit) {
  if (has_basis(fit)) return(curve_sentence(fit))
  curves <- if (grepl("competing: ", fit$labels$event %||% "")) "Aalen-Johansen" else "Kaplan-Meier"
  if (has_curves(fit)) return(paste("The curves are weighted", curves, "estimates."))
  switch(
    fit[["measure"]] %||% "mean",
    hazard = "The hazard ratio is marginal, from a weighted Cox model of the arms alone.",
    rate = "Each rate is the weighted number of events over the weighted time at risk.",
    quantile = paste0(
      "Quantiles were read from each arm's weighted ",
      if (has_times(fit)) paste(curves, "curve") else "distribution",
      ", with standard errors from those of its shares (Woodruff 1952).",
      quantile_limits_sentence(fit)
    )
  )
}

quantile_limits_sentence <- function(fit) {
  if (is.null(fit$curve$curve.heaped)) return(NULL)
  paste0(
    if (has_times(fit)) {
      " An arm's limits are where those of its curve cross (Brookmeyer and Crowley 1982)."
    } else {
      " An arm's limits are the values at the limits of its share."
    },
    if (has_heap(fit)) {
      " Where the outcome was heaped, an effect's limits came from those (Zou and Donner 2008)."
    }
  )
}

# As in "age, sex and income (with transformations or interactions)".
covariate_phrase <- function(fit, role, formulas = fit$formulas[[role]]) {
  fit$formulas[[role]] <- formulas
  variables <- adjusting_variables(fit, role)
  names <- unique(unlist(map_named(variables, function(expression, label) {
    sources <- data_sources(expression, fit)
    if (length(sources)) sources else label
  })))
  if (role %in% model_arguments) names <- union(names, fit$labels$by)
  if (!length(names)) return("no covariates")
  is_plain <- function(each) is.name(each) || is_factor_call(each)
  operators <- unlist(lapply(formulas, function(formula) all.names(right_side(formula))))
  shaped <- !all(vapply(variables, is_plain, NA)) || any(c(":", "*", "^") %in% operators)
  titles <- vapply(names, column_title, "", fit$inputs$data)
  # A comma within a label would read as one between covariates.
  titles <- sub("^([^,]*), *(.*)$", "\\1 (\\2)", titles)
  paste0(enumerate(titles, Inf), if (shaped) " (with transformations or interactions)")
}

all_covariates_phrase <- function(fit) {
  covariate_phrase(fit, "outcome", unlist(fit$formulas[c("outcome", "treatment", "calibrate")]))
}

model_phrase <- function(fit, role, regression) {
  learners <- c(boosting = "gradient-boosted trees", `function` = "a learning algorithm")
  if (role %in% names(fit$learner)) {
    return(paste(learners[[fit$learner[[role]]]], "on", covariate_phrase(fit, role)))
  }
  each <- vapply(fit$formulas[[role]], function(one) covariate_phrase(fit, role, list(one)), "")
  if (length(each) == 1L) return(paste("a", regression, "regression on", each))
  paste0(length(each), " ", regression, " regressions: on ", paste(each, collapse = "; on "))
}

propensity_sentence <- function(fit) {
  if ("propensity" %in% fit$supplied) {
    return("Propensity scores were estimated beforehand, and were treated as known.")
  }
  if (has_dose(fit) && is_tilted(fit)) {
    return(paste0(
      "Weights came from entropy balancing (Hainmueller 2012). They kept the dose's mean and ",
      "variance, and left it no correlation with ", all_covariates_phrase(fit), ", or with the ",
      "square of the dose that those predict."
    ))
  }
  if (has_dose(fit)) {
    return(paste0(
      "Stabilised weights were ratios of normal densities of the dose (Robins, Hernan and ",
      "Brumback 2000), from ", model_phrase(fit, "treatment", "linear"), "."
    ))
  }
  regression <- c(logit = "logistic", probit = "probit")[[fit$link]]
  if (arm_count(fit) > 2L) regression <- "multinomial logistic"
  paste0("Propensity scores came from ", model_phrase(fit, "treatment", regression), ".")
}

outcome_sentence <- function(fit) {
  if ("predictions" %in% fit$supplied) {
    return("Outcomes were predicted beforehand, and the predictions were treated as known.")
  }
  if (!fit$traits$outcome_model) return(NULL)
  if (has_dose(fit) && !is.null(fit[["is_tilted"]])) {
    return(paste0(
      "The regression adjusted for ", all_covariates_phrase(fit), ", their products with the ",
      "dose, and the square of the predicted dose."
    ))
  }
  words <- c(gaussian = "linear", binomial = "logistic", poisson = "Poisson")
  regression <- outcome_model_kind(fit, words)
  arms <- if (!identical(unname(fit$learner["outcome"]), "boosting")) modelled_arms(fit)
  if (has_dose(fit)) arms <- " from the curve and the dose's interactions"
  paste0(
    "The outcome was predicted", arms, " by ", model_phrase(fit, "outcome", regression),
    if ("few_events" %in% fit$diagnostics$notices$code) ", except where an arm had too few events",
    "."
  )
}

learner_sentence <- function(fit) {
  if (!length(fit$learner)) return(NULL)
  repeats <- fit[["repeats"]] %||% 1L
  paste0(
    "Learned models were cross-fitted in ", fit$folds, " folds (Chernozhukov and others 2018)",
    if (isTRUE(fit$control$refit)) {
      ", refitted on terms chosen by double selection (Belloni, Chernozhukov and Hansen 2014),"
    },
    " and then treated as known",
    if (repeats > 1L) paste("; we report the median of", repeats, "splits into folds"), "."
  )
}

constraint_sentences <- function(fit) {
  trimmed <- count_of(length(fit$diagnostics$trimmed_rows), "row")
  c(
    if (length(fit$formulas$calibrate)) {
      aim <- "balanced exactly the means of"
      if (has_dose(fit)) aim <- "left the dose no correlation with"
      paste0("The weights ", aim, " ", covariate_phrase(fit, "calibrate"), ".")
    },
    if (!is.null(fit$trim)) {
      paste0(
        "We excluded ", trimmed, " with a propensity score outside ", fit$trim[1L], " to ",
        fit$trim[2L], " (Crump and others 2009), so the estimates describe those that remain."
      )
    }
  )
}

missing_sentences <- function(fit) {
  dropped <- length(fit$diagnostics$missing_rows)
  lost <- if (has_times(fit)) 0L else sum(last_point(fit)$diagnostics$follow_up$lost)
  has_gaps <- function(column) anyNA(column) || na_level %in% levels(column)
  c(
    if (dropped) paste0("We excluded ", count_of(dropped, "row"), " with missing values."),
    if (any(vapply(fit$covs, has_gaps, NA))) "Missing covariates were kept as values of their own.",
    if (lost) {
      paste0(
        "We allowed for ", count_of(lost, "missing outcome"), " by inverse probability weighting ",
        "(Seaman and White 2013), from a logistic regression on ",
        covariate_phrase(fit, "dropout"), ", with the treatment, which assumes that they were ",
        "missing at random."
      )
    }
  )
}

censoring_sentence <- function(fit) {
  if (!has_times(fit) || !sum(fit$diagnostics$follow_up$lost)) return(NULL)
  if (follows_to_end(fit) && !has_cox_model(fit)) {
    return(paste0("Censoring was assumed to be uninformative in each ", censoring_strata(fit), "."))
  }
  model <- if (has_cox_model(fit)) {
    paste("a Cox model stratified by arm, on", covariate_phrase(fit, "dropout"))
  } else {
    paste("Kaplan-Meier estimates in each", censoring_strata(fit))
  }
  paste0(
    "We allowed for censoring by inverse probability of censoring weighting (Robins and ",
    "Finkelstein 2000), from ", model, ", which assumes that it was otherwise uninformative",
    if (grepl("competing: ", fit$labels$event, fixed = TRUE)) {
      "; competing events were not censored, so risks are cumulative incidences"
    },
    "."
  )
}

sampling_sentence <- function(fit) {
  clusters <- fit$diagnostics$clusters
  if (!is.null(fit$survey)) {
    return(paste0(
      "All models and means used the sampling weights, and variances allowed for the design of ",
      "the ", fit$survey,
      if (clusters > 0L) paste0(" (", count_of(clusters, "primary sampling unit"), ")"), "."
    ))
  }
  c(
    if (isTRUE(fit$weighted)) "All models and means used the sampling weights.",
    if (clusters > 0L) paste0("Variances allowed for ", count_of(clusters, "cluster"), ".")
  )
}

interval_sentence <- function(fit) {
  kind <- if (fit$traits$likelihood) "likelihood-ratio" else "Wald"
  paste0(
    "We report ", as_percent(fit$level), " ", kind, " intervals, ", interval_source(fit), ".",
    if (has_few_event_limits(fit)) {
      " An arm's interval with fewer than ten events also holds the score interval (Wilson 1927)."
    }
  )
}

# A likelihood ratio keeps its own interval, unless the arm has no event at all.
has_few_event_limits <- function(fit) {
  !has_basis(fit) && any(fit$curve$curve.rarer < if (fit$traits$likelihood) 1 else 10)
}

check_sentence <- function(fit) {
  check <- fit$diagnostics$check
  if (!isTRUE(check$verdict %in% c("agrees", "differs"))) return(NULL)
  learned <- signif(shown_effect(check$terms$learned, fit$effect), 3L)
  paste0(
    "As a check of the regressions we repeated the analysis with boosted trees",
    if (check$rows < length(fit$y)) paste(" on a sample of", count_of(check$rows, "row")),
    ", whose estimate",
    if (has_one_term(fit) && is.finite(learned)) paste0(" (", plain_numbers(learned), ")"),
    if (check$verdict == "agrees") {
      " was within one standard error of ours, or within chance."
    } else {
      paste0(" was different", outcomes_of_check(fit), ", so the regressions may be misspecified.")
    }
  )
}

assumptions_sentence <- function(fit) {
  is_doubly_robust <- fit$traits$outcome_model && fit$estimand != "ATO"
  weighting <- "the propensity model"
  if (!is.null(fit[["target"]]$covs)) weighting <- "the pair of propensity and selection models"
  models <- if (fit$method == "mr") {
    "at least one of the models"
  } else if (is_doubly_robust) {
    paste("either", weighting, "or the outcome model")
  } else {
    weighting
  }
  paste0(
    "A causal reading assumes that there was no unmeasured confounding, that everyone in the ",
    "population could have ", if (has_dose(fit)) "had each dose" else "been in each arm",
    " (positivity), and that ", models, " is correct.",
    if (is_doubly_robust && (follows_to_end(fit) || !is.null(fit$probs))) {
      " If only the outcome model is, the estimate is approximately right."
    },
    if (has_dose(fit)) " It also assumes that the curve has the right shape.",
    if (has_target(fit)) {
      " It also assumes that the effect differs in the target only by way of those covariates."
    }
  )
}
