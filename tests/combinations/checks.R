# What must hold for each combination. A check returns a sentence for each failure, and so nothing if all is well.

whole_sample <- draw_sample()

# `rows` puts the sample in another order.
fit_analysis <- function(analysis, rows = seq_len(nrow(whole_sample))) {
  arms <- if (analysis$treatment == "dose") 3 else 2
  d <- with_supplied_values(whole_sample[rows, ], arms, analysis$outcome != "y")
  fit_sample(analysis, d, function(d) d[as.vector(d$x1) + d$x2 > 0, ])
}

check_combination <- function(names, plot_types) {
  analysis <- combine(names)
  fit <- attempt(fit_analysis(analysis))
  if (combination_name(names) %in% refused_pairs) return(check_refusal(fit, names))
  if (inherits(fit, "error")) return(paste("fails:", conditionMessage(fit)))
  c(check_variants(fit, analysis, any(names %in% random_features)), check_methods(fit, plot_types))
}

check_refusal <- function(error, names) {
  if (!inherits(error, "pelate_error_unsupported")) return("is not refused as unsupported")
  patterns <- vapply(features[names], `[[`, "", "named")
  unnamed <- names[!vapply(patterns, grepl, NA, conditionMessage(error))]
  sprintf("is refused without naming %s: %s", unnamed, conditionMessage(error))
}

numbers_of <- function(fit) unname(c(coef(fit), vcov(fit), confint(fit, level = 0.9), nobs(fit)))

check_variants <- function(fit, analysis, is_random) {
  # The automatic check takes longer than the fit, and must change no number.
  analysis$arguments$check <- FALSE
  with_part <- function(...) fit_analysis(utils::modifyList(analysis, list(...)))
  file <- withr::local_tempfile()
  saveRDS(fit, file, compress = FALSE)
  variants <- alist(
    `another row order` = fit_analysis(analysis, withr::with_seed(1, sample(nrow(whole_sample)))),
    `other labels` = with_part(coding = "relabelled"),
    `other column types` = with_part(coding = "other_types"),
    `saveRDS()` = readRDS(file),
    `update()` = update(readRDS(file)),
    `the covariates written out` = if (analysis$dot) with_part(dot = FALSE) else fit
  )
  expected <- numbers_of(fit)
  unlist(lapply(names(variants), function(name) {
    other <- attempt(eval(variants[[name]]))
    if (inherits(other, "error")) return(paste0("fails with ", name, ": ", conditionMessage(other)))
    is_another_draw <- is_random && name == "another row order"
    agrees <- if (is_another_draw) within_noise(other, fit) else all.equal(numbers_of(other), expected, 1e-6)
    if (!isTRUE(agrees)) paste("gives another result with", name)
  }))
}

within_noise <- function(other, fit) all(abs(coef(other) - coef(fit)) <= 1.5 * fit$std_error, na.rm = TRUE)

method_calls <- alist(
  utils::capture.output(print(fit), summary(fit)), weights(fit), df.residual(fit), formula(fit), model.frame(fit),
  fitted(fit), residuals(fit), predict(fit, type = "potential"), predict(fit, type = "propensity"),
  profile(fit, 0.1), tidy(fit, conf.int = TRUE), glance(fit), augment(fit), as.data.frame(fit),
  pel_test(fit), pel_replicates(fit), pel_check(fit), pel_curve(fit, NULL, "effect", simultaneous = TRUE),
  utils::capture.output(pel_ratio(fit)), utils::capture.output(pel_report(fit)),
  utils::capture.output(pel_subgroups(fit, ~ I(x1 > 0))),
  utils::capture.output(pel_means(fit), pel_contrast(fit), pel_balance(fit)),
  utils::capture.output(pel_sensitivity(fit, 0.02, 0.02, benchmark = "x1"))
)

all_plot_types <- c("forest", "profile", "overlap", "balance", "weights", "influence", "bootstrap", "survival",
                    "effect", "curve")

check_methods <- function(fit, plot_types) {
  plots <- lapply(plot_types, function(type) bquote(ggplot2::ggplot_build(plot(fit, .(type)))))
  unlist(lapply(c(method_calls, plots), function(call) {
    result <- attempt(eval(call))
    is_failure <- inherits(result, "error") && !inherits(result, "pelate_error_unsupported")
    if (is_failure) paste0("fails in ", deparse1(call), ": ", conditionMessage(result))
  }))
}
