# The same analysis of NHEFS in the packages that a user would run instead. Those that are not installed are left out.
common <- new.env()
sys.source("tests/common.R", common)
large <- common$load_script("tests/bench/large.R")

# Each gives a doubly robust estimate with its standard error: by formula if `replicates` is 0, or else by a bootstrap.
analyses <- list(
  pelate = function(case, replicates) {
    if (replicates == 0) return(common$analyse(case, inference = "sandwich"))
    common$analyse(case, inference = "bootstrap", B = replicates, seed = 1)
  },
  WeightIt = function(case, replicates) {
    # Its bootstrap runs these calls again, so they must hold their values.
    weights <- do.call(WeightIt::weightit, list(case$treatment, case$data))
    outcome <- stats::update(case$outcome, . ~ qsmk * (.))
    variance <- if (replicates > 0) list(vcov = "BS", R = replicates)
    do.call(WeightIt::lm_weightit, c(list(outcome, case$data, weights), variance))
  },
  PSweight = function(case, replicates) {
    utils::capture.output(suppressMessages(PSweight::PSweight(
      ps.formula = case$treatment, yname = "wt82_71", data = case$data, weight = "IPW", augmentation = TRUE,
      out.formula = case$outcome, bootstrap = replicates > 0, R = replicates
    )))
  }
)

rivals_part <- function() {
  if (!common$has_reference_data()) return(invisible())
  installed <- analyses[vapply(names(analyses), requireNamespace, NA, quietly = TRUE)]
  case <- common$reference_case("nhefs")
  seconds <- function(replicates, rounds) {
    large$alternate(lapply(installed, function(analysis) function() analysis(case, replicates)), rounds)
  }
  times <- data.frame(
    package = names(installed), version = vapply(names(installed), getNamespaceVersion, ""),
    formula = seconds(0, 9L), bootstrap = seconds(1000, 3L)
  )
  cat("Median seconds with a standard error by formula, and by 1,000 bootstrap replicates:\n")
  common$show_table(times)
  invisible()
}
