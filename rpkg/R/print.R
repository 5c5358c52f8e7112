# The printout: what was estimated and how, in plain words.

#' @rdname summary.pelate
#' @export
print.pelate <- function(x, digits = max(3L, getOption("digits") - 2L), ...) {
  check_idle_dots(substitute(list(...)), "print()")
  print_result(x, digits)
  warnings <- unique(x$diagnostics$notices$code[x$diagnostics$notices$severity == "warning"])
  if (length(warnings)) print_fields(c(Warnings = paste0(toString(warnings), "; see summary()")))
  invisible(x)
}

print_result <- function(fit, digits) {
  fit <- current_fit(fit)
  labels <- fit$labels
  title <- c(
    ATE = "Average treatment effect", ATT = "Average treatment effect on the treated",
    ATC = "Average treatment effect on the controls", ATO = "Average treatment effect in the overlap population"
  )
  cat(title[[fit$estimand]], " (", fit$estimand, ") of ", labels$treatment, " on ", labels$outcome, "\n\n", sep = "")
  values <- c(fit$estimate, fit$interval)
  values <- trimws(format(if (fit$effect == "difference") values else exp(values), digits = digits))
  cat(
    "  ", effect_label(fit), ": ", values[1L], "\n",
    "  ", format(100 * fit$level), "% confidence interval: ", values[2L], " to ", values[3L], "\n",
    "  Standard error", if (fit$effect != "difference") " of its logarithm", ": ",
    format(fit$std_error, digits = digits), "\n\n",
    sep = ""
  )
  print_fields(c(
    describe_sample(fit), Method = describe_method(fit), Interval = describe_interval(fit), describe_design(fit)
  ))
}

print_fields <- function(fields) {
  names <- format(ifelse(nzchar(names(fields)), paste0(names(fields), ":"), ""), width = 11L)
  indent <- strrep(" ", nchar(names[1L], "width"))
  for (i in seq_along(fields)) {
    lines <- strwrap(valid_text(fields[[i]]), max(40L, getOption("width") - nchar(indent) - 1L))
    writeLines(paste(c(names[i], rep(indent, length(lines) - 1L)), lines))
  }
}

effect_label <- function(fit) {
  risks <- fit$family == "binomial"
  switch(
    fit$effect,
    difference = if (risks) "Risk difference" else "Difference in means",
    ratio = if (risks) "Risk ratio" else "Ratio of means",
    odds_ratio = "Odds ratio"
  )
}

describe_sample <- function(fit) {
  labels <- fit$labels
  sizes <- count_of(fit$diagnostics$arm_sizes, "row")
  missing <- length(fit$na.action)
  c(
    Treated = paste0(labels$treatment, " = ", labels$treated, " (", sizes[1L], ")"),
    Control = paste0(labels$treatment, " = ", labels$control, " (", sizes[2L], ")"),
    Event = if (!is.null(labels$event)) paste(labels$outcome, "=", labels$event),
    Missing = if (missing) paste(count_of(missing, "row"), "with missing values left out")
  )
}

describe_method <- function(fit) {
  name <- c(
    mcp = "model-calibrated pseudo-empirical likelihood", pel = "pseudo-empirical likelihood",
    mr = "multiply robust empirical likelihood", ipw1 = "inverse probability weighting, not normalised",
    ipw2 = "normalised inverse probability weighting",
    aipw1 = "augmented inverse probability weighting, not normalised",
    aipw2 = "normalised augmented inverse probability weighting"
  )
  paste0(name[[fit$method]], " (", fit$method, ")")
}

describe_interval <- function(fit) {
  unit <- if (fit$diagnostics$clusters > 0) "cluster" else "row"
  failed <- sum(fit$replicates$status != "ok")
  source <- switch(
    fit$inference,
    jackknife = paste0("the jackknife (leaving out each ", unit, " in turn)"),
    sandwich = paste0("the ", if (unit == "cluster") "cluster ", "sandwich variance"),
    plugin = "the plug-in variance",
    bootstrap = paste0(
      "the bootstrap (", count_of(nrow(fit$replicates), "resample"), " of ", unit, "s",
      if (failed) paste(",", format_count(failed), "failed"), ")"
    )
  )
  if (!uses_likelihood_ratio(fit)) return(paste("Wald, with the standard error from", source))
  paste("likelihood ratio,", if (fit$inference == "bootstrap") "calibrated by" else "scaled by", source)
}

describe_design <- function(fit) {
  diagnostics <- fit$diagnostics
  calibrate <- fit$formulas$calibrate
  zero <- length(fit$unused) - length(diagnostics$trimmed_rows)
  c(
    Propensity = describe_model(fit, "treatment", "propensity", paste(fit$link, "model")),
    Outcome = describe_model(fit, "outcome", "predictions", paste(fit$family, "model")),
    Calibrated = if (length(calibrate)) paste("exact balance on", right_side(calibrate[[1L]])),
    Weights = if (!is.null(fit$sampling_weights)) {
      paste0("sampling weights", if (zero) paste0("; ", count_of(zero, "row"), " of weight 0 left out"))
    },
    Clusters = if (diagnostics$clusters > 0) count_of(diagnostics$clusters, "cluster"),
    Trimming = if (!is.null(fit$trim)) describe_trimming(fit$trim, length(diagnostics$trimmed_rows))
  )
}

describe_trimming <- function(trim, count) {
  paste0(
    count_of(count, "row"), " with scores outside ", format(trim[1L]), " to ", format(trim[2L]), " trimmed",
    if (count) "; the target population changed to the rows that remain"
  )
}

describe_model <- function(fit, role, argument, kind) {
  sides <- vapply(fit$formulas[[role]], right_side, "")
  balance <- if (sides[1L] != "1") "; the formula's covariates serve for balance only"
  if (argument %in% fit$supplied) return(paste0("supplied values, held fixed in inference", balance))
  if (role == "outcome" && !fits_outcome_model(fit$method)) return(paste0("no model", balance))
  arms <- if (role == "outcome") switch(fit$estimand, ATT = " in the controls", ATC = " in the treated", " in each arm")
  if (length(sides) > 1L) kind <- count_of(length(sides), kind)
  paste0(kind, arms, ", ", paste("~", sides, collapse = "; "))
}

right_side <- function(formula) {
  text <- gsub(" +", " ", valid_text(deparse1(formula[[length(formula)]])))
  if (nchar(text) > 130L) paste(sub(" [^ ]*$", "", substr(text, 1L, 125L)), "...") else text
}
