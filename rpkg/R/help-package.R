#' pelate: treatment effects by pseudo-empirical likelihood
#'
#' Doubly and multiply robust estimates of the effect of a treatment, with likelihood-ratio
#' intervals. The computing is done by a multithreaded engine that needs Java 17 or later, and
#' starts at the first fit.
#'
#' | To | Use |
#' |---|---|
#' | Estimate an effect | [pelate()], which lists the topic pages |
#' | Carry it to the patients of a published trial | [pel_published()] |
#' | Read the result | [pelate-methods], [pel_means()], [pel_test()], [pel_contrast()] |
#' | Read a curve, or divide two effects | [pel_curve()], [pel_ratio()] |
#' | Check it | [summary.pelate()], [pel_balance()], [plot.pelate()], [pel_check()] |
#' | Compare methods | [pel_compare()] |
#' | Ask what a hidden confounder could do | [pel_sensitivity()] |
#' | Make a paper's tables | [pel_report()], [pel_subgroups()] |
#' | Simulate | [pel_data()], [pel_study()] |
#' | See Java's version, memory and limits | [pel_java_info()] |
#'
#' Start with `vignette("getting-started", package = "pelate")`.
#'
#' @importFrom stats coef confint df.residual fitted formula gaussian model.frame nobs predict
#' @importFrom stats na.exclude na.fail na.omit na.pass profile residuals update vcov weights
#' @aliases pelate-package NULL
#' @keywords internal
"_PACKAGE"
