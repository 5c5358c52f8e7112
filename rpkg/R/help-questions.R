# Help pages on what pelate() can estimate, beyond the mean of one outcome in two arms.

#' Several arms and subgroups
#'
#' Which of several treatments works best, and for whom? [pelate()] estimates a mean for each *arm*,
#' which is a value of the treatment, and compares each with the `reference` arm. With `by`, it does
#' so within each subgroup.
#'
#' Two words describe the results. A *cell* is one arm in one subgroup: it has a mean, and a row in
#' [pel_means()]. A *term* compares a cell with its subgroup's reference arm: it has an effect, and
#' an entry in [coef()]. Three arms in two subgroups make six cells and four terms. [pel_contrast()]
#' and [pel_test()] make any other comparison. The limits are 20 arms and 400 cells.
#'
#' # Arms
#' With three or more arms, the propensity model is a multinomial logistic regression. Every kind of
#' person must have a fair probability of every arm. A level that looks like a typing error, such as
#' `"n/a"` or one with under 10 rows, is refused unless the formula wraps the treatment in
#' `factor()`.
#'
#' # Subgroups
#' An effect that differs between subgroups is called *effect modification*. The subgroups share the
#' two models, to which `by` is added as a factor; write an interaction in the formulas if a
#' covariate acts differently among them. The weights are scaled and calibrated within each cell, so
#' each subgroup needs overlap of its own. [pel_subgroups()] makes the usual table of several
#' variables.
#'
#' # A cell without an estimate
#' A subgroup may have too few rows in one arm, or a cell may have weights that cannot be
#' calibrated, or a risk of 0 under a ratio. The other cells are still estimated, and a warning of
#' class `pelate_warning_not_estimable` gives the reason. A subgroup that is too thin is left out of
#' the models. Any other such term keeps its place, is `NaN` in [coef()], is marked in tables and
#' plots, and is left out of joint tests.
#'
#' @references McCaffrey and others (2013). A tutorial on propensity score estimation for multiple
#'   treatments using generalized boosted models. *Statistics in Medicine* 32, 3388-3414.
#'   \doi{10.1002/sim.5753}
#' @name pelate-arms
#' @examples
#' d <- pel_data(400, seed = 1)
#' pel_contrast(pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d, by = ~ I(x1 > 0)), "groups")
NULL

#' Missing outcomes and times to an event
#'
#' What if some people's outcomes were never observed, because they left the study or it ended too
#' soon? pelate models each person's probability of being observed, and weights those who were by 1
#' over it. For times to an event this is called inverse probability of censoring weighting (IPCW).
#' The others stay in the propensity model and in the target population, and every kind of interval
#' allows for the extra model.
#'
#' # Missing outcomes
#' `dropout = ~ age + sex` fits a logistic regression for being observed, on the arm and those
#' terms, which may interact with the treatment. It assumes that outcomes are *missing at random*:
#' given those terms, being missing says nothing about the outcome. In large samples `"mcp"` is then
#' right if the outcome model is, or if both other models are. Rows with a missing covariate are
#' still dropped.
#'
#' # Times to an event
#' The outcome is [survival::Surv()] of right-censored times. `horizon` says when the arms are
#' compared; without it you get whole curves. A status that is a factor has censoring as its first
#' level, the event as its second, and competing events after that.
#'
#' Wherever the `Surv()` was made, pelate checks that its status says what its order implies. If a
#' level such as "alive" comes after the first, if the first is one such as "dead", or if the column
#' is called `CNSR`, the error shows how to recode it. Where the words leave doubt, there is a
#' warning.
#'
#' | `measure` | The mean of each arm | Outcome model at a horizon |
#' |---|---|---|
#' | `"risk"` | The cumulative incidence: the probability of the event by the horizon | logistic |
#' | `"survival"` | The probability of no event of any cause by then | logistic |
#' | `"rmst"` | The restricted mean time without an event of any cause, up to then | linear |
#'
#' Without `dropout`, censoring is assumed to be unrelated to the covariates, and its probability is
#' a weighted Kaplan-Meier estimate in each arm and subgroup. `"ipw2"` then gives the weighted
#' Kaplan-Meier or Aalen-Johansen estimate of the outcome. With `dropout`, censoring may depend on
#' the covariates named there, through a Cox model stratified by arm. In large samples `"mcp"` is
#' right if the censoring model and either other model are.
#'
#' With several horizons, pelate reports one effect at each. [weights()] then has a column for each
#' horizon, while the balance and other values by row are those of the last. A contrast across
#' horizons gets a Wald interval.
#'
#' # Whole curves
#' Without `horizon`, each arm gets one set of weights for all times, and its curve is the weighted
#' Kaplan-Meier or Aalen-Johansen estimate. It therefore steps at the events, and never turns back.
#' `"mcp"` calibrates the weights on the risks that a Cox model predicts at an early and a late
#' time, which are the 25th and 90th percentiles of the event times. If only that model is right,
#' the curve is consistent at those two times, and close in between.
#'
#' The printout and [coef()] show the effect at a few round times. [pel_curve()] reads it at any
#' time, and `plot(fit)` draws the curves. Intervals are Wald's. For one time that you chose in
#' advance, prefer `horizon`, whose outcome model is made for that time and whose interval comes
#' from the likelihood ratio. [pelate-summaries] has hazard ratios and median survival.
#'
#' # Few events
#' No limit leaves the range of a risk, a rate or a time. Before its tenth event, an arm's Wald
#' interval is widened to hold Wilson's interval at the arm's effective sample size, so an arm
#' without events still has an upper limit above 0. The interval of an *effect* is not widened, and
#' may be too short when events are so few.
#'
#' @references Robins and Finkelstein (2000). Correcting for noncompliance and dependent censoring
#'   in an AIDS clinical trial with inverse probability of censoring weighted (IPCW) log-rank tests.
#'   *Biometrics* 56, 779-788. \doi{10.1111/j.0006-341X.2000.00779.x}
#'
#' Seaman and White (2013). Review of inverse probability weighting for dealing with missing data.
#' *Statistical Methods in Medical Research* 22, 278-295. \doi{10.1177/0962280210395740}
#' @name pelate-times
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' pelate(Surv(rfstime, status) ~ age + nodes, hormon ~ age + nodes, gbsg, horizon = 1095)
#'
#' d <- pel_data(400, seed = 1)
#' d$y[seq(1, 400, by = 5)] <- NA
#' pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d, dropout = ~ x1 + x2)
NULL

