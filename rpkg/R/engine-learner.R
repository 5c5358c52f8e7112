# Cross-fitting the learners that are R functions. The engine deals the folds, and checks and bounds
# what the functions predict as it does for its own trees.

# * `learners`: "boosting" or a function, for each model that is learned.
# * `splits`: for each split into folds, the functions' `scores` by arm, and their `predictions` by
#   outcome to learn and then arm.
# * `trimmed`: the rows that `trim` dropped before the functions were fitted again.
new_learning <- function(learners, splits = list(), trimmed = NULL) {
  list(learners = learners, splits = splits, trimmed = trimmed)
}

learn <- function(sample, settings) {
  learners <- active_learners(sample, settings)
  functions <- Filter(is.function, learners)
  if (!length(functions)) return(new_learning(learners))
  if (anyDuplicated(model_roles(models_of(sample$models, names(functions))))) {
    pel_abort(
      "unsupported", "Several formulas for one model cannot be used with a `learner`. Give one."
    )
  }
  trimmed <- if (!is.null(settings$trim)) rows_to_trim(sample, settings, learners)
  splits <- lapply(cross_fitting_plans(sample, settings, trimmed), function(plan) {
    list(
      scores = learn_scores(functions[["treatment"]], plan, sample, settings),
      predictions = learn_outcomes(functions[["outcome"]], plan, sample, settings)
    )
  })
  new_learning(learners, splits, trimmed)
}

# A learner for a model that is supplied, or that the method lacks, has nothing to do.
active_learners <- function(sample, settings) {
  asked <- asked_learners(settings)
  active <- asked[!names(asked) %in% names(idle_models(sample, settings))]
  if (length(asked) && !length(active)) {
    pel_abort(
      "unsupported", "`learner` has no model to fit: ",
      enumerate(idle_models(sample, settings)[names(asked)]), ". Leave it out."
    )
  }
  active
}

rows_to_trim <- function(sample, settings, learners) {
  of_treatment <- pick(learners, "treatment")
  splits <- if (is.function(of_treatment[["treatment"]])) {
    plan <- cross_fitting_plans(sample, settings)[[1L]]
    list(list(scores = learn_scores(of_treatment$treatment, plan, sample, settings)))
  }
  request <- fit_request(sample, settings, new_learning(of_treatment, splits), roles = "treatment")
  engine_call("trim", request, settings$progress, sample$rows$names)$trimmed
}

# A plan for each split: each row's `fold`; its `weight`, which is 0 if it is not used; and the
# `outcomes` to learn, with their `outcome_weights` and `families`.
cross_fitting_plans <- function(sample, settings, trimmed = NULL) {
  nothing_learned <- new_learning(list(), trimmed = trimmed)
  request <- fit_request(sample, settings, nothing_learned, roles = "dropout")
  reply <- engine_call("folds", request, row_names = sample$rows$names)
  lapply(reply_columns(reply, "folds"), function(fold) {
    unused <- c(trimmed, seq_along(fold)[-seq_len(study_size(sample))])
    list(
      fold = fold,
      weight = replace(sample$sampling$weights %||% rep(1, length(fold)), unused, 0),
      outcomes = reply_columns(reply, "outcome"),
      outcome_weights = reply_columns(reply, "weights"),
      families = reply$families
    )
  })
}

# Of three or more arms, each is learned against the rest.
learn_scores <- function(learner, plan, sample, settings) {
  if (is.null(learner)) return(NULL)
  predict_from <- cross_fitter(learner, "treatment", "binomial", plan, sample, settings$seed)
  score <- function(arm) predict_from(as.double(sample$treatment$arm == arm), plan$weight)
  arms <- seq_along(sample$treatment$arms$labels)
  if (length(arms) == 2L) {
    treated <- score(1L)
    return(list(treated, 1 - treated))
  }
  # The engine takes scores that add up to 1, and the least number keeps a sum of zeros from 0.
  scores <- lapply(arms, function(arm) score(arm) + .Machine$double.xmin)
  lapply(scores, `/`, Reduce(`+`, scores))
}

