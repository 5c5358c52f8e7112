#' Learned models
#'
#' Double robustness does not help when neither regression is right. `learner = "boosting"` replaces them by
#' gradient-boosted trees on the formulas' variables, which find curves and interactions by themselves. There is nothing
#' to tune, though [pel_control()] has the settings.
#'
#' The models are *cross-fitted*: the rows are dealt into `folds`, by arm and with clusters kept whole, and each row's
#' values come from trees that did not see it. Those values are then held fixed in inference. The folds and the trees
#' depend on `seed`, and not on the threads. One outcome model serves all arms, with the arm among its variables.
#'
#' The outcome's trees start from a regression on the curves, products and steps that are clear in the data. All trees
#' stop when their held-out loss does. Scores are kept above 0.01, or a tenth of a rare arm's share. [summary.pelate()]
#' reports each model's fit, and [pel_check()] sets a fit beside a boosted one.
#'
#' # Your own learner
#' `learner` may be a function as SuperLearner's wrappers are: `function(Y, X, newX, family, obsWeights, ...)`, which
#' returns `list(pred =)` with the mean of `Y` for each row of `newX`. `X` is a data frame with factors as factors and
#' names that suit a formula, and `id` has the clusters. pelate calls it in each fold for each arm's outcome, and
#' for the treatment; of three or more arms, for each against the rest. Its scores are bounded as above.
#'
#' `learner = list(treatment =, outcome =)` gives each model its own: `"glm"`, `"boosting"` or a function.
#'
#' @name pelate-learners
#' @examples
#' d <- pel_data(500, seed = 1)
#' summary(pelate(y ~ ., treat ~ ., d, learner = "boosting", seed = 1))
NULL

# A learner for each model: "glm", "boosting" or a function.
check_learner <- function(learner) {
  one <- function(value) if (is.function(value)) value else check_choice(value, "learner", c("glm", "boosting"))
  if (!is.list(learner)) return(list(treatment = one(learner), outcome = one(learner)))
  roles <- c("treatment", "outcome")
  if (!length(learner) || length(intersect(names(learner), roles)) != length(learner)) {
    refuse_argument("learner", "a list with the names `treatment` and `outcome`", names(learner))
  }
  lapply(stats::setNames(nm = roles), function(role) one(learner[[role]] %||% "glm"))
}

# The learners of the models that are fitted. One for a model that is supplied, or that the method lacks, is idle.
active_learners <- function(settings, supplied) {
  fitted <- c(
    treatment = !"propensity" %in% supplied, outcome = settings$traits$outcome_model && !"predictions" %in% supplied
  )
  asked <- Filter(function(learner) !identical(learner, "glm"), settings$learner)
  if (length(asked) && !any(fitted[names(asked)])) {
    pel_abort("unsupported", "`learner` has no model to fit: it is supplied, or the method has none. Leave it out.")
  }
  asked[fitted[names(asked)]]
}

# Each variable once, as a number or a factor; a matrix such as a spline basis gives several.
learner_variables <- function(sample, role) {
  covariate_frame(sample$covariates[role_variables(sample$models, role)], length(sample$y))
}

# Fits the learners that are R functions, and returns the sample with their values as `supplied` ones.
cross_fit <- function(sample, settings) {
  functions <- Filter(is.function, settings$learned)
  if (!length(functions)) return(sample)
  if (anyDuplicated(Filter(function(role) role %in% names(functions), model_roles(sample$models)))) {
    pel_abort("unsupported", "Several formulas for one model cannot be used with a `learner`. Give one.")
  }
  rows <- replace(sample, c("models", "supplied"), list(sample$models[model_roles(sample$models) == "dropout"], NULL))
  reply <- engine_call("folds", fit_request(rows, replace(settings, "learned", list(list()))))
  arms <- seq_along(sample$arms$labels)
  fit <- function(role, y, weights, family) {
    x <- learner_variables(sample, c(role, "by"))
    with_seed(settings$seed, predict_by_fold(functions[[role]], y, x, weights, family, reply$folds, sample))
  }
  if (!is.null(functions$treatment)) {
    scored <- if (length(arms) == 2L) 1L else arms
    chances <- lapply(scored, function(arm) {
      fit("treatment", as.double(sample$arm == arm), sample$weights %||% rep(1, length(sample$y)), "binomial")
    })
    if (length(arms) == 2L) chances <- c(chances, list(1 - chances[[1L]]))
    for (arm in scored) warn_if_told_apart(chances[[arm]], sample$arm == arm, sample$arms$labels[arm])
    sample$supplied$propensity <- list(columns = bound_scores(chances, sample$arm))
  }
  if (!is.null(functions$outcome)) {
    columns <- Map(function(y, weights) {
      lapply(arms, function(arm) fit("outcome", y, weights * (sample$arm == arm), settings$family))
    }, reply_columns(reply, "outcome"), reply_columns(reply, "weights"))
    sample$supplied$predictions <- list(columns = unlist(unname(columns), recursive = FALSE))
  }
  sample
}

