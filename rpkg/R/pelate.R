#' Estimate a treatment effect
#'
#' Estimates the effect of a treatment on an outcome, adjusting for covariates, with a confidence interval. The
#' default is the model-calibrated pseudo-empirical likelihood estimator of Huang, Wu and Zeng, with a likelihood-ratio
#' interval scaled by the jackknife.
#'
#' # Terms and assumptions
#' The *arms* are the values of the treatment, such as treated and control. A row's *propensity score* is its
#' probability of treatment given its covariates. An *outcome model* predicts the outcome from the covariates, and is
#' fitted in each arm apart.
#' *Pseudo-empirical likelihood* finds the weights closest to the inverse-probability weights that meet given
#' constraints; *calibration* is the constraint that an arm's weighted mean of a column equals the target population's.
#' An estimator is *doubly robust* if it is consistent when either the propensity or the outcome model is right, and
#' *multiply robust* if it is when any one of several models is.
#'
#' The estimate is a causal effect only if the covariates include every common cause of treatment and outcome, and none
#' of them is affected by treatment; no data can check this. Every kind of row must also have a fair chance of being in
#' either arm (*overlap*). Where scores come near 0 or 1, a few rows carry the estimate, intervals tend to be too short,
#' and pelate warns. Rows must be independent, or else their clusters.
#'
#' # Several arms and subgroups
#' A *cell* is one arm in one subgroup of `by`, and a *term* sets a cell against its subgroup's `reference` arm. Two
#' arms without subgroups have one term. With more, [coef()] and its like grow by rows, and [pel_contrast()] and
#' [pel_test()] compare them. Three or more arms have a multinomial logit as their propensity model. Subgroups share the
#' working models, in which `by` is a factor; weights are normalised and calibrated in each cell. The limits are 20 arms
#' and 400 cells.
#'
#' # Methods
#' | `method` | Estimator | Consistent if | Interval |
#' |---|---|---|---|
#' | `"mcp"` | Pseudo-empirical likelihood, calibrated on the predictions | either model is right | likelihood ratio |
#' | `"mr"` | Equal weights, calibrated on every model's fit; ATE only | any one model is right | likelihood ratio |
#' | `"pel"` | Pseudo-empirical likelihood, uncalibrated | the propensity model is right | likelihood ratio |
#' | `"ipw1"`, `"ipw2"` | Inverse probability weighting; raw or normalised | the propensity model is right | Wald |
#' | `"aipw1"`, `"aipw2"` | The same, augmented by the outcome model | either model is right | Wald |
#'
#' A *Wald* interval is the estimate plus or minus a multiple of its standard error. A *likelihood-ratio* interval holds
#' the effects that the weights can reach without moving too far, so it follows the skew and the range of the data.
#'
#' # Inference
#' * `"jackknife"` refits all models without each row or cluster in turn. It needs no seed. With G clusters it
#'   uses t with G - 1 degrees of freedom. See [pel_control()] for large samples, and for the interval's shape.
#' * `"sandwich"` uses the large-sample variance of all estimating equations together. It is the quickest, and tends to
#'   be too short in small samples.
#' * `"bootstrap"` refits all models on `B` resamples of the rows or clusters.
#' * `"plugin"` uses the paper's formulas, which need the propensity model to be right. It exists only for `"mcp"` with
#'   the ATE, a difference, the logit link, two arms, one model of each kind, and no subgroups, weights or clusters.
#'
#' # Formulas and data
#' Formulas work as in [lm()], with transformations, interactions and splines. A name is sought in `data`, and then
#' where it was written. Every model has an intercept. Terms that cannot be honoured, such as `offset()`, are refused. A
#' row with a missing value in any model is dropped from all of them, and spline knots come from the rows that are left.
#'
#' A `.` stands for every column except the outcome, the treatment, and columns given as `weights`, `cluster`,
#' `propensity` or `predictions`. Where one of those is computed from columns, a warning says what `.` did.
#'
#' Space around text is ignored, and blank text is missing. Dates, durations and labelled numbers are used as numbers.
#' Text that looks like numbers or identifiers is refused unless it is wrapped in `factor()`. Redundant columns are
#' dropped with a message. Results do not depend on units, on contrasts, or on the order of rows and columns.
#'
#' @param outcome A formula for the outcome model, such as `y ~ age + sex`, or its text. For `"mcp"` and `"mr"` it may
#'   be a list of formulas with one left-hand side. With `family = binomial` the outcome may be logical or have two
#'   levels.
#' @param treatment A formula for the propensity model, such as `treat ~ age + sex`, or for `"mr"` a list of them. The
#'   treatment has two values of any type, or more as a factor or text. A level that looks like a slip, such as `"n/a"`
#'   or one of under 10 rows, is refused unless the formula wraps the treatment in `factor()`.
#' @param data A data frame, or a [survey design][pelate-surveys]. Variables that are not in it come from the formula's
#'   environment.
#' @param method The estimator; see *Methods*.
#' @param inference How the standard error and the interval are made; see *Inference*.
#' @param family The outcome model: `gaussian`, `binomial` or `poisson` with its default link, given as in [glm()].
#' @param link The propensity model: `"logit"`, or for two arms `"probit"`.
#' @param estimand Whose effect to average: everyone's (`"ATE"`), that of the treated (`"ATT"`), that of the controls
#'   (`"ATC"`), or that of the overlap population (`"ATO"`), in which a row counts 1 / sum(1 / p) over its
#'   chances p of each arm: of two arms, p(1 - p). The ATC is for two arms only.
#' @param effect How two means are compared: `"difference"`, `"ratio"` or `"odds_ratio"`.
#' @param treated The value of the treatment that means treated. By default that is 1, `TRUE`, or a word such as "yes"
#'   or "treated" in any letter case; otherwise the second level, with a message. With three or more arms it names
#'   the target of the ATT.
#' @param calibrate A one-sided formula of columns to balance exactly, for `"mcp"`, `"pel"` and `"mr"`.
#' @param weights Sampling weights: a column of `data` or a vector. Their scale does not matter. For counts of
#'   identical rows use `frequency`; as weights they would give far too wide an interval.
#' @param cluster Groups of dependent rows, as in `~ site`, or a vector.
#' @param trim The lowest and highest propensity score to keep. Other rows are dropped and the models refitted, which
#'   changes the population that the estimate describes. With three or more arms, every arm's chance must be in range.
#' @param propensity,predictions Your own scores or predicted outcomes, with a row for each row of `data` and a column
#'   for each arm. Columns are matched to the arms by name (`"0"`, `mu1`, `control`); without names they follow
#'   the levels, but of two the treated come first.
#'   A vector of scores is the chance of being treated. They take the place of that model, whose covariates then
#'   serve for balance only, and are held fixed in inference. Values that the data contradict, such as scores of the
#'   other arm or log odds, are refused or draw a warning.
#' @param subset The rows to use: a condition, row numbers or row names.
#' @param na.action `na.omit`, `na.exclude` (which pads [weights()] with `NA`) or `na.fail`.
#' @param level The confidence level.
#' @param B The number of bootstrap replicates.
#' @param seed A whole number that fixes the bootstrap and the `learner`, and leaves R's random numbers untouched. By
#'   default one is drawn from R's generator, so [set.seed()] works.
#' @param resamples Your own bootstrap samples: a matrix of row numbers with one column for each replicate. They number
#'   the rows that are left after `subset` and missing values.
#' @param threads The number of threads; by default all processors. Results do not depend on it.
#' @param backend `"future"` spreads the bootstrap over the current future plan; see [pelate-future].
#' @param progress Whether a long job shows a progress bar. Ctrl-C stops a job either way.
#' @param control Numerical settings from [pel_control()].
#' @param ... Must be empty. A misspelt argument is an error.
#' @param reference The arm that the others are compared with. With three or more, by default the first level.
#' @param by Subgroups, as in `~ sex`, for an effect in each. Several variables give each combination.
#' @param learner `"boosting"` replaces the regressions by boosted trees. It may also be a function, or a list with one
#'   for each model; see [pelate-learners].
#' @param folds The number of folds in which a `learner` is cross-fitted.
#' @param dropout Why outcomes are missing or censored, as in `~ age + sex`. It keeps the rows whose outcome is missing;
#'   see [pelate-times].
#' @param frequency How many identical rows each row stands for: a column of `data` or a vector.
#' @param horizon,measure For an outcome `Surv(time, status)`: the times at which the arms are compared, and whether by
#'   `"risk"`, `"survival"` or restricted mean time (`"rmst"`).
#'
#' @return A list of class `pelate`. It is plain R data, so it can be saved and read in any later session.
#' * `estimate`, `std_error`, `interval`: the effect, on the log scale for ratios; `means`: see [pel_means()].
#' * `method`, `inference`, `family`, `link`, `estimand`, `effect`, `level`, `trim`, `seed`, `control`, `call`, and
#'   `formulas` with `.` written out: the settings. `labels` has the names of the outcome, the treatment and its levels.
#' * For each row used, which leaves out missing, trimmed and zero-weight rows: `y`, `treat` (0 or 1), `covs` (the
#'   covariates), `weights` (final), `distance` (the propensity score), `predictions`, `sampling_weights`, `influence`
#'   (the change in the estimate per unit of the row's log weight), `rows` (positions in `data`) and `row_names`.
#' * With several terms, `interval` and `influence` are matrices with a row or a column for each. With three or more
#'   arms, `treat` is a factor and `distance` has a column for each arm. `cell` is each row's row in [pel_means()].
#' * `diagnostics`: see [summary.pelate()]; `replicates`: see [pel_replicates()].
#' * `format_version`. The other elements are internal.
#'
#' Errors have class `pelate_error` and warnings `pelate_warning`, with a subclass for the cause, such as
#' `pelate_error_separation`.
#' @references Huang, Wu and Zeng, *Pseudo-Empirical Likelihood Methods for Causal Inference*.
#' @seealso [pelate-methods], [pel_test()], [pel_balance()], [plot.pelate()], [pel_compare()]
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
#'
#' # The effect in two subgroups, and their difference
#' pel_contrast(pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d, by = ~ I(x1 > 0)), "groups")
#'
#' # Consistent if any one of four models is right
#' pelate(list(y ~ x1 + x2, y ~ x1 + x3), list(treat ~ x1 + x2, treat ~ x1 + x3), d, method = "mr")
#' @export
pelate <- function(outcome, treatment, data = NULL, method = "mcp", inference = "jackknife", family = gaussian(),
                   link = "logit", estimand = "ATE", effect = "difference", treated = NULL, calibrate = NULL,
                   weights = NULL, cluster = NULL, trim = NULL, propensity = NULL, predictions = NULL, subset = NULL,
                   na.action = getOption("na.action", "na.omit"), level = 0.95, B = 1000, # nolint: object_name_linter.
                   seed = NULL, resamples = NULL, threads = NULL, backend = "threads", progress = interactive(),
                   control = pel_control(), ..., reference = NULL, by = NULL, learner = "glm", folds = 5,
                   dropout = NULL, horizon = NULL, measure = "risk", frequency = NULL) {
  check_no_dots(substitute(list(...)), "pelate()", names(formals(pelate)))
  caller <- parent.frame()
  formulas <- list(
    outcome = if (!missing(outcome)) formula_argument(rlang::enquo0(outcome), outcome, caller),
    treatment = if (!missing(treatment)) formula_argument(rlang::enquo0(treatment), treatment, caller),
    calibrate = formula_argument(rlang::enquo0(calibrate), calibrate, caller),
    by = by_formula(rlang::enquo0(by), by, caller),
    dropout = formula_argument(rlang::enquo0(dropout), dropout, caller)
  )
  formulas <- Map(formula_list, formulas, names(formulas))
  force(data) # so that a fit nested in this argument keeps its notices to itself
  given <- list(
    method = method, inference = inference, family = family, link = link, estimand = estimand, effect = effect,
    treated = treated, trim = trim, na.action = na_action_name(na.action), level = level, B = if (!missing(B)) B,
    seed = seed, resamples = resamples, threads = threads, backend = backend, progress = progress, control = control,
    reference = reference, learner = learner, folds = if (!missing(folds)) folds, horizon = horizon,
    measure = if (!missing(measure)) measure
  )
  written <- list(
    subset = as_written_in(substitute(subset), rlang::enquo0(subset)),
    weights = as_written_in(substitute(weights), rlang::enquo0(weights)),
    cluster = as_written_in(substitute(cluster), rlang::enquo0(cluster)),
    propensity = as_written_in(substitute(propensity), rlang::enquo0(propensity)),
    predictions = as_written_in(substitute(predictions), rlang::enquo0(predictions)),
    frequency = as_written_in(substitute(frequency), rlang::enquo0(frequency))
  )
  fit <- keep_notices(run_analysis(formulas, data, given, written))
  fit$call <- plain_call(as_written(match.call(), environment()))
  fit
}

run_analysis <- function(formulas, data, given, written) {
  settings <- fit_settings(given)
  data <- plain_design(data)
  formula_env <- environment(formulas$outcome[[1L]])
  arguments <- Map(evaluate_argument, names(written), written, list(data_columns(data)), list(formula_env))
  sample <- prepare_sample(formulas, data, with_design(arguments, attr(data, "sampling", TRUE)), settings)
  settings$family <- times_family(sample$times, settings$family)
  settings$threads <- resolve_threads(settings$threads)
  settings$learned <- active_learners(settings, names(sample$supplied))
  request <- fit_request(cross_fit(sample, settings), settings)
  if (settings$backend == "future") request <- c(request, future_replicates(request, settings$progress))
  reply <- engine_call("fit", request, settings$progress, sample$row_names)
  raise_notices(reply, sample$row_names)
  fit <- new_fit(sample, settings, reply)
  given[c("family", "resamples")] <- list(settings$family, NULL)
  if (length(settings$learned)) given$seed <- settings$seed
  given$learner <- rapply(settings$learner, detach_function, "function", how = "replace")
  fit$inputs <- remember_inputs(sample, data, arguments, given)
  fit
}