#' Medians, hazard ratios and rates
#'
#' What does the treatment do to the median cost, to the hazard of death, or to the number of
#' admissions in a year? Each arm's weights are positive and sum to 1, so they describe the whole
#' distribution of outcomes that the population would have in that arm. Any *summary* of that
#' distribution can be compared between the arms, under any `estimand`, `inference` or design.
#'
#' | Summary | Write | `"mcp"` calibrates on |
#' |---|---|---|
#' | Quantile | `measure = "quantile"`, with `probs` | A logistic model for lying below it |
#' | Median survival | The same, for `Surv(time, status)` | A Cox model |
#' | Hazard ratio | `measure = "hazard"`, for `Surv(time, status)` | A Cox model |
#' | Rate | `offset(log(time))`, with `family = poisson` | Poisson models of events and of time |
#'
#' The methods `"ipw1"`, `"aipw1"` and `"aipw2"` give no such weights, and are refused. A rate has a
#' likelihood-ratio interval, and the others have Wald's.
#'
#' # Quantiles
#' An arm's quantile is the least value with at least that share of the weight at or below it. The
#' effect is a difference between two quantiles, which is not the quantile of people's own effects
#' (Firpo 2007). An arm's limits are the values at which the interval of its share reaches the
#' probability (Woodruff 1952), so they are values in the data. An effect has a Wald interval, from
#' standard errors that are read off those limits.
#'
#' An outcome such as days in hospital is *heaped* on a few values. A standard error then means
#' little, and pelate says so. The effect's interval and test are then built from the arms' own
#' limits (Zou and Donner 2008), and err on the long side.
#'
#' The quantile of a time is where the arm's risk reaches the probability. If follow-up ends before
#' that, it is *not reached*, and is `NaN` in [coef()]. An upper limit that is not reached is `Inf`,
#' and prints in those words. Without weights, a median and its limits are those of
#' `survfit(conf.type = "logit")`, with one exception: where a curve is flat at exactly one half,
#' `survfit()` takes the middle of that stretch, and pelate its start.
#'
#' Quantiles are only approximately doubly robust, because the outcome model is fitted at a first
#' estimate of the quantile, which rests on the propensity model. A `learner` predicts means, so for
#' the quantile of a number it may fit only the propensity model.
#'
#' # Hazard ratios
#' The ratio is *marginal*: it is the coefficient of a weighted Cox model with the arm as its only
#' variable, and Breslow's handling of ties. `horizon` ends follow-up there. With competing events
#' it is the cause-specific ratio. To repeat it with `coxph()`, multiply `weights(fit)` by the size
#' of each row's arm, and set `ties = "breslow"`; its default is Efron's rule, which differs when
#' many times are tied. `vignette("survival", package = "pelate")` says why a risk is easier to
#' read.
#'
#' # Rates
#' An arm's rate is its weighted number of events over its weighted time at risk. The treatment may
#' change that time too. Use `effect = "ratio"` for the rate ratio.
#'
#' @references Firpo (2007). Efficient semiparametric estimation of quantile treatment effects.
#'   *Econometrica* 75, 259-276. \doi{10.1111/j.1468-0262.2007.00738.x}
#'
#' Woodruff (1952). Confidence intervals for medians and other position measures. *Journal of the
#' American Statistical Association* 47, 635-646. \doi{10.1080/01621459.1952.10483443}
#'
#' Zou and Donner (2008). Construction of confidence limits about effect measures: a general
#' approach. *Statistics in Medicine* 27, 1693-1702. \doi{10.1002/sim.3095}
#' @name pelate-summaries
#' @examples
#' d <- pel_data(400, seed = 1)
#' pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d, measure = "quantile", probs = c(0.25, 0.5))
NULL

