# Help pages on how pelate() estimates: its methods, formulas, designs and learners.

#' Estimators, intervals and their assumptions
#'
#' Which estimator and which interval should you use, and what do they assume? This page explains
#' the `method`, `estimand` and `inference` of [pelate()]. `vignette("methods", package = "pelate")`
#' has examples.
#'
#' # Assumptions
#' The estimate is a causal effect only under these assumptions.
#'
#' * *Exchangeability*, or unconfoundedness: the covariates include every common cause of treatment
#'   and outcome, and none of them is affected by the treatment. No data can check this, but
#'   [pel_sensitivity()] says how much it matters.
#' * *Positivity*, or overlap: every kind of person has a fair probability of being in each arm.
#'   Where that probability comes near 0 or 1, a few rows carry the estimate, intervals tend to be
#'   too short, and pelate warns.
#' * The models that the method relies on have the right form. [pel_check()] looks for signs that
#'   they do not.
#' * The rows are independent, or else their clusters are.
#'
#' # Methods
#' A person's *propensity score* is their probability of treatment, given their covariates. Inverse
#' probability of treatment weighting (IPTW) weights each person by 1 over the probability of their
#' own arm, so that each arm resembles the whole population. An *outcome model* predicts the outcome
#' from the covariates. An estimator that uses both is *doubly robust* if, in large samples, it is
#' right when either model is.
#'
#' *Pseudo-empirical likelihood* finds the weights that are closest to the IPTW weights, among those
#' that meet given constraints. The default method has one such constraint in each arm, called
#' *calibration*: the arm's weighted mean of the predicted outcomes must equal that of the target
#' population.
#'
#' | `method` | Estimator | Needs a right model of | Interval |
#' |---|---|---|---|
#' | `"mcp"` | Pseudo-empirical likelihood, calibrated on predictions | either | likelihood ratio |
#' | `"mr"` | Equal weights, calibrated on every model; ATE only | any one | likelihood ratio |
#' | `"pel"` | Pseudo-empirical likelihood, uncalibrated | treatment | likelihood ratio |
#' | `"ipw1"`, `"ipw2"` | IPTW: Horvitz-Thompson, and Hájek | treatment | Wald |
#' | `"aipw1"`, `"aipw2"` | The same, augmented by the outcome model (AIPW) | either | Wald |
#'
#' A *Wald* interval is the estimate plus or minus a multiple of its standard error. A
#' *likelihood-ratio* interval holds the effects that the weights can reach without moving too far,
#' so it follows the skew and the range of the data.
#'
#' # Estimands
#' The *estimand* says whose effects are averaged: everyone's (ATE), those of the treated (ATT), or
#' with two arms those of the controls (ATC). The ATO is for the *overlap population*, in which a
#' person with propensity score p counts as p(1 - p). With more arms a person counts as 1 / sum(1 /
#' p), over the probabilities p of all arms. Since the propensity model defines that population, it
#' must be right.
#'
#' # Inference
#' * `"jackknife"` refits all models without each row or cluster in turn. It needs no seed. With G
#'   clusters it uses the t distribution with G - 1 degrees of freedom. In large samples it
#'   approximates most of the refits; see [pel_control()].
#' * `"sandwich"` uses a large-sample formula that allows for every fitted model. It is the
#'   quickest, but its intervals tend to be too short in small samples.
#' * `"bootstrap"` refits all models on `B` resamples of the rows or clusters.
#' * `"plugin"` uses the paper's formulas, which need the propensity model to be right. It exists
#'   only for `"mcp"` with the ATE, a difference, the logit link, two arms, one model of each kind,
#'   and no subgroups, weights or clusters.
#'
#' @references Huang, Wu and Zeng (2024). Pseudo-empirical likelihood methods for causal inference.
#'   arXiv preprint.
#'
#' Han and Wang (2013). Estimation with missing data: beyond double robustness. *Biometrika* 100,
#' 417-430. \doi{10.1093/biomet/ass087}
#'
#' Lunceford and Davidian (2004). Stratification and weighting via the propensity score in
#' estimation of causal treatment effects: a comparative study. *Statistics in Medicine* 23,
#' 2937-2960. \doi{10.1002/sim.1903}
#'
#' Li, Morgan and Zaslavsky (2018). Balancing covariates via propensity score weighting. *Journal of
#' the American Statistical Association* 113, 390-400. \doi{10.1080/01621459.2016.1260466}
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
#' `data`, and then where it was written. Every model has an intercept. An `offset()` makes
#' [rates][pelate-summaries], and `cbind()` [several outcomes][pelate-outcomes]. Terms that cannot
#' be honoured, such as random effects, are refused. A row with a missing value in any model is
#' dropped from all of them, and spline knots come from the rows that are left.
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
#' levels, but of two the treated come first. A vector of scores is the probability of treatment.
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
#' * Rates add `exposure`, the time at risk, and several outcomes add `outcomes`, a matrix of them.
#'   `target` holds the covariates or the means of another population.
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
#' How do you analyse a sample that was not drawn one row at a time, with equal probabilities? For
#' sampling weights or clusters alone, use the arguments `weights` and `cluster` of [pelate()]. This
#' page is for a survey's full design, and for tables of counts.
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
#' @references Lumley (2004). Analysis of complex survey samples. *Journal of Statistical Software*
#'   9(8). \doi{10.18637/jss.v009.i08}
#' @name pelate-surveys
#' @examples
#' admissions <- as.data.frame(UCBAdmissions)
#' pelate(Admit == "Admitted" ~ Dept, Gender ~ Dept, admissions, frequency = Freq)
NULL

