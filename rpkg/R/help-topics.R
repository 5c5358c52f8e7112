# Help pages for the topics of pelate() that have no file of their own.

#' Estimators, intervals and their assumptions
#'
#' What `method`, `estimand` and `inference` of [pelate()] choose. `vignette("methods", package = "pelate")` says when
#' to choose which.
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
#' # Estimands
#' In the overlap population of the ATO, a row counts 1 / sum(1 / p) over its chances p of each arm: of two arms,
#' p(1 - p). The ATC is for two arms only.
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
#' @name pelate-estimators
#' @examples
#' # Consistent if any one of four models is right
#' d <- pel_data(400, seed = 1)
#' pelate(list(y ~ x1 + x2, y ~ x1 + x3), list(treat ~ x1 + x2, treat ~ x1 + x3), d, method = "mr")
NULL

#' Formulas and data
#'
#' How [pelate()] reads its formulas and the columns that they name.
#'
#' # Formulas
#' Formulas work as in [lm()], with transformations, interactions and splines. A name is sought in `data`, and then
#' where it was written. Every model has an intercept. Terms that cannot be honoured, such as `offset()`, are refused. A
#' row with a missing value in any model is dropped from all of them, and spline knots come from the rows that are left.
#'
#' A `.` stands for every column except the outcome, the treatment, and columns given as `weights`, `cluster`,
#' `propensity` or `predictions`. Where one of those is computed from columns, a warning says what `.` did.
#'
#' # Columns
#' Space around text is ignored, and blank text is missing. Dates, durations and labelled numbers are used as numbers.
#' Text that looks like numbers or identifiers is refused unless it is wrapped in `factor()`. Redundant columns are
#' dropped with a message. Results do not depend on units, on contrasts, or on the order of rows and columns.
#'
#' # Your own scores and predictions
#' `propensity` and `predictions` have a row for each row of `data` and a column for each arm. Columns are matched to
#' the arms by name (`"0"`, `mu1`, `control`); without names they follow the levels, but of two the treated come first.
#' A vector of scores is the chance of being treated.
#'
#' They take the place of that model, whose covariates then serve for balance only, and are held fixed in inference.
#' Values that the data contradict, such as scores of the other arm or log odds, are refused or draw a warning.
#'
#' @name pelate-formulas
#' @examples
#' d <- pel_data(400, seed = 1)
#' pelate(y ~ . + I(x1^2), treat ~ x1 * x2 + x3, d)
NULL

#' Several arms and subgroups
#'
#' A *cell* is one arm in one subgroup of `by`, and a *term* sets a cell against its subgroup's `reference` arm. Two
#' arms without subgroups have one term. With more, [coef()] and its like grow by rows, and [pel_contrast()] and
#' [pel_test()] compare them. The limits are 20 arms and 400 cells.
#'
#' # Arms
#' Three or more arms have a multinomial logit as their propensity model. A level that looks like a slip, such as
#' `"n/a"` or one of under 10 rows, is refused unless the formula wraps the treatment in `factor()`.
#'
#' # Subgroups
#' Subgroups share the working models, in which `by` is a factor. Weights are normalised and calibrated in each cell.
#'
#' @name pelate-arms
#' @examples
#' d <- pel_data(400, seed = 1)
#' pel_contrast(pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d, by = ~ I(x1 > 0)), "groups")
NULL

#' What a fit holds
#'
#' [pelate()] returns a list of class `pelate`. It is plain R data, so it can be saved and read in any later session.
#'
#' # Elements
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
#' # Conditions
#' Errors have class `pelate_error` and warnings `pelate_warning`, with a subclass for the cause, such as
#' `pelate_error_separation`.
#'
#' @name pelate-fit
NULL