#' Several outcomes at once
#'
#' Does the treatment change any of several outcomes, or one more than another? Write them as
#' `cbind(cost, benefit) ~ covariates`. Each outcome gets the result that it would have alone on the
#' same rows, and the fit also has their joint covariance. So [pel_test()] tests them together,
#' [pel_contrast()] compares them or gives simultaneous intervals, and [pel_ratio()] divides one
#' effect by another.
#'
#' `family` may be a list with one for each outcome. A factor with three or more levels is taken as
#' one outcome for each level, so the effects are on the shares of the levels. Labels and words such
#' as "yes" are read in each outcome as they would be alone. A `Surv()` cannot be one of several
#' outcomes; the error says what to do.
#'
#' In [glm()], `cbind(successes, failures)` with `family = binomial` gives counts, and pelate
#' refuses that call so as not to misread it. For two binary outcomes write
#' `family = list(binomial, binomial)`.
#'
#' A row that lacks any of the outcomes counts as lacking all of them. [weights()] has a column for
#' each outcome, while the balance and other values by row are those of the last.
#'
#' @seealso `vignette("instruments", package = "pelate")` and
#'   `vignette("before-after", package = "pelate")`, which both rest on this.
#' @name pelate-outcomes
#' @examples
#' d <- pel_data(400, seed = 1)
#' fit <- pelate(
#'   cbind(y, high = y > 8) ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d,
#'   family = list(gaussian, binomial)
#' )
#' pel_contrast(fit, "terms", simultaneous = TRUE)
NULL

#' Carrying an effect to another population
#'
#' What would the treatment do in a population other than the one that was studied? Give that
#' population's covariates as `target`. This is called *transporting* or *generalising* the effect.
#' It assumes that the covariates hold everything that both modifies the effect and differs between
#' the two populations, and that the study has people like everyone in the target.
#' `vignette("transport", package = "pelate")` has an example.
#'
#' # A target's rows
#' `target` may be a data frame or a survey design. It needs the covariates of the outcome model, of
#' `selection`, `calibrate` and `by`, but no treatment or outcome. Each of those columns is coded as
#' the study's is, with its levels, labels and scaling, before any term is computed, and one that
#' cannot be matched is an error. Each row of a data frame counts once, so give sampling weights in
#' a design.
#'
#' A logistic *selection model* tells the study's rows from the target's, and each study row is also
#' weighted by its odds of being in the target (Dahabreh and others 2020). `"mcp"` is right in large
#' samples if the outcome model is, or if the propensity and selection models both are.
#'
#' The target is taken as an independent sample, so its size counts in every interval. If either
#' side is a survey design, the variance is the sum of the two designs' own, by linearisation.
#'
#' # A target's means
#' `target = c(age = 60, male = 0.4)` gives means, as from the first table of a paper.
#' [pel_published()] also takes standard deviations, medians and the shares of categories.
#'
#' The study's rows, of all arms together, are weighted to have those means by an *exponential
#' tilt*: the logarithm of the weight is linear in the matched columns. This is also called entropy
#' balancing. With `method = "ipw2"` that is all, and the result is the *matching-adjusted indirect
#' comparison* of Signorovitch and others (2010). The default goes on to calibrate each arm to the
#' means, which is more precise.
#'
#' No outcome model is fitted, so the propensity model must be right. The means are taken as known.
#' If they come from a small trial, their own sampling error is missing from the interval, which is
#' then too short.
#'
#' `target` says whose effects are averaged, so it cannot be used with `estimand` or `trim`.
#' [pel_balance()], the plots and [pel_report()] compare each arm with the target.
#'
#' @references Dahabreh and others (2020). Extending inferences from a randomized trial to a new
#'   target population. *Statistics in Medicine* 39, 1999-2014. \doi{10.1002/sim.8426}
#'
#' Signorovitch and others (2010). Comparative effectiveness without head-to-head trials.
#' *PharmacoEconomics* 28, 935-945. \doi{10.2165/11538370-000000000-00000}
#' @name pelate-target
#' @examples
#' d <- pel_data(400, seed = 1)
#' elsewhere <- subset(pel_data(600, seed = 2), x1 > 0 | x3 > 1)
#' pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d, target = elsewhere)
NULL

