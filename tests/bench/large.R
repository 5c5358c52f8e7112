# Time and memory with many rows, many replicates and many fits.
common <- new.env()
sys.source("tests/common.R", common)
tools <- common$load_script("tests/bench/tools.R")

median_seconds <- function(fun, rounds = 3L) {
  stats::median(replicate(rounds, {
    gc()
    common$seconds(fun())
  }))
}

# The functions take turns, after a round that warms them up.
alternate <- function(functions, rounds) {
  times <- rbind(replicate(rounds + 1L, vapply(functions, median_seconds, 0, rounds = 1L)))
  apply(times[, -1L, drop = FALSE], 1L, stats::median)
}

time_default <- function(rows, with_glm = FALSE) {
  case <- tools$synthetic_case(rows, 10)
  on_threads <- function(threads) function() common$analyse(case, threads = threads)
  first_call <- median_seconds(on_threads(2), 1L)
  later <- alternate(list(one_thread = on_threads(1), two_threads = on_threads(2)), 25L)
  without_outcome <- case$data[names(case$data) != "y"]
  fit_glm <- function() stats::glm(treat ~ ., stats::binomial(), without_outcome)
  data.frame(
    size = tools$size_label(rows, 10), first_call, as.list(later), glm = if (with_glm) median_seconds(fit_glm) else NA
  )
}

million_part <- function() {
  times <- rbind(tools$in_new_process(time_default, 1e5), tools$in_new_process(time_default, 1e6, with_glm = TRUE))
  cat("Seconds for the default analysis, from data frame to interval, and for glm() of its propensity model:\n")
  common$show_table(times)
  common$against_target("First call / glm()", times$first_call[2L] / times$glm[2L], at_most = 1.5)
  common$against_target("Later calls / glm()", times$two_threads[2L] / times$glm[2L], at_most = 1.5)
  common$against_target("One thread / two", times$one_thread[2L] / times$two_threads[2L], at_least = 1.5)
  common$against_target("1,000,000 rows / 100,000 rows", times$two_threads[2L] / times$two_threads[1L], at_most = 12)
  invisible()
}

# The same rows as a study of three arms, or of censored times.
time_other_study <- function(kind) {
  data <- tools$synthetic_case(1e6, 10)$data
  set.seed(3)
  data$arm <- factor(data$treat * (1 + (data$x4 + stats::rnorm(1e6) > 0.5)))
  event <- stats::rexp(1e6, exp(0.2 * data$x1 - 0.3 * data$treat))
  lost <- stats::rexp(1e6, 0.3 * exp(0.2 * data$x2))
  data$time <- survival::Surv(pmin(event, lost), event <= lost)
  model <- function(response = NULL) stats::reformulate(paste0("x", 1:10), response)
  arguments <- switch(
    kind,
    "three arms" = list(model("y"), model("arm")),
    "times, Kaplan-Meier" = list(model("time"), model("treat"), horizon = 1),
    "times, Cox" = list(model("time"), model("treat"), horizon = 1, dropout = model())
  )
  on_threads <- function(threads) {
    function() common$quietly(do.call(pelate::pelate, c(arguments, data = quote(data), threads = threads)))
  }
  data.frame(kind, as.list(alternate(list(one_thread = on_threads(1), two_threads = on_threads(2)), 11L)))
}

studies_part <- function() {
  kinds <- c("three arms", "times, Kaplan-Meier", "times, Cox")
  times <- do.call(rbind, lapply(kinds, tools$in_new_process, fun = time_other_study))
  cat("Seconds for the default analysis of 1,000,000 x 10:\n")
  common$show_table(times)
  Map(common$against_target, paste0("One thread / two: ", kinds), times$one_thread / times$two_threads, at_least = 1.5)
  invisible()
}

time_clustered <- function() {
  case <- tools$synthetic_case(3e5, 10)
  site <- rep_len(1:1000, 3e5)
  set.seed(2)
  case$data$y <- case$data$y + stats::rnorm(1000)[site] * case$data$treat
  analyse <- function(...) common$quietly(pelate::pelate(case$outcome, case$treatment, case$data, cluster = site, ...))
  times <- alternate(list(sandwich = function() analyse(inference = "sandwich"), default = analyse), 5L)
  exact_seconds <- common$seconds(exact <- analyse(control = pelate::pel_control(exact_jackknife_limit = Inf)))
  fit <- analyse()
  data.frame(
    as.list(times), exact = exact_seconds, refits = fit$diagnostics$refits,
    percent_off = 100 * (fit$std_error / exact$std_error - 1)
  )
}

