#' Plot a fit
#'
#' Draws the intervals, the adjusted curves, or one of five checks of the fit. It needs the package
#' ggplot2.
#'
#' * `"forest"`: every term with its interval.
#' * `"survival"`: for times to an event, each arm's adjusted curve, with the numbers at risk
#'   beneath. It runs to the time of the last term, after which few people are left. For a fit with
#'   `horizon`, it joins the values at the horizons.
#' * `"curve"`: for a fit with `curve`, the mean outcome over the dose, or each arm's over the first
#'   continuous covariate, as [pel_curve()] gives it by default.
#' * `"effect"`: the effect over time, a dose or a covariate, with its simultaneous band.
#' * `"profile"`: the test statistic for each value of the effect. The interval is where the curve
#'   lies below the critical value. For `pel`, `mcp` and `mr` this is the likelihood ratio
#'   statistic, which need not be symmetric; for the other methods it is the parabola of the Wald
#'   test.
#' * `"overlap"`: the propensity scores of a term's two arms, before and after weighting. Where one
#'   arm has few rows, the estimate rests on those few or on the outcome models. For a dose, it is
#'   drawn against the dose that the covariates predict.
#' * `"balance"`: the standardised differences of [pel_balance()], as a Love plot. Of more than 30
#'   covariates, it shows the 30 with the largest difference before or after. It needs a fit with
#'   covariates.
#' * `"weights"`: the final weights in each arm, with the effective sample size.
#' * `"influence"`: about how far the estimate would fall without each row, with the names of the
#'   five rows that matter most. Of more than 4,000 rows, it leaves out those that would be drawn
#'   over others.
#' * `"bootstrap"`: the replicates' estimates and, for likelihood-ratio methods, the statistics that
#'   set the critical value. It needs a fit with `inference = "bootstrap"`.
#'
#' @param x A result of [pelate()].
#' @param type Which plot to draw. The default is `"survival"` for whole curves over time, `"curve"`
#'   for a dose and `"effect"` for a curve over covariates. Otherwise it is `"profile"` for one term
#'   and `"forest"` for several.
#' @param term For `"profile"`, `"influence"` and `"bootstrap"`: the term, by name or number; by
#'   default the first. The other plots have a panel for each.
#' @param ... Not used. Change the plot by adding to it, as in
#'   `plot(fit) + ggplot2::labs(title = NULL)`.
#' @return A ggplot object, which is drawn when printed.
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' d <- pel_data(300, seed = 1)
#' fit <- pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d)
#' plot(fit)
#' plot(fit, type = "overlap")
#' plot(fit, type = "balance")
#' @export
plot.pelate <- function(x, type = NULL, ..., term = NULL) {
  x <- current_fit(x, "x")
  check_no_dots(substitute(list(...)), "plot()", c("type", "term"))
  of_rows <- list(overlap = overlap_plot, balance = balance_plot, weights = weights_plot)
  of_curves <- list(survival = survival_plot, effect = effect_curve_plot, curve = mean_curve_plot)
  of_fit <- c(list(forest = forest_plot), of_curves, of_rows)
  of_term <- list(profile = profile_plot, influence = influence_plot, bootstrap = bootstrap_plot)
  type <- check_choice(type %||% default_plot(x, term), "type", names(c(of_term, of_fit)))
  need_package("ggplot2", "plots")
  if (type %in% names(of_fit)) {
    if (!is.null(term)) {
      pel_abort("argument", "type = ", quoted(type), " draws every term. Leave out `term`.")
    }
    return(of_fit[[type]](if (type %in% names(of_rows)) last_point(x) else x))
  }
  if (length(term) > 1L) refuse_argument("term", "one term", term)
  of_term[[type]](x, match_terms(x, term %||% 1L, "term"))
}

default_plot <- function(fit, term) {
  if (!is.null(term)) return("profile")
  if (has_curves(fit)) return("survival")
  if (has_basis(fit)) return(if (has_dose(fit)) "curve" else "effect")
  if (has_one_term(fit) && isTRUE(fit$std_error > 0) && !has_heap(fit)) "profile" else "forest"
}