#' Learned models
#'
#' What if neither regression has the right shape? Double robustness does not help then. `learner =
#' "boosting"` replaces both by gradient-boosted trees, which find curves and interactions among the
#' formulas' variables by themselves. This is *double machine learning* (Chernozhukov and others
#' 2018). There is nothing to tune, though [pel_control()] has the settings.
#'
#' # Cross-fitting
#' The rows are dealt at random into `folds`, within each arm and with clusters kept whole. Each row
#' is then predicted by trees that were grown on the other folds, and the interval treats those
#' predictions as known. The result depends on `seed`, but not on the number of threads. `folds` may
#' also be your own assignment of the rows. With `repeats`, pelate makes several splits, takes the
#' median estimate, and adds their spread to its variance.
#'
#' # The models
#' One outcome model serves all arms, with the arm among its variables. Its trees start from a
#' regression on the curves, products and steps that are clear in the data. All trees stop growing
#' when they no longer predict the held-out rows any better. Propensity scores are kept above 0.01,
#' or a tenth of a rare arm's share. [summary.pelate()] reports how well each model predicts.
#'
#' A learner pulls its predictions towards the mean, which leaves some confounding in a small
#' sample. So both models are finally refitted, without that pull, on the few terms that clearly
#' predict either the outcome or the treatment (Belloni, Chernozhukov and Hansen 2014). Bias can
#' remain when the covariates nearly determine the outcome, by shapes that the sample is too small
#' to learn.
#'
#' With `na.action = na.pass`, the trees keep rows with missing covariates, and treat "missing" as a
#' value. That removes confounding only if the values that are missing did not influence the
#' treatment.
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
#' @references Chernozhukov and others (2018). Double/debiased machine learning for treatment and
#'   structural parameters. *The Econometrics Journal* 21, C1-C68. \doi{10.1111/ectj.12097}
#'
#' Belloni, Chernozhukov and Hansen (2014). Inference on treatment effects after selection among
#' high-dimensional controls. *Review of Economic Studies* 81, 608-650. \doi{10.1093/restud/rdt044}
#' @name pelate-learners
#' @examples
#' d <- pel_data(500, seed = 1)
#' summary(pelate(y ~ ., treat ~ ., d, learner = "boosting", seed = 1))
NULL
