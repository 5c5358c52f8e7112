# Help pages for the topics of pelate() that have no file of their own.

#' Estimators, intervals and their assumptions
#'
#' What `method`, `estimand` and `inference` of [pelate()] choose.
#' `vignette("methods", package = "pelate")` says when to choose which.
#'
#' # Terms and assumptions
#' The *arms* are the values of the treatment, such as treated and control. A row's *propensity
#' score* is its probability of treatment given its covariates. An *outcome model* predicts the
#' outcome from the covariates, and is fitted in each arm apart. *Pseudo-empirical likelihood* finds
#' the weights closest to the inverse-probability weights that meet given constraints; *calibration*
#' is the constraint that an arm's weighted mean of a column equals the target population's. An
#' estimator is *doubly robust* if it is consistent when either the propensity or the outcome model
#' is right, and *multiply robust* if it is when any one of several models is.
#'
#' The estimate is a causal effect only if the covariates include every common cause of treatment
#' and outcome, and none of them is affected by treatment; no data can check this. Every kind of row
#' must also have a fair chance of being in either arm (*overlap*). Where scores come near 0 or 1, a
#' few rows carry the estimate, intervals tend to be too short, and pelate warns. Rows must be
#' independent, or else their clusters.
#'
#' # Methods
#' | `method` | Estimator | Needs a right model of | Interval |
#' |---|---|---|---|
#' | `"mcp"` | Pseudo-empirical likelihood, calibrated on predictions | either | likelihood ratio |
#' | `"mr"` | Equal weights, calibrated on every model; ATE only | any one | likelihood ratio |
#' | `"pel"` | Pseudo-empirical likelihood, uncalibrated | treatment | likelihood ratio |
#' | `"ipw1"`, `"ipw2"` | Inverse probability weighting; raw or normalised | treatment | Wald |
#' | `"aipw1"`, `"aipw2"` | The same, augmented by the outcome model | either | Wald |
#'
#' A *Wald* interval is the estimate plus or minus a multiple of its standard error. A
#' *likelihood-ratio* interval holds the effects that the weights can reach without moving too far,
#' so it follows the skew and the range of the data.
#'
#' # Estimands
#' In the overlap population of the ATO, a row counts 1 / sum(1 / p) over its chances p of each arm:
#' of two arms, p(1 - p). The ATC is for two arms only.
#'
#' # Inference
#' * `"jackknife"` refits all models without each row or cluster in turn. It needs no seed. With G
#'   clusters it uses t with G - 1 degrees of freedom. See [pel_control()] for large samples, and
#'   for the interval's shape.
#' * `"sandwich"` uses the large-sample variance of all estimating equations together. It is the
#'   quickest, and tends to be too short in small samples.
#' * `"bootstrap"` refits all models on `B` resamples of the rows or clusters.
#' * `"plugin"` uses the paper's formulas, which need the propensity model to be right. It exists
#'   only for `"mcp"` with the ATE, a difference, the logit link, two arms, one model of each kind,
#'   and no subgroups, weights or clusters.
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
#' Formulas work as in [lm()], with transformations, interactions and splines. A name is sought in
#' `data`, and then where it was written. Every model has an intercept. Terms that cannot be
#' honoured, such as `offset()`, are refused. A row with a missing value in any model is dropped
#' from all of them, and spline knots come from the rows that are left.
#'
#' A `.` stands for every column except the outcome, the treatment, the columns of a survey design,
#' and those given as `weights`, `cluster`, `frequency`, `propensity` or `predictions`. Where one of
#' those is computed from several columns, as in `Surv(exit - entry, dead)`, a warning says what `.`
#' did.
#'
#' The arguments that name columns may be written in several ways, which mean the same in
#' [pelate()], [update.pelate()] and [pel_compare()]: `by = ~ sex`, `by = sex` and `by = "sex"` are
#' one analysis, and likewise for `calibrate`, `dropout`, `weights`, `cluster` and `frequency`.
#'
#' # Columns
#' Dates, durations and labelled numbers are used as numbers. Text that looks like numbers or
#' identifiers is refused unless it is wrapped in `factor()`. A covariate that is a copy of the
#' outcome, in other units or under other labels, is refused. Redundant columns are dropped with a
#' message. Results do not depend on units, on contrasts, or on the order of rows and columns,
#' except through the random draws of a bootstrap or a learner.
#'
#' # Categories
#' The treatment, a binary outcome, a status, the subgroups and the covariates all have their
#' categories read in the same way.
#'
#' * Space around text is ignored, and blank text is a missing value.
#' * Spellings that differ only in letter case, spacing or a final full stop are one category. A
#'   warning says so, unless the word is a familiar one such as "yes", "placebo" or "alive". To keep
#'   codes such as "a" and "A" apart, wrap the column in `factor()` in the formula.
#' * The value labels of SPSS and Stata files say what a code means, so "Yes" is the treatment or
#'   the event whichever number it has.
#' * With `frequency`, a category's size is its number of people, not of rows.
#'
#' If the data have a column such as `id` or `patient_id` that repeats, and no `cluster` is given,
#' pelate warns that the rows are not independent.
#'
#' # Your own scores and predictions
#' `propensity` and `predictions` have a row for each row of `data` and a column for each arm.
#' Columns are matched to the arms by name (`"0"`, `mu1`, `control`); without names they follow the
#' levels, but of two the treated come first. A vector of scores is the chance of being treated.
#'
#' They take the place of that model, whose covariates then serve for balance only, and are held
#' fixed in inference. Values that the data contradict, such as scores of the other arm or log odds,
#' are refused or draw a warning.
#'
#' @name pelate-formulas
#' @examples
#' d <- pel_data(400, seed = 1)
#' pelate(y ~ . + I(x1^2), treat ~ x1 * x2 + x3, d)
NULL

