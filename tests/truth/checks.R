# Whether what a user reads of a fit is the truth, to within sampling error. A check words each failure.

# Thousands of numbers are compared, and chance takes one this many standard errors away once in 150,000.
allowed_errors <- 4.5

# The sets of models that may be wrong, by the manual's promises. "" stands for none.
promised <- function(names, analysis) {
  # These have no outcome model, or a population that the propensity model defines.
  rests_on_weights <- any(c("weighting", "ato", "means") %in% names)
  # Supplied predictions are of a mean, so they are no right model of any other summary.
  rests_on_weights <- rests_on_weights || ("predictions" %in% names && any(of_other_summaries %in% names))
  # A quantile is only approximately doubly robust.
  if (rests_on_weights || "quantiles" %in% names) "outcome" else c("outcome", "treatment")
}

of_other_summaries <- c("curves", "hazard", "rates")

# With the "treatment" wrong, so is every other model of the weights but that of censoring, which must be right.
fit_world <- function(analysis, wrong) {
  if (wrong == "treatment" && has_argument(analysis, "selection")) analysis$arguments$selection <- quote(~x2)
  is_timed <- analysis$outcome %in% c("times", "causes")
  if (wrong == "treatment" && has_argument(analysis, "dropout") && !is_timed) analysis$arguments$dropout <- quote(~x2)
  analysis$arguments$check <- FALSE
  d <- with_supplied(observed_study(analysis), analysis, wrong)
  # The target stays as it was drawn, however the study is coded.
  fit_sample(analysis, d, function(d) target_people(analysis)[c("x1", "x2", "group", "sex")], wrong)
}

check_truth <- function(names) {
  analysis <- combine(names)
  unlist(lapply(promised(names, analysis), function(wrong) {
    failures <- attempt(check_fit(fit_world(analysis, wrong), analysis))
    if (inherits(failures, "error")) failures <- paste("an error:", conditionMessage(failures))
    sprintf("with the %s model wrong has %s", wrong, failures)
  }))
}

check_fit <- function(fit, analysis) {
  people <- structure(population_of(analysis, fit$rows), kept = fit$rows)
  # The copies of a counted row share one outcome, which pelate cannot know, so its errors are too small by this.
  copies <- if (has_argument(analysis, "frequency")) world$study$copies else 1
  compare <- function(...) compare_with_truth(..., allowed = allowed_errors * sqrt(sum(copies^2) / sum(copies)))
  readers <- if (analysis$treatment == "amount") {
    list(check_dose)
  } else if (has_argument(analysis, "curve")) {
    list(check_projection)
  } else {
    list(check_cells, check_curves, check_ratio, check_subgroups, check_report)
  }
  c(check_rows(fit, analysis), unlist(lapply(readers, function(check) check(fit, analysis, people, compare))))
}

# The truth must lie within `allowed` standard errors, and within the interval when that is stretched as far. A number
# that is printed may be off by its `rounding` too. Only what has no true value may be missing.
compare_with_truth <- function(what, rows, truth, allowed, rounding = 1e-8) {
  truth <- c(truth)
  if (nrow(rows) != length(truth)) return(sprintf("%d rows in %s, not %d", nrow(rows), what, length(truth)))
  stretch <- allowed / stats::qnorm(0.975)
  error <- truth - rows$estimate
  reach <- abs(ifelse(error < 0, rows$lower, rows$upper) - rows$estimate)
  is_near <- abs(error) <= stretch * (reach + rounding) & abs(error) <= allowed * (rows$std_error %||% Inf) + rounding
  is_right <- ifelse(is.finite(truth), is_near %in% TRUE, !is.finite(rows$estimate))
  wrong <- utils::head(which(!is_right), 2L)
  sprintf(
    "%.4g (%.4g to %.4g) in row %d of %s, for %.4g",
    rows$estimate, rows$lower, rows$upper, seq_along(truth), what, truth
  )[wrong]
}

# The rows that were analysed are those that were asked for, and those that trimming keeps have scores in its range.
check_rows <- function(fit, analysis) {
  if (!has_argument(analysis, "trim")) {
    expected <- which(sampled_people(analysis)$weight > 0)
    return(if (!identical(as.integer(fit$rows), expected)) "other rows than were asked for")
  }
  scores <- stats::na.omit(predict(fit, type = "propensity"))
  range <- argument_of(analysis, "trim")
  # The model is fitted again to the rows that remain, which moves some scores a little.
  if (mean(scores < range[1] - 0.05 | scores > range[2] + 0.05) > 0.02) "scores outside the range of `trim`"
}

