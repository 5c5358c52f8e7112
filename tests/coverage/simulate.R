# Measures the coverage of pelate()'s 95% intervals over samples from a design.
common <- new.env()
sys.source("tests/common.R", common)

# Only the package's own refusals count as failed samples. Any other error stops the run.
try_interval <- function(design, data, inference) {
  warned <- FALSE
  note_warning <- function(condition) {
    warned <<- TRUE
    invokeRestart("muffleWarning")
  }
  tryCatch({
    arguments <- c(design$arguments, list(data = quote(data), inference = inference, threads = 1, check = FALSE))
    fit <- common$quietly(withCallingHandlers(do.call(pelate::pelate, arguments), pelate_warning = note_warning))
    rows <- cbind(fit$estimate, fit$std_error, stats::confint(fit))
    if (!is.null(design$report)) rows <- design$report(fit)[2:5]
    # Of several intervals, the first that misses stands for all.
    misses <- rows[, 3L] > design$truth | rows[, 4L] < design$truth
    chosen <- which.max(misses)
    unname(c(unlist(rows[chosen, ]) - c(1, 0, 1, 1) * (design$truth[chosen] - design$truth[1L]), warned))
  }, pelate_error = function(error) if (inherits(error, "pelate_error_internal")) stop(error) else rep(NA_real_, 5L))
}

# Each sample has a seed of its own, so the results do not depend on the number of workers.
analyse_sample <- function(index, design, inferences) {
  set.seed(design$seed * 100000 + index)
  data <- design$draw()
  vapply(inferences, function(inference) try_interval(design, data, inference), numeric(5L))
}

summarise_samples <- function(samples, truth) {
  used <- stats::setNames(as.data.frame(stats::na.omit(samples)), c("estimate", "se", "lower", "upper", "warned"))
  coverage <- mean(used$lower <= truth & truth <= used$upper)
  data.frame(
    samples = nrow(samples), failed = nrow(samples) - nrow(used), truth = truth, bias = mean(used$estimate) - truth,
    sd = stats::sd(used$estimate), median_se = stats::median(used$se), coverage = coverage,
    coverage_se = sqrt(coverage * (1 - coverage) / nrow(used)), too_low = mean(used$upper < truth),
    too_high = mean(used$lower > truth), median_length = stats::median(used$upper - used$lower),
    warned = mean(used$warned)
  )
}

with_workers <- function(run) {
  workers <- parallel::makeCluster(pelate::pel_java_info()$threads)
  on.exit(parallel::stopCluster(workers))
  run(workers)
}

measure_coverage <- function(designs, inferences, samples) {
  with_workers(function(workers) do.call(rbind, lapply(designs, design_coverage, inferences, samples, workers)))
}

design_coverage <- function(design, inferences, samples, workers) {
  cat(design$name, "\n")
  indices <- seq_len(max(design$samples, samples))
  results <- parallel::parSapply(workers, indices, analyse_sample, design, inferences, simplify = "array")
  do.call(rbind, lapply(inferences, function(inference) {
    data.frame(design = design$name, inference, summarise_samples(t(results[, inference, ]), design$truth[1L]))
  }))
}

# The mean of what `measure(seed)` returns, a named vector, over samples with the seeds 1, 2 and so on.
average_over <- function(samples, measure) {
  once <- function(seed, measure) {
    set.seed(seed)
    common$quietly(measure(seed))
  }
  # Odd and even seeds go to different workers, in case the first ones take longer.
  shuffled <- order(seq_len(samples) %% 2L)
  with_workers(function(workers) rowMeans(rbind(parallel::parSapply(workers, shuffled, once, measure))))
}
