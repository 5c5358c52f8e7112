# The printout: what was estimated, in plain words.

#' @rdname summary.pelate
#' @export
print.pelate <- function(x, digits = max(3L, getOption("digits") - 2L), ...) {
  check_idle_dots(substitute(list(...)), "print()")
  print_result(current_fit(x), digits)
  notices <- x$diagnostics$notices
  codes <- unique(notices$code[notices$severity == "warning"])
  if (length(codes)) {
    causes <- paste(warning_words(codes), collapse = "; ")
    print_fields(c(Warnings = paste0(causes, ". See summary().")))
  }
  invisible(x)
}

warning_words <- function(codes) {
  words <- c(
    missing = "missing values", levels = "doubtful categories", dot = "columns chosen by `.`",
    supplied = "doubtful supplied values", labelled = "a labelled outcome used as numbers",
    event = "doubt about which value is the event", repeated = "people in several rows",
    frequency = "knots that ignore the counts", overlap = "poor overlap or very unequal weights",
    influence = "a few influential rows", follow_up = "few outcomes observed",
    one_arm_column = "covariate values that one arm lacks", design = "the survey design",
    constant_arm = "an outcome that is constant in one arm", failed_replicates = "failed refits",
    interval_at_edge = "an interval that may be too short", few_clusters = "few clusters",
    misfit = "regressions that may be misspecified", heaped = "an outcome heaped on a few values",
    dose = "a dose that is far from normal",
    no_tilt = "a dose that could not be balanced", imbalance = "imbalance after weighting",
    not_estimable = "terms without an estimate", target = "doubt about the target",
    range = "estimates outside the outcome's range", offset = "an offset that may lack its log()"
  )
  unname(ifelse(codes %in% names(words), words[codes], gsub("_", " ", codes, fixed = TRUE)))
}

estimand_titles <- c(
  ATE = "Average treatment effect",
  ATT = "Average treatment effect on the treated",
  ATC = "Average treatment effect on the controls",
  ATO = "Average treatment effect in the overlap population"
)

question_title <- function(fit, code = NULL, when = NULL) {
  paste0(
    if (has_dose(fit)) "Dose-response curve" else paste0(estimand_titles[[fit$estimand]], code),
    " of ", treatment_title(fit), " on ", outcome_title(fit), when,
    if (has_basis(fit) && !has_dose(fit)) paste(", as a function of", source_titles(fit)),
    if (has_target(fit)) ", in the target population"
  )
}

source_titles <- function(fit) {
  enumerate(vapply(names(fit$basis$sources), column_title, "", fit$inputs$data), Inf)
}

print_result <- function(fit, digits) {
  title <- question_title(fit, paste0(" (", fit$estimand, ")"))
  writeLines(c(strwrap(valid_text(title), getOption("width")), ""))
  if (has_one_term(fit) && !has_basis(fit)) print_term(fit, digits) else print_terms(fit, digits)
  gaps <- gap_sentences(fit)
  cat("\n")
  print_fields(c(
    stats::setNames(gaps, ifelse(seq_along(gaps) == 1L, "No estimate", "")),
    describe_sample(fit), Method = paste0(fit$traits$description, " (", fit$method, ")"),
    Interval = describe_interval(fit), describe_design(fit), Check = describe_check(fit)
  ))
}

print_term <- function(fit, digits) {
  if (is.na(fit$estimate)) return(cat("  ", effect_label(fit), ": not reached\n", sep = ""))
  values <- trimws(format(shown_effect(c(fit$estimate, fit$interval), fit$effect), digits = digits))
  if (!is.null(fit$probs)) values[is.infinite(c(fit$estimate, fit$interval))] <- "not reached"
  cat(
    "  ", effect_label(fit), ": ", values[1L], "\n",
    "  ", format(100 * fit$level), "% confidence interval: ", values[2L], " to ", values[3L], "\n",
    "  Standard error", if (fit$effect != "difference") " of its logarithm", ": ",
    format(fit$std_error, digits = digits), "\n",
    sep = ""
  )
}

print_terms <- function(fit, digits) {
  cat(term_label(fit), ", with ", format(100 * fit$level), "% confidence intervals\n", sep = "")
  limits <- shown_effect(term_limits(fit), fit$effect)
  table <- list2DF(list(
    term = term_names(fit), estimate = shown_effect(fit$estimate, fit$effect), lower = limits[, 1L],
    upper = limits[, 2L], std_error = fit$std_error
  ))
  print(as_table(table), digits = max(1L, digits - 2L))
  if (fit$effect != "difference") cat("The standard errors are those of the logarithms.\n")
  if (any(cell_gaps(fit) == "Not reached")) cat(not_reached_note)
  flat <- if (has_basis(fit)) joint_p_text(fit, "slopes")
  if (length(flat)) cat("Test of ", flat_hypothesis(fit), ": ", flat, "\n", sep = "")
  if (has_curves(fit) || has_basis(fit)) {
    cat("pel_curve() reads the curves at any point, and plot() draws them.\n")
  }
}

flat_hypothesis <- function(fit) if (has_dose(fit)) "no effect of the dose" else "a constant effect"

# Ratios are estimated as logarithms, and shown as ratios.
shown_effect <- function(values, effect) if (effect == "difference") values else exp(values)

print_fields <- function(fields) {
  names <- format(ifelse(nzchar(names(fields)), paste0(names(fields), ":"), ""), width = 11L)
  indent <- strrep(" ", nchar(names[1L], "width"))
  for (i in seq_along(fields)) {
    lines <- strwrap(valid_text(fields[[i]]), max(40L, getOption("width") - nchar(indent) - 1L))
    writeLines(paste(c(names[i], rep(indent, length(lines) - 1L)), lines))
  }
}

# What a term is.
term_label <- function(fit) if (has_basis(fit)) "Coefficients of the curve" else effect_label(fit)

effect_label <- function(fit) {
  measure <- fit[["measure"]] %||% if (all(fit$family == "binomial")) "proportion" else "mean"
  scales <- c(difference = "Difference in", ratio = "Ratio of", odds_ratio = "Odds ratio of")
  label <- switch(
    measure,
    mean = c("Difference in means", "Ratio of means", "Odds ratio"),
    proportion = c("Risk difference", "Risk ratio", "Odds ratio"),
    rate = , hazard = paste(sentence_case(measure), c("difference", "ratio")),
    paste(scales, measure_label(fit))
  )
  paste0(label[match(fit$effect, names(scales))], at_only_horizon(fit))
}

at_only_horizon <- function(fit) {
  if (length(fit$horizon) != 1L) return(NULL)
  paste(if (fit$measure == "hazard") " up to" else " at", time_phrase(fit))
}

measure_label <- function(about) {
  if (about$measure == "rmst") return("restricted mean time")
  if (about$measure != "quantile") return(about$measure)
  if (length(about$probs) > 1L) return("quantiles")
  if (about$probs == 0.5) "medians" else paste(about$probs, "quantiles")
}