points_of <- function(fit) fit$horizon %||% fit$probs

check_cells <- function(fit, analysis, people, compare) {
  cells <- true_cells(people, analysis, points_of(fit))
  limits <- confint(fit)
  terms <- data.frame(estimate = coef(fit), std_error = sqrt(diag(vcov(fit))), lower = limits[, 1], upper = limits[, 2])
  c(compare("coef()", terms, true_terms(cells, analysis)), compare("pel_means()", pel_means(fit), cells))
}

check_curves <- function(fit, analysis, people, compare, at = c(1.3, 4.1, 8.7)) {
  has_curves <- analysis$outcome == "times" && !has_argument(analysis, "horizon")
  if (!has_curves && !has_argument(analysis, "curve")) return(NULL)
  cells <- true_cells(people, analysis, at)
  c(
    compare("pel_curve()", pel_curve(fit, at), cells),
    compare("the effects of pel_curve()", pel_curve(fit, at, "effect"), true_terms(cells, analysis))
  )
}

check_projection <- function(fit, analysis, people, compare) {
  table <- pel_report(fit)$effects
  truth <- true_terms(true_cells(people, analysis, unique(as.double(table$x2))), analysis)
  c(
    check_curves(fit, analysis, people, compare, at = c(0.15, 0.5, 0.9)),
    compare_printed(table, "Difference", in_percent(truth, analysis), compare)
  )
}

check_dose <- function(fit, analysis, people, compare) {
  at <- c(8.5, 10.5, 11.5)
  curve <- function(doses) true_dose_curve(people, analysis, doses)
  table <- pel_report(fit)$effects
  c(
    compare("pel_curve()", pel_curve(fit, at), curve(at)),
    compare("the effects of pel_curve()", pel_curve(fit, at, "effect"), curve(at) - curve(10)),
    compare_printed(table, "Mean", in_percent(curve(as.double(table$amount)), analysis), compare)
  )
}

check_ratio <- function(fit, analysis, people, compare) {
  if (analysis$outcome != "both" || effect_of(analysis) != "difference") return(NULL)
  terms <- true_terms(true_cells(people, analysis, NULL), analysis)
  # The standard error of a ratio means little, as its help says.
  compare("pel_ratio()", pel_ratio(fit)[c("estimate", "lower", "upper")], terms[, , 1] / terms[, , 2])
}

check_subgroups <- function(fit, analysis, people, compare) {
  table <- tryCatch(pel_subgroups(fit, ~ I(x2 > 0.5)), pelate_error_unsupported = function(error) NULL)
  if (is.null(table)) return(NULL)
  terms <- function(by) true_terms(true_cells(people, analysis, points_of(fit), by), analysis)
  overall <- terms(NULL)
  # Each comparison has its overall row, and then one for each level.
  levels <- matrix(aperm(terms(quote(x2 > 0.5)), c(2, 1, 3)), 2)
  compare("pel_subgroups()", table, rbind(c(overall), levels))
}

check_report <- function(fit, analysis, people, compare) {
  table <- pel_report(fit)$effects
  cells <- true_cells(people, analysis, points_of(fit))
  compared <- table[rep_len(arm_levels(analysis) != 0, nrow(table)), ]
  of_terms <- function(heading, truth) compare_printed(compared, heading, truth, compare)
  ratios <- exp(true_terms(cells, analysis, "ratio"))
  if (identical(analysis$arguments$measure, "hazard")) return(of_terms("Hazard ratio", ratios))
  c(
    compare_printed(table, "(Mean|Risk|Rate|Value)", in_percent(cells, analysis), compare),
    of_terms("Difference", in_percent(true_terms(cells, analysis, "difference"), analysis)),
    of_terms("Ratio", ratios)
  )
}

in_percent <- function(values, analysis) values * if (analysis$outcome %in% c("event", "times", "causes")) 100 else 1

# A column of the report, whose cells read as "1.2 (0.8 to 1.7)".
compare_printed <- function(table, heading, truth, compare) {
  text <- table[[grep(paste0("^", heading), names(table))]]
  numbers <- regmatches(text, gregexpr("-?[0-9.]+", gsub(",", " ", text)))
  read <- function(position) vapply(numbers, `[`, "", position)
  rows <- data.frame(estimate = as.double(read(1)), lower = as.double(read(2)), upper = as.double(read(3)))
  last_place <- 10^-nchar(sub("^[^.]*[.]?", "", read(1)))
  compare(paste("the report's", heading), rows, truth, rounding = last_place / 2)
}
