# From a few features to a call of pelate() and its fit, for the tests of combinations and of truth.
library(pelate)

# NULL if the features are alternatives, such as two estimands.
combine <- function(names) {
  chosen <- unname(features[names])
  parts <- do.call(c, lapply(chosen, `[[`, "parts"))
  arguments <- do.call(c, lapply(chosen, `[[`, "arguments"))
  settings <- c(names(parts), names(arguments))
  if (anyDuplicated(settings[settings != "seed"])) return(NULL)
  analysis <- utils::modifyList(plain_analysis, as.list(parts))
  # A coding has more to get wrong in a binary outcome, and odds need one.
  if (is.null(parts$outcome) && any(c("labelled", "text", "odds_ratio") %in% names)) analysis$outcome <- "event"
  c(analysis, list(arguments = arguments[!duplicated(names(arguments))]))
}

responses <- alist(
  y = y, event = event, count = count, both = cbind(share = y / 40, event),
  times = survival::Surv(time, dead), causes = survival::Surv(time, cause)
)

# The features alone, and then the pairs that are no alternatives. `asked` keeps those with some features: each of its
# elements names one, or several with commas between them, of which a combination must have any.
all_combinations <- function(asked = character()) {
  is_asked <- function(names) all(vapply(strsplit(asked, ",", fixed = TRUE), function(one) any(one %in% names), NA))
  combinations <- c(as.list(names(features)), utils::combn(names(features), 2, simplify = FALSE))
  Filter(function(names) !is.null(combine(names)) && is_asked(names), combinations)
}

combination_name <- function(names) paste(names, collapse = " + ")

# The model of the role `wrong`, if any, leaves out x1.
analysis_call <- function(analysis, d, wrong = "") {
  covariates <- function(role) {
    if (role == wrong) return(if (analysis$dot) quote(. - x1) else quote(x2 + group))
    if (analysis$dot) quote(.) else quote(x1 + x2 + group)
  }
  arguments <- analysis$arguments
  if (analysis$outcome == "event") arguments$family <- "binomial"
  if (analysis$treatment == "dose" && identical(arguments$estimand, "ATT")) {
    arguments$treated <- if (is.factor(d$dose)) levels(d$dose)[2] else "some"
  }
  predictors <- covariates("outcome")
  if (analysis$outcome == "count") predictors <- call("+", predictors, quote(offset(log(years))))
  outcome <- call("~", responses[[analysis$outcome]], predictors)
  treatment <- call("~", as.name(analysis$treatment), covariates("treatment"))
  as.call(c(quote(pelate), outcome, treatment, quote(given_data), arguments, threads = 1))
}

# `d` is the sample before it is coded, and `target_of()` makes the rows of a target from the coded one.
fit_sample <- function(analysis, d, target_of, wrong = "") {
  if (!is.null(analysis$arguments$dropout)) d[d$gap, c("y", "event", "count")] <- NA
  if (!is.null(analysis$arguments$na.action)) d$group[d$x2 > 0.9] <- NA
  d <- codings[[analysis$coding]](d)
  call <- analysis_call(analysis, d, wrong)
  in_design <- if (analysis$sampling != "frame") c("site", "stratum", "w")
  if (analysis$dot) d <- d[intersect(names(d), c("x1", "x2", "group", all.vars(call), in_design))]
  eval(call, list(given_data = as_sampled(d, analysis$sampling), other_rows = target_of(d)), globalenv())
}

# Returns the value or the error. pelate may warn, but a warning from anywhere else is an error.
attempt <- function(code) {
  tryCatch(
    withCallingHandlers(
      code,
      pelate_warning = function(warning) invokeRestart("muffleWarning"),
      pelate_message = function(message) invokeRestart("muffleMessage"),
      warning = function(warning) stop(conditionMessage(warning))
    ),
    error = identity
  )
}

# Calls `check` for each combination, and for any further arguments beside it, in processes that have read the
# `files`. It returns a sentence for each failure, and these are printed. The process ends with the verdict.
run_checks <- function(title, files, check, combinations, ...) {
  workers <- parallel::makeCluster(min(4L, parallel::detectCores()))
  parallel::clusterCall(workers, function(files) lapply(files, source), files)
  failures <- parallel::clusterMap(workers, check, combinations, ..., .scheduling = "dynamic")
  parallel::stopCluster(workers)
  names <- vapply(combinations, combination_name, "")
  writeLines(paste(rep(names, lengths(failures)), unlist(failures)))
  failed <- sum(lengths(failures) > 0L)
  cat(title, ": ", length(combinations) - failed, " passed, ", failed, " failed\n", sep = "")
  quit(status = as.integer(failed > 0L))
}

quit_without_packages <- function(what) {
  needed <- c("haven", "tibble", "survey", "survival", "ggplot2")
  absent <- needed[!vapply(needed, requireNamespace, NA, quietly = TRUE)]
  if (!length(absent)) return(invisible())
  cat("Skipped", what, "for want of", toString(absent), "\n")
  quit()
}
