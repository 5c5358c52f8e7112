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

time_default <- function(rows, with_glm = FALSE) {
  case <- tools$synthetic_case(rows, 10)
  analyse <- function() common$analyse(case)
  without_outcome <- case$data[names(case$data) != "y"]
  fit_glm <- function() stats::glm(treat ~ ., stats::binomial(), without_outcome)
  data.frame(
    size = tools$size_label(rows, 10), first_call = median_seconds(analyse, 1L), later_calls = median_seconds(analyse),
    glm = if (with_glm) median_seconds(fit_glm) else NA
  )
}

million_part <- function() {
  times <- rbind(tools$in_new_process(time_default, 1e5), tools$in_new_process(time_default, 1e6, with_glm = TRUE))
  cat("Seconds for the default analysis, from data frame to interval, and for glm() of its propensity model:\n")
  common$show_table(times)
  common$against_target("First call / glm()", times$first_call[2L] / times$glm[2L], at_most = 1.5)
  common$against_target("Later calls / glm()", times$later_calls[2L] / times$glm[2L], at_most = 1.5)
  common$against_target("1,000,000 rows / 100,000 rows", times$later_calls[2L] / times$later_calls[1L], at_most = 13)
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

ten_million_part <- function() {
  # Ten covariates and the outcome are doubles, and the treatment is an integer.
  data_mb <- 1e7 * (11 * 8 + 4) / 2^20
  unlimited <- tools$in_new_process(run_ten_million, bootstrap = FALSE)
  limited <- tools$in_new_process(run_ten_million, bootstrap = TRUE, threads = 2, heap_mb = floor(4 * data_mb))
  cat(sprintf("10,000,000 x 10 (%.0f MB): with no option, then in a heap of 4 times that on two threads.\n", data_mb))
  cat("The bootstrap has B = 20. The peak is that of the whole process, R included. The true effect is 2.88.\n")
  common$show_table(rbind(unlimited, limited), digits = 4L)
  million <- tools$in_new_process(time_default, 1e6)
  common$against_target("10,000,000 rows / 1,000,000", unlimited$seconds / million$first_call, at_most = 13)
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

# The least heap, in steps of a tenth, in which a boosted fit runs.
least_heap <- function(rows) {
  fits <- function(rows) {
    fit <- function() common$analyse(tools$synthetic_case(rows, 10), learner = "boosting", seed = 1, threads = 2)
    !is.null(tryCatch(fit(), pelate_error_memory = function(error) NULL))
  }
  heap <- 3e-4 * rows
  while (!tools$in_new_process(fits, rows, heap_mb = round(heap))) heap <- 1.1 * heap
  round(heap)
}

boosting_part <- function() {
  rows <- c(2.5e5, 1e6)
  times <- do.call(rbind, lapply(rows, tools$in_new_process, fun = time_boosted))
  times$least_heap_mb <- vapply(rows, least_heap, 1)
  common$show_table(times)
  common$against_target("Boosted / default at a million rows", times$boosted[2L] / times$default[2L], at_most = 20)
  common$against_target("Heap for 4 times the rows", times$least_heap_mb[2L] / times$least_heap_mb[1L], at_most = 4.4)
  invisible()
}