#' Several arms and subgroups
#'
#' A *cell* is one arm in one subgroup of `by`, and a *term* sets a cell against its subgroup's
#' `reference` arm. Two arms without subgroups have one term. With more, [coef()] and its like grow
#' by rows, and [pel_contrast()] and [pel_test()] compare them. The limits are 20 arms and 400
#' cells.
#'
#' # Arms
#' Three or more arms have a multinomial logit as their propensity model. A level that looks like a
#' slip, such as `"n/a"` or one of under 10 rows, is refused unless the formula wraps the treatment
#' in `factor()`.
#'
#' # Subgroups
#' Subgroups share the working models, in which `by` is a factor. Weights are normalised and
#' calibrated in each cell.
#'
#' @name pelate-arms
#' @examples
#' d <- pel_data(400, seed = 1)
#' pel_contrast(pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d, by = ~ I(x1 > 0)), "groups")
NULL

#' What a fit holds
#'
#' [pelate()] returns a list of class `pelate`. It is plain R data, so it can be saved and read in
#' any later session.
#'
#' # Elements
#' * `estimate`, `std_error`, `interval`: the effect, on the log scale for ratios; `means`: see
#'   [pel_means()].
#' * `method`, `inference`, `family`, `link`, `estimand`, `effect`, `level`, `trim`, `seed`,
#'   `control`, `call`, and `formulas` with `.` written out: the settings. `labels` has the names of
#'   the outcome, the treatment and its levels.
#' * For each row used, which leaves out missing, trimmed and zero-weight rows: `y`, `treat` (0 or
#'   1), `covs` (the covariates), `weights` (final), `distance` (the propensity score),
#'   `predictions`, `sampling_weights`, `influence` (the change in the estimate per unit of the
#'   row's log weight), `rows` (positions in `data`) and `row_names`.
#' * With several terms, `interval` and `influence` are matrices with a row or a column for each.
#'   With three or more arms, `treat` is a factor and `distance` has a column for each arm. `cell`
#'   is each row's row in [pel_means()].
#' * `diagnostics`: see [summary.pelate()]; `replicates`: see [pel_replicates()].
#' * `format_version`. The other elements are internal.
#'
#' # Conditions
#' Errors have class `pelate_error` and warnings `pelate_warning`, with a subclass for the cause,
#' such as `pelate_error_separation`.
#'
#' @name pelate-fit
NULL

#' Survey designs and counted rows
#'
#' # Designs
#' `data` may be any design of the survey or srvyr package that is held in memory. Its weights,
#' strata, primary sampling units (PSUs) and finite population corrections are used. A domain,
#' whether from `subset()` of the design, the `subset` argument or missing values, keeps the PSUs in
#' which it has no rows. Intervals use t with the design's degrees of freedom, and `.` in a formula
#' leaves out the design's own columns.
#'
#' | `inference` | Strata and PSUs | Replicate weights |
#' |---|---|---|
#' | `"jackknife"` | Refits without each PSU, within its stratum | Refits under each replicate |
#' | `"sandwich"` | The design's formula on the influence values | The influence values' spread |
#' | `"bootstrap"` | Rao and Wu's rescaled bootstrap | Not available |
#'
#' Refitting cannot represent some designs: later stages with a finite population correction;
#' post-stratified, raked or calibrated weights; sampling with probability proportional to size; two
#' phases; negative replicate weights; and lonely PSUs under the option `survey.lonely.psu =
#' "adjust"` or `"average"`. For those the survey package applies its own variance formula to the
#' estimate's influence values, which is called *linearisation*. The fit's inference is then
#' `"sandwich"` whatever was asked for, and a message says so. Negative sampling weights, and
#' designs whose data are in a database, are refused.
#'
#' For a list of imputed designs, write `mitools::MIcombine(with(designs, pelate(y ~ x, treat ~
#' x)))`.
#'
#' # Counts
#' `frequency` says how many identical rows each row stands for. Results are those of the rows so
#' repeated, but time and memory follow the distinct rows. A row's weight and influence are the sums
#' over its copies.
#'
#' The exception is a term that places knots or cuts at quantiles, such as `ns(age, 3)`: it sees
#' each row once, and a warning says so.
#'
#' @name pelate-surveys
#' @examples
#' admissions <- as.data.frame(UCBAdmissions)
#' pelate(Admit == "Admitted" ~ Dept, Gender ~ Dept, admissions, frequency = Freq)
NULL

