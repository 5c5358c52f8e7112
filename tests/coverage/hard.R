# Coverage on designs that look like real studies. They come with the reference answers, in ../shared.
common <- new.env()
sys.source("tests/common.R", common)
simulate <- common$load_script("tests/coverage/simulate.R")

# For each quantity of a design: whether its interval, or every interval of its band, holds the truth.
judge_sample <- function(seed, design, truth) {
  set.seed(seed)
  warned <- FALSE
  note_warning <- function(condition) {
    warned <<- TRUE
    invokeRestart("muffleWarning")
  }
  tables <- tryCatch(
    withCallingHandlers(
      design$report(design$fit(design$draw(), threads = 1, check = FALSE)),
      pelate_warning = note_warning, pelate_message = function(condition) invokeRestart("muffleMessage")
    ),
    pelate_error = function(error) if (inherits(error, "pelate_error_internal")) stop(error)
  )
  vapply(names(truth), function(name) {
    rows <- tables[[name]]
    if (is.null(rows) || anyNA(rows$estimate)) return(rep(NA_real_, 4L))
    covered <- all(rows$lower <= truth[[name]] & truth[[name]] <= rows$upper)
    c(covered, mean((rows$estimate - truth[[name]])^2), mean(rows$upper - rows$lower), warned)
  }, numeric(4L))
}

# A row for each quantity of the designs whose names match the pattern. `failed` counts the samples that were refused
# or have no estimate.
hard_coverage <- function(pattern, samples) {
  designs <- common$load_script("../shared/reference/designs-hard.R")$hard_designs()
  simulate$with_workers(function(workers) {
    parallel::clusterEvalQ(workers, library(survival))
    tables <- lapply(grep(pattern, names(designs), value = TRUE), function(name) {
      cat(name, "\n")
      design <- designs[[name]]
      truth <- design$truth()
      results <- parallel::parSapply(workers, seq_len(samples), judge_sample, design, truth, simplify = "array")
      over_samples <- function(row, summarise) apply(results[row, , , drop = FALSE], 2L, summarise, na.rm = TRUE)
      data.frame(
        design = name, quantity = names(truth), samples, failed = rowSums(is.na(rbind(results[1L, , ]))),
        coverage = over_samples(1L, mean), rmse = sqrt(over_samples(2L, mean)),
        median_length = over_samples(3L, stats::median), warned = over_samples(4L, mean), row.names = NULL
      )
    })
    do.call(rbind, tables)
  })
}