#' Effects as curves, of a covariate or of a dose
#'
#' How does the effect change with age? How does the outcome change with the dose? `curve` answers
#' both with a regression. Its formula gives the *basis*, which is the shape that the curve may
#' take: `~ age` is a straight line, and `~ splines::ns(age, 3)` a smooth curve. [coef()] has the
#' coefficients, but the curve is easier to read from `plot(fit)` or [pel_curve()]. Intervals are
#' Wald's, and the effect is always a difference.
#'
#' # The effect over covariates
#' With covariates in `curve`, you get the *best linear projection* of the effect (Semenova and
#' Chernozhukov 2021): of all curves of that shape, the one that is closest to people's own effects
#' in the target population. If the shape is right, it is the *conditional average treatment effect*
#' (CATE). It is doubly robust, as the average is. The covariates of `curve` are not added to the
#' two models, so name them there as well.
#'
#' The printout tests that the effect is constant, which is `pel_test(fit, contrasts = "slopes")`.
#' The outcome may be a number, a binary one, or a time to an event with one `horizon`.
#'
#' # A dose
#' With the treatment itself in `curve`, it is a *dose*, and you get the *dose-response curve*: the
#' mean outcome if everyone had each dose.
#'
#' | `method` | The weights |
#' |---|---|
#' | `"ipw2"`, `"pel"` | The normal density of the dose, over that density given the covariates |
#' | `"mcp"` | An exponential tilt that leaves the dose no correlation with any covariate |
#'
#' The first are the textbook's (Robins, Hernán and Brumback 2000), and can put nearly all the
#' weight on a few rows. The tilt, also called entropy balancing, equals them in large samples where
#' they are right, and lacks their long tail. It balances the covariates of both formulas and of
#' `calibrate`. The curve then comes from a weighted regression on the basis, in which each
#' covariate may change the level and the slope. In large samples it is right if it has the right
#' shape, and either the weights or that regression remove the confounding. If no tilt exists, the
#' textbook's weights take its place, with a warning.
#'
#' Keep the default jackknife for a tilt, since the sandwich's standard errors are too small unless
#' the rows are many. pelate warns of a dose that is far from normal, as with a heap at zero. A
#' transformed dose, as in `log(dose) ~ age`, may then do better. The curve is fitted by least
#' squares for every `family`, so that of a risk can leave 0 to 1 at its ends, which draws a warning
#' too.
#'
#' A dose has no arms, so it cannot be used with `estimand`, `trim`, `by`, `target`, a `learner` or
#' times to an event. For those, cut it into [arms][pelate-arms].
#'
#' @references Robins, Hernán and Brumback (2000). Marginal structural models and causal inference
#'   in epidemiology. *Epidemiology* 11, 550-560. \doi{10.1097/00001648-200009000-00011}
#'
#' Semenova and Chernozhukov (2021). Debiased machine learning of conditional average treatment
#' effects and other causal functions. *The Econometrics Journal* 24, 264-289.
#' \doi{10.1093/ectj/utaa027}
#' @seealso `vignette("curves", package = "pelate")`.
#' @name pelate-curves
#' @examples
#' d <- pel_data(400, seed = 1)
#' pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d, curve = ~x1)
NULL
