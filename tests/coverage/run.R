# `make coverage`: how the intervals fare beyond the paper's design.
common <- new.env()
sys.source("tests/common.R", common)
designs <- common$load_script("tests/coverage/designs.R")
simulate <- common$load_script("tests/coverage/simulate.R")

report <- function(table, part) {
  common$write_results(table, "coverage", part)
  common$show_table(table)
}

stress_part <- function() {
  report(simulate$measure_coverage(designs$stress_designs(), c("sandwich", "jackknife", "bootstrap"), 1000), "stress")
}

extensions_part <- function() {
  results <- simulate$measure_coverage(designs$extension_designs(), "jackknife", 2000)
  report(results, "extensions")
  outside <- results$design[results$coverage < 0.935 | results$coverage > 0.965]
  cat("Outside 93.5% to 96.5%:", if (length(outside) > 0L) paste(outside, collapse = "; ") else "none", "\n")
}

compare_jackknives <- function(name) {
  case <- common$reference_case(name)
  standard_error <- function(...) sqrt(drop(stats::vcov(common$analyse(case, ...))))
  default <- standard_error()
  exact <- standard_error(control = pelate::pel_control(exact_jackknife_limit = Inf))
  data.frame(
    data = name, rows = nrow(case$data), sandwich = standard_error(inference = "sandwich"), default, exact,
    percent_off = 100 * (default / exact - 1)
  )
}

jackknife_part <- function() {
  if (!common$has_reference_data()) return(invisible())
  results <- do.call(rbind, lapply(c("nhefs", "pension401k", "rhc"), compare_jackknives))
  report(results, "jackknife")
  common$against_target("Percent off the exact jackknife's standard error", max(abs(results$percent_off)), at_most = 2)
}

common$run_parts(list(stress = stress_part, extensions = extensions_part, jackknife = jackknife_part))
