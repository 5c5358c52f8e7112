# Whole curves and several outcomes, without the automatic check.
common <- new.env()
sys.source("tests/common.R", common)
tools <- common$load_script("tests/bench/tools.R")
large <- common$load_script("tests/bench/large.R")

# Its doubly robust estimate, from a Cox model of the event, a logit of the treatment, and censoring by arm.
risk_regression <- function(data, covariates, months) {
  times <- function(status) stats::update(covariates, bquote(survival::Surv(survtime, .(status)) ~ . + qsmk))
  data$qsmk <- factor(data$qsmk)
  cox <- function(formula) do.call(survival::coxph, list(formula, data, x = TRUE))
  riskRegression::ate(
    event = cox(times(quote(death))), censor = cox(survival::Surv(survtime, 1 - death) ~ qsmk),
    treatment = do.call(stats::glm, list(stats::update(covariates, qsmk ~ .), "binomial", data)),
    data = data, times = months, se = TRUE, verbose = FALSE
  )
}

time_nhefs_curves <- function() {
  data <- utils::read.csv("../shared/data/nhefs_full.csv")
  covariates <- common$reference_case("nhefs")$treatment[-2L]
  outcome <- stats::update(covariates, survival::Surv(survtime, death) ~ .)
  fit <- function(...) {
    common$quietly(pelate::pelate(outcome, stats::update(covariates, qsmk ~ .), data, check = FALSE, ...))
  }
  curves <- function(...) function() pelate::pel_curve(fit(...), 1:119, "effect", simultaneous = TRUE)
  contenders <- list(
    one_horizon = function() fit(horizon = 119), curves = curves(), with_sandwich = curves(inference = "sandwich")
  )
  if (suppressMessages(requireNamespace("riskRegression", quietly = TRUE))) {
    contenders$risk_regression <- function() suppressWarnings(risk_regression(data, covariates, 1:119))
  }
  large$alternate(contenders, 25L)
}

# Every time is distinct.
timed_rows <- function(rows) {
  data <- tools$synthetic_case(rows, 3)$data
  event <- stats::rexp(rows, exp(0.2 * data$x1 - 0.3 * data$treat))
  lost <- stats::rexp(rows, 0.3)
  data.frame(data, time = pmin(event, lost), status = event <= lost)
}

large_curves <- function(data) {
  outcome <- survival::Surv(time, status) ~ x1 + x2 + x3
  fit <- common$quietly(pelate::pelate(outcome, treat ~ x1 + x2 + x3, data, check = FALSE))
  pelate::pel_curve(fit, seq(0.1, 2, by = 0.1), "effect", simultaneous = TRUE)
}

time_large_curves <- function(rows) {
  data <- timed_rows(rows)
  large$alternate(list(function() large_curves(data)), 3L)
}

curves_part <- function(rows = c(1e5, 1e6)) {
  if (!common$has_reference_data()) return(invisible())
  times <- tools$in_new_process(time_nhefs_curves)
  cat("Median seconds for NHEFS's deaths, with a band over 119 months:\n")
  common$show_table(as.list(times))
  common$against_target("Whole curves / one horizon", times[["curves"]] / times[["one_horizon"]], at_most = 3)
  ratios <- times[c("curves", "with_sandwich")] / times["risk_regression"]
  Map(common$against_target, paste(names(ratios), "/ riskRegression"), ratios, at_most = 0.25)
  sizes <- data.frame(
    rows, seconds = vapply(rows, tools$in_new_process, 1, fun = time_large_curves),
    least_heap_mb = vapply(rows, large$least_heap, 1, function(rows) large_curves(timed_rows(rows)), 6e-4)
  )
  common$show_table(sizes)
  common$against_target("Time for ten times the rows", sizes$seconds[2L] / sizes$seconds[1L], at_most = 13)
  common$against_target("Heap for ten times the rows", sizes$least_heap_mb[2L] / sizes$least_heap_mb[1L], at_most = 11)
  invisible()
}

time_outcomes <- function(rows, covariates, replicates) {
  data <- tools$synthetic_case(rows, covariates)$data
  terms <- paste0("x", seq_len(covariates))
  data$five <- data$y + matrix(stats::rnorm(5 * rows), rows)
  seconds <- function(outcome, count) {
    common$seconds(common$quietly(pelate::pelate(
      stats::reformulate(terms, outcome), stats::reformulate(terms, "treat"), data,
      inference = "bootstrap", B = count, seed = 1, threads = 1, check = FALSE
    )))
  }
  milliseconds <- function(outcome) 1000 * (seconds(outcome, 40 + replicates) - seconds(outcome, 40)) / replicates
  times <- replicate(8L, vapply(c(one = "y", five = "five"), milliseconds, 1))
  data.frame(size = tools$size_label(rows, covariates), as.list(apply(times[, -1L], 1L, stats::median)))
}

outcomes_part <- function() {
  time_alone <- function(...) tools$in_new_process(time_outcomes, ...)
  times <- do.call(rbind, Map(time_alone, c(400, 1566), c(3, 18), c(10000, 1500)))
  cat("Milliseconds for one replicate on one thread, the median of 7 rounds:\n")
  common$show_table(times)
  Map(common$against_target, paste("Five outcomes / one:", times$size), times$five / times$one, at_most = 3.5)
  invisible()
}