#' Missing outcomes and times to an event
#'
#' Both are handled by a model for the chance that a row's outcome is seen. The rows that are seen
#' are weighted by its inverse, and the others stay in the propensity model and the target
#' population. Every inference counts its estimation.
#'
#' # Missing outcomes
#' `dropout = ~ age + sex` fits one logit on the arm and those terms, which may interact with the
#' treatment. It assumes that, given them, being missing says nothing of the outcome. `"mcp"` is
#' then consistent if the outcome model is right, or if both other models are. Rows with a missing
#' covariate are still dropped.
#'
#' # Times to an event
#' The outcome is [survival::Surv()] of right-censored times, and `horizon` says when the arms are
#' compared. A status that is a factor has censoring as its first level, the event as its second,
#' and competing events after that.
#'
#' Wherever the `Surv()` was made, pelate checks that its status says what its order implies. If a
#' level such as "alive" comes after the first, if the first is one such as "dead", or if the column
#' is called `CNSR`, the error shows how to recode it. Where the words leave doubt, there is a
#' warning.
#'
#' | `measure` | The mean of each arm | Outcome model |
#' |---|---|---|
#' | `"risk"` | The chance of the event by the horizon | logistic |
#' | `"survival"` | The chance of no event of any cause by then | logistic |
#' | `"rmst"` | The mean time without an event of any cause, up to then | linear |
#'
#' Without `dropout`, censoring must be unrelated to the covariates, and has a weighted Kaplan-Meier
#' estimate in each cell; `"ipw2"` then gives the weighted Kaplan-Meier or Aalen-Johansen estimate
#' of the outcome. With `dropout` it has a Cox model stratified by arm. `"mcp"` is consistent if the
#' censoring model and either other model are right.
#'
#' Each horizon adds its terms, and `plot(fit, "survival")` draws them. [weights()] then has a
#' column for each; other values by row, and the balance, are those of the last. A contrast across
#' horizons gets a Wald interval.
#'
#' @name pelate-times
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' pelate(Surv(rfstime, status) ~ age + nodes, hormon ~ age + nodes, gbsg, horizon = 1095)
#'
#' d <- pel_data(400, seed = 1)
#' d$y[seq(1, 400, by = 5)] <- NA
#' pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d, dropout = ~ x1 + x2)
NULL

#' Learned models
#'
#' Double robustness does not help when neither regression is right. `learner = "boosting"` replaces
#' them by gradient-boosted trees on the formulas' variables, which find curves and interactions by
#' themselves. There is nothing to tune, though [pel_control()] has the settings.
#'
#' The models are *cross-fitted*: the rows are dealt into `folds`, by arm and with clusters kept
#' whole, and each row's values come from trees that did not see it. Those values are then held
#' fixed in inference. The folds and the trees depend on `seed`, and not on the threads. One outcome
#' model serves all arms, with the arm among its variables.
#'
#' The outcome's trees start from a regression on the curves, products and steps that are clear in
#' the data. All trees stop when their held-out loss does. Scores are kept above 0.01, or a tenth of
#' a rare arm's share. [summary.pelate()] reports each model's fit, and [pel_check()] sets a fit
#' beside a boosted one.
#'
#' # Your own learner
#' `learner` may be a function as SuperLearner's wrappers are:
#' `function(Y, X, newX, family, obsWeights, ...)`, which returns `list(pred =)` with the mean of
#' `Y` for each row of `newX`. `X` is a data frame with factors as factors and names that suit a
#' formula, and `id` has the clusters. pelate calls it in each fold for each arm's outcome, and for
#' the treatment; of three or more arms, for each against the rest. Its scores are bounded as above.
#'
#' Covariates called `Y` or `obsWeights` reach it as `Y.1` and `obsWeights.1`. A level that a fold's
#' training rows lack is predicted as their commonest level, and a model without covariates is its
#' weighted mean. After `trim` the function is fitted again to the rows that remain.
#'
#' `learner = list(treatment =, outcome =)` gives each model its own: `"glm"`, `"boosting"` or a
#' function.
#'
#' @name pelate-learners
#' @examples
#' d <- pel_data(500, seed = 1)
#' summary(pelate(y ~ ., treat ~ ., d, learner = "boosting", seed = 1))
NULL
