#' Estimate a treatment effect
#'
#' @description Estimates the effect of a treatment that was not assigned at random, adjusting for
#'   the covariates that you name, with a confidence interval. Most analyses need only the two
#'   formulas and the data. `vignette("getting-started", package = "pelate")` walks through one, and
#'   `vignette("glossary", package = "pelate")` leads from the names that you know to the arguments
#'   here.
#'
#' The default is the model-calibrated pseudo-empirical likelihood estimator of Huang, Wu and Zeng
#' (2024). It is *doubly robust*: in large samples it is right if either of the two models is. The
#' estimate is a causal effect only if the covariates hold every common cause of treatment and
#' outcome (exchangeability), and every kind of person could have been in each arm (positivity).
#'
#' | To | Use | More in |
#' |---|---|---|
#' | State the models | `outcome`, `treatment`, `data`, `family`, `link` | [pelate-formulas] |
#' | Ask the question | `estimand`, `effect`, `treated`, `trim` | [pelate-estimators] |
#' | Choose the analysis | `method`, `inference`, `level`, `calibrate` | [pelate-estimators] |
#' | Compare medians or rates | `measure`, `probs`, `offset()` | [pelate-summaries] |
#' | Draw the effect over age, or a dose | `curve` | [pelate-curves] |
#' | Carry the effect elsewhere | `target`, `selection` | [pelate-target] |
#' | Compare arms or subgroups | `reference`, `by` | [pelate-arms] |
#' | Allow for loss to follow-up | `dropout`, `horizon`, `measure` | [pelate-times] |
#' | Describe the sample | `weights`, `cluster`, `frequency`, `subset` | [pelate-surveys] |
#' | Use machine learning | `learner`, `folds`, `repeats`, `check` | [pelate-learners] |
#' | Bring your own models | `propensity`, `predictions` | [pelate-formulas] |
#' | Run a bootstrap | `B`, `seed`, `resamples`, `threads`, `backend` | [pelate-future] |
#'
#' @param outcome A formula for the *outcome model*, such as `y ~ age + sex`, or its text. It is
#'   fitted in each arm separately, so it does not name the treatment. For `"mcp"` and `"mr"` it may
#'   be a list of formulas with one left-hand side. With `family = binomial` the outcome may be
#'   logical or have two levels.
#' @param treatment A formula for the *propensity model*, which gives each row's probability of
#'   treatment, such as `treat ~ age + sex`; for `"mr"`, a list of them. The treatment's values are
#'   called *arms*. It may have two of any type, or [more][pelate-arms] as a factor or text.
#'   With `curve` it may be a number, which is a [dose][pelate-curves].
#' @param data A data frame, or a [survey design][pelate-surveys]. Variables that are not in it come
#'   from the formula's environment.
#' @param method The [estimator][pelate-estimators].
#' * `"mcp"`, the default, is doubly robust, with a likelihood-ratio interval.
#' * `"mr"` is multiply robust: it takes lists of models, and needs any one to be right.
#' * `"ipw2"` is the usual inverse probability of treatment weighting (IPTW), or Hájek estimator.
#' * `"ipw1"` is IPTW with weights that are not scaled to sum to 1 (Horvitz-Thompson).
#' * `"pel"` has the estimate of `"ipw2"`, with a likelihood-ratio interval.
#' * `"aipw1"` and `"aipw2"` are the doubly robust, augmented forms of those two (AIPW).
#' @param inference How the uncertainty is measured. It never changes the estimate.
#' * `"jackknife"`, the default, refits without each row. It holds its level best in small samples.
#' * `"sandwich"` is the large-sample formula that most other software uses, and is the quickest.
#' * `"bootstrap"` refits on `B` random resamples, and makes a good second opinion.
#' * `"plugin"` is the paper's formula, for reproducing its results.
#' @param family The kind of outcome model, given as in [glm()]: `gaussian` (linear) for a
#'   measurement, `binomial` (logistic) for yes or no, or `poisson` for a count. [Several
#'   outcomes][pelate-outcomes] may have a list with one for each.
#' @param link The kind of propensity model: `"logit"` for logistic regression, or for two arms
#'   `"probit"`. They rarely differ much; choose the probit to match an analysis that used one.
#' @param estimand Whose effects are averaged.
#' * `"ATE"`: everyone's. What if all were treated, against none?
#' * `"ATT"`: those of the treated. What did the treatment do for those who had it?
#' * `"ATC"`: those of the controls. What would it do for those who did not?
#' * `"ATO"`: those of people who could well be in either arm. It needs the least overlap.
#' @param effect How the arms' means or risks are compared: by their `"difference"`, their
#'   `"ratio"`, or for risks their `"odds_ratio"`.
#' @param treated The value of the treatment that means treated. By default that is 1, `TRUE`, or a
#'   word such as "yes" or "treated" in any letter case; otherwise the second level, with a message.
#'   With three or more arms it names the target of the ATT.
#' @param calibrate A one-sided formula of columns to balance exactly, for `"mcp"`, `"pel"` and
#'   `"mr"`.
#' @param weights Sampling weights: a column of `data` or a vector. Their scale does not matter. For
#'   counts of identical rows use `frequency`; as weights they would give far too wide an interval.
#' @param cluster Groups of dependent rows, as in `~ site`, or a vector.
#' @param trim The lowest and highest propensity score to keep. Other rows are dropped and the
#'   models refitted, which changes the population that the estimate describes. With three or more
#'   arms, the probability of every arm must be in range.
#' @param propensity,predictions [Your own][pelate-formulas] scores or predicted outcomes, in place
#'   of that model.
#' @param subset The rows to use: a condition, row numbers or row names.
#' @param na.action `na.omit`, `na.exclude` (which pads [weights()] with `NA`) or `na.fail`. With
#'   a `learner`, `na.pass` keeps the rows that lack only covariates.
#' @param level The confidence level.
#' @param B The number of bootstrap replicates.
#' @param seed A whole number that fixes the bootstrap and the `learner`, and leaves R's random
#'   numbers untouched. By default one is drawn from R's generator, so [set.seed()] works.
#' @param resamples Your own bootstrap samples: a matrix of row numbers with one column for each
#'   replicate. They number the rows that are left after `subset` and missing values.
#' @param threads The number of threads; by default all processors. Results do not depend on it.
#' @param backend `"future"` spreads the bootstrap over the current future plan; see
#'   [pelate-future].
#' @param progress Whether a long job shows a progress bar. Ctrl-C stops a job either way.
#' @param control Numerical settings from [pel_control()].
#' @param ... Must be empty. A misspelt argument is an error.
#' @param reference The arm that the others are compared with. With three or more, by default the
#'   first level; for a dose, by default a round one near its median.
#' @param by Subgroups, as in `~ sex`, for an effect in each. Several variables give each
#'   combination. Like `calibrate` and `dropout`, it may also be bare columns or their names.
#' @param learner `"boosting"` replaces the regressions by boosted trees. It may also be a function,
#'   or a list with one for each model; see [pelate-learners].
#' @param folds The number of folds in which a `learner` is cross-fitted, or each row's fold as a
#'   column of `data` or a vector.
#' @param repeats The number of splits into folds. The estimate is the median over the splits, and
#'   its variance includes their spread.
#' @param check Whether the regressions are compared with boosted trees, with a warning if the two
#'   estimates differ; see [pel_check()]. `"auto"` does so under the jackknife and the bootstrap.
#' @param dropout Why outcomes are missing or censored, as in `~ age + sex`. It keeps the rows whose
#'   outcome is missing; see [pelate-times].
#' @param frequency How many identical rows each row stands for: a column of `data` or a vector.
#' @param design Another name for `data`, which the survey package uses when it runs a call on
#'   each of several imputed designs.
#' @param horizon For an outcome `Surv(time, status)`: the times at which the arms are compared.
#'   Without it, pelate estimates [whole curves][pelate-times].
#' @param measure What is compared in place of a mean. For times it is the `"risk"` of the event,
#'   `"survival"`, the restricted mean time (`"rmst"`), or the `"hazard"`, for a hazard ratio. For
#'   times and numbers alike it may be a `"quantile"`; see [pelate-summaries].
#' @param target [Another population][pelate-target] to carry the effect to: a data frame or a
#'   survey design of its covariates; its means, as in `c(age = 60, male = 0.4)`; or a table from
#'   [pel_published()].
#' @param selection Why rows are in the study and not in the `target`, as in `~ age + sex`. By
#'   default, the terms of the outcome's formula.
#' @param curve A one-sided formula, for [an effect as a curve][pelate-curves]: of covariates, as in
#'   `~ splines::ns(age, 3)`, or of a treatment that is a dose, as in `~ dose + I(dose^2)`.
#' @param probs The probabilities of the quantiles. The default gives the median.
#'
#' @return A list of class `pelate`. See [pelate-fit] for its elements and [pelate-methods] for what
#'   reads it.
#' @references Huang, Wu and Zeng (2024). Pseudo-empirical likelihood methods for causal inference.
#'   arXiv preprint.
#' @seealso [summary.pelate()], [pel_balance()] and [plot.pelate()] to check a fit; [pel_report()]
#'   and [pel_subgroups()] to publish it.
#' @examples
#' d <- pel_data(400, t = 0.5, rho = 0.5, seed = 1)
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d)
#' fit
#'
#' # The effect on the treated, with a bootstrap interval
#' pelate(y ~ ., treat ~ ., d, estimand = "ATT", inference = "bootstrap", B = 199, seed = 1)
#'
#' # A risk ratio
#' pelate(I(y > 5) ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d, family = binomial, effect = "ratio")
#' @export
pelate <- function(outcome, treatment, data = NULL, method = "mcp", inference = "jackknife",
                   family = gaussian(), link = "logit", estimand = "ATE", effect = "difference",
                   treated = NULL, calibrate = NULL, weights = NULL, cluster = NULL, trim = NULL,
                   propensity = NULL, predictions = NULL, subset = NULL,
                   na.action = getOption("na.action", "na.omit"), # nolint: object_name_linter.
                   level = 0.95, B = 1000, # nolint: object_name_linter.
                   seed = NULL, resamples = NULL, threads = NULL, backend = "threads",
                   progress = interactive(), control = pel_control(), ..., reference = NULL,
                   by = NULL, learner = "glm", folds = 5, dropout = NULL, horizon = NULL,
                   measure = "risk", frequency = NULL, design = NULL, check = "auto",
                   repeats = 1, probs = 0.5, target = NULL, selection = NULL, curve = NULL) {
  check_no_dots(substitute(list(...)), "pelate()", names(argument_table))
  engine_info() # so that a new JVM warms up while the arguments are read
  call <- match.call()
  written <- capture_formals(call, environment(), parent.frame())
  analyse(read_arguments(written, call[[1L]], parent.frame()))
}

# The stages of one analysis. pelate(), update() and pel_compare() differ only in how they come by
# the `arguments`.
analyse <- function(arguments) {
  force(arguments) # so that the fit keeps only its own notices
  keep_notices({
    settings <- read_settings(arguments$settings)
    variables <- read_variables(arguments, settings$target)
    sample <- prepare_sample(variables, arguments, settings)
    stacked <- with_target_rows(sample)
    settings <- settings_for_design(settings, stacked$sampling$design)
    learning <- learn(stacked, settings)
    reply <- run_fit(fit_request(stacked, settings, learning), stacked, settings)
    inputs <- remember_inputs(arguments, variables, sample, settings)
    new_fit(arguments$call, inputs, sample, settings, learning, reply)
  })
}

run_fit <- function(request, sample, settings) {
  row_names <- sample$rows$names
  request <- with_design_covariance(request, sample, settings)
  replicates <- if (settings$backend == "future") future_replicates(request, settings$progress)
  reply <- engine_call("fit", c(request, replicates), settings$progress, row_names)
  raise_notices(reply, row_names)
  reply
}