learn_outcomes <- function(learner, plan, sample, settings) {
  if (is.null(learner)) return(NULL)
  arms <- seq_along(sample$treatment$arms$labels)
  by_arm <- function(y, weights, family) {
    predict_from <- cross_fitter(learner, "outcome", family, plan, sample, settings$seed)
    lapply(arms, function(arm) predict_from(y, weights * (sample$treatment$arm == arm)))
  }
  join_lists(Map(by_arm, plan$outcomes, plan$outcome_weights, plan$families))
}

# A function of y and the rows' weights, which gives each row the prediction of the other folds.
cross_fitter <- function(learner, role, family, plan, sample, seed) {
  x <- learner_variables(sample, role)
  ids <- sample$sampling$cluster %||% seq_len(nrow(x))
  function(y, weights) {
    predictions <- numeric(length(y))
    with_seed(seed, for (fold in sort(unique(plan$fold))) {
      train <- which(plan$fold != fold & weights > 0)
      test <- which(plan$fold == fold)
      result <- withCallingHandlers(
        call_learner(learner, y[train], x, train, test, family, weights[train], ids[train]),
        error = function(error) {
          pel_abort("learner", "`learner` failed in fold ", fold, ": ", conditionMessage(error))
        }
      )
      predictions[test] <- check_learned(result, length(test), family)
    })
    predictions
  }
}

# Each variable once, as a number or a factor; a matrix such as a spline basis gives several.
learner_variables <- function(sample, role) {
  labels <- role_variables(sample$models, c(role, "by"))
  x <- covariate_frame(sample$covariates[labels], length(sample$outcome$y))
  # Wrappers fit Y ~ . with weights = obsWeights, and would find a column of either name first.
  reserved <- c("Y", "obsWeights")
  stats::setNames(x, make.names(c(reserved, names(x)), unique = TRUE)[-seq_along(reserved)])
}

call_learner <- function(learner, y, x, train, test, family, weights, ids) {
  x[] <- lapply(x, with_training_levels, train)
  x <- x[vapply(x, nlevels, 1L) != 1L]
  # Without covariates or variation there is only the mean to learn, and many wrappers fail.
  if (!ncol(x) || all(y == y[1L])) {
    return(list(pred = rep(stats::weighted.mean(y, weights), length(test))))
  }
  learner(
    Y = y,
    X = x[train, , drop = FALSE],
    newX = x[test, , drop = FALSE],
    family = getExportedValue("stats", family)(),
    obsWeights = weights / mean(weights),
    id = ids
  )
}

# A model cannot predict for a level that it has not seen. Such rows get the commonest level.
with_training_levels <- function(column, train) {
  if (!is.factor(column)) return(column)
  counts <- tabulate(column[train], nlevels(column))
  if (all(counts > 0L)) return(column)
  column[counts[as.integer(column)] == 0L] <- levels(column)[which.max(counts)]
  droplevels(column)
}

check_learned <- function(result, rows, family) {
  values <- if (is.list(result)) result[["pred"]]
  if (!is.numeric(values) || length(values) != rows || !all(is.finite(values))) {
    pel_abort(
      "learner", "`learner` must return list(pred =) with a finite number for each of the ",
      count_of(rows, "row"), " of `newX`, not ", describe_value(values %||% result), "."
    )
  }
  if (family != "binomial") return(as.double(values))
  if (any(values < -0.1 | values > 1.1)) {
    pel_abort(
      "learner", "`learner` must predict probabilities for a binomial family, not log odds or ",
      "classes."
    )
  }
  pmin(pmax(as.double(values), 0), 1)
}

# Evaluates `code` with R's generator seeded, and leaves the generator as it was.
with_seed <- function(seed, code) {
  state <- get0(".Random.seed", globalenv(), inherits = FALSE)
  on.exit(if (is.null(state)) {
    rm(".Random.seed", envir = globalenv())
  } else {
    assign(".Random.seed", state, globalenv())
  })
  set.seed(seed %% .Machine$integer.max)
  code
}