predict_by_fold <- function(learner, y, x, weights, family, folds, sample) {
  names(x) <- make.names(names(x), unique = TRUE)
  predictions <- numeric(length(y))
  for (fold in sort(unique(folds))) {
    train <- which(folds != fold & weights > 0)
    test <- which(folds == fold)
    result <- withCallingHandlers(
      learner(
        Y = y[train], X = x[train, , drop = FALSE], newX = x[test, , drop = FALSE],
        family = getExportedValue("stats", family)(), obsWeights = weights[train] / mean(weights[train]),
        id = (sample$cluster %||% seq_along(y))[train]
      ),
      error = function(error) pel_abort("learner", "`learner` failed in fold ", fold, ": ", conditionMessage(error))
    )
    predictions[test] <- check_learned(result, length(test), family)
  }
  predictions
}

check_learned <- function(result, rows, family) {
  values <- if (is.list(result)) result[["pred"]]
  if (!is.numeric(values) || length(values) != rows || !all(is.finite(values))) {
    pel_abort(
      "learner", "`learner` must return list(pred =) with a finite number for each of the ", count_of(rows, "row"),
      " of `newX`, not ", describe_value(values %||% result), "."
    )
  }
  if (family == "binomial" && any(values < -0.1 | values > 1.1)) {
    pel_abort("learner", "`learner` must predict chances for a binomial family, not log odds or classes.")
  }
  if (family == "binomial") pmin(pmax(as.double(values), 0), 1) else as.double(values)
}

# A learner that shrinks stops well short of 0 and 1, so the ranks must show whether the arms have rows in common.
warn_if_told_apart <- function(chances, in_arm, label) {
  if (stats::quantile(chances[in_arm], 0.1) > stats::quantile(chances[!in_arm], 0.9)) {
    pel_warn(
      "overlap", "Poor overlap. `learner` tells the arm ", quoted(label), " from the rest with few errors. Remove ",
      "what gives the treatment away from its model; if that is a confounder, the arms can hardly be compared."
    )
  }
}

# As the engine bounds the scores of its own trees.
bound_scores <- function(chances, arm) {
  bounded <- Map(pmax, chances, pmin(0.01, tabulate(arm) / length(arm) / 10))
  lapply(bounded, `/`, Reduce(`+`, bounded))
}

# Evaluates `code` with R's generator seeded, and leaves the generator as it was.
with_seed <- function(seed, code) {
  state <- get0(".Random.seed", globalenv(), inherits = FALSE)
  on.exit(if (is.null(state)) rm(".Random.seed", envir = globalenv()) else assign(".Random.seed", state, globalenv()))
  set.seed(seed %% .Machine$integer.max)
  code
}

learned_table <- function(reply) {
  if (!length(reply$learned.model)) return(NULL)
  variables <- reply_columns(reply, "learned.variables")
  importance <- Map(stats::setNames, reply_columns(reply, "learned.importance"), variables)
  list2DF(list(
    model = reply$learned.model, trees = as.integer(reply$learned.trees), held_out_fit = reply$learned.fit,
    importance = importance
  ))
}

describe_learned <- function(learned) {
  if (is.null(learned)) return(NULL)
  top <- vapply(learned$importance, function(shares) {
    shares <- utils::head(shares, 5L)
    if (length(shares)) enumerate(paste0(names(shares), " (", round(100 * shares), "%)")) else "no variable"
  }, "")
  text <- paste0(
    learned$model, ": ", round(100 * learned$held_out_fit), "% of the held-out deviance explained, with ",
    count_of(learned$trees, "tree"), "; mostly by ", top
  )
  stats::setNames(text, c("Learned", character(length(text) - 1L)))
}
