# Runs analysis.R in a new process outside the checkout, checks its answer and its silence, and returns what it saved.
run_analysis <- function(...) {
  saved <- tempfile()
  process <- callr::rscript(normalizePath("tests/install/analysis.R"), saved, wd = tempdir(), timeout = 120, ...)
  result <- readRDS(saved)
  testthat::expect_identical(paste0(process$stdout, process$stderr), "")
  testthat::expect_identical(round(result$estimates, 2L), c(353.69, 353.69))
  result
}