jackknife_part <- function() {
  times <- tools$in_new_process(time_clustered)
  cat("Seconds for 300,000 x 10 in 1,000 clusters:\n")
  common$show_table(times)
  common$against_target("Default jackknife / sandwich", times$default / times$sandwich, at_most = 4)
  common$against_target("Percent off the exact standard error", abs(times$percent_off), at_most = 1)
  invisible()
}

run_ten_million <- function(bootstrap, ...) {
  case <- tools$synthetic_case(1e7, 10)
  measure <- function(...) {
    gc()
    took <- common$seconds(fit <- common$analyse(case, ...))
    data.frame(
      inference = fit$inference, heap_limit_mb = pelate::pel_java_info()$max_heap / 2^20, seconds = took,
      estimate = stats::coef(fit), standard_error = sqrt(drop(stats::vcov(fit))), peak_mb = tools$process_mb("VmHWM")
    )
  }
  rbind(measure(...), if (bootstrap) measure(inference = "bootstrap", B = 20, seed = 1, ...))
}

first_call_seconds <- function(rows) {
  case <- tools$synthetic_case(rows, 10)
  median_seconds(function() common$analyse(case), 1L)
}

ten_million_part <- function() {
  # Ten covariates and the outcome are doubles, and the treatment is an integer.
  data_mb <- 1e7 * (11 * 8 + 4) / 2^20
  unlimited <- tools$in_new_process(run_ten_million, bootstrap = FALSE)
  limited <- tools$in_new_process(run_ten_million, bootstrap = TRUE, threads = 2, heap_mb = floor(4 * data_mb))
  cat(sprintf("10,000,000 x 10 (%.0f MB): with no option, then in a heap of 4 times that on two threads.\n", data_mb))
  cat("The bootstrap has B = 20. The peak is that of the whole process, R included. The true effect is 2.88.\n")
  common$show_table(rbind(unlimited, limited), digits = 4L)
  million <- tools$in_new_process(first_call_seconds, 1e6)
  common$against_target("10,000,000 rows / 1,000,000", unlimited$seconds / million, at_most = 13)
  invisible()
}

memory_for_replicates <- function(replicates) {
  common$analyse(tools$synthetic_case(1566, 18), inference = "bootstrap", B = replicates, seed = 1, threads = 2)
  data.frame(B = as.integer(replicates), peak_mb = tools$process_mb("VmHWM"), live_heap_mb = tools$live_heap_mb())
}

# Java's heap is read before R collects, so that arrays held by a stale handle would show.
memory_over_fits <- function(marks) {
  case <- tools$synthetic_case(50000, 10)
  do.call(rbind, Map(function(fits, more) {
    for (i in seq_len(more)) common$analyse(case)
    data.frame(
      fits = fits, live_heap_mb = tools$live_heap_mb(), r_mb = sum(gc()[, 2L]), resident_mb = tools$process_mb("VmRSS")
    )
  }, marks, diff(c(0, marks))))
}

memory_part <- function() {
  cat("Bootstraps of 1,566 x 18 in a heap of 64 MB, each in a new process:\n")
  by_replicates <- lapply(c(1e3, 1e4, 1e5), tools$in_new_process, fun = memory_for_replicates, heap_mb = 64L)
  common$show_table(do.call(rbind, by_replicates))
  cat("Default analyses of 50,000 x 10, one after another:\n")
  common$show_table(tools$in_new_process(memory_over_fits, c(10, 50, 100, 200)))
}

time_boosted <- function(rows) {
  case <- tools$synthetic_case(rows, 10)
  default <- median_seconds(function() common$analyse(case))
  boosted <- median_seconds(function() common$analyse(case, learner = "boosting", seed = 1), 1L)
  data.frame(size = tools$size_label(rows, 10), default, boosted)
}

# The least heap in which analyse(rows) runs, in steps of a tenth from `least_per_row` MB.
least_heap <- function(rows, analyse, least_per_row) {
  fits <- function(rows, analyse) !is.null(tryCatch(analyse(rows), pelate_error_memory = function(error) NULL))
  heap <- least_per_row * rows
  while (!tools$in_new_process(fits, rows, analyse, heap_mb = round(heap))) heap <- 1.1 * heap
  round(heap)
}

boosting_part <- function() {
  rows <- c(2.5e5, 1e6)
  times <- do.call(rbind, lapply(rows, tools$in_new_process, fun = time_boosted))
  boost <- function(rows) common$analyse(tools$synthetic_case(rows, 10), learner = "boosting", seed = 1, threads = 2)
  times$least_heap_mb <- vapply(rows, least_heap, 1, boost, 3e-4)
  common$show_table(times)
  common$against_target("Boosted / default at a million rows", times$boosted[2L] / times$default[2L], at_most = 20)
  common$against_target("Heap for 4 times the rows", times$least_heap_mb[2L] / times$least_heap_mb[1L], at_most = 4.4)
  invisible()
}
