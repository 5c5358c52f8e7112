# `make coverage`: how the intervals fare beyond the paper's design.
common <- new.env()
sys.source("tests/common.R", common)
designs <- common$load_script("tests/coverage/designs.R")
cells <- common$load_script("tests/coverage/designs-cells.R")
learning <- common$load_script("tests/coverage/learning.R")
times <- common$load_script("tests/coverage/designs-times.R")
surveys <- common$load_script("tests/coverage/designs-survey.R")
joint <- common$load_script("tests/coverage/designs-joint.R")
summaries <- common$load_script("tests/coverage/designs-summaries.R")
targets <- common$load_script("tests/coverage/designs-target.R")
bases <- common$load_script("tests/coverage/designs-basis.R")
hard <- common$load_script("tests/coverage/hard.R")
simulate <- common$load_script("tests/coverage/simulate.R")

report <- function(table, part) {
  common$write_results(table, "coverage", part)
  common$show_table(table)
}

stress_part <- function() {
  report(simulate$measure_coverage(designs$stress_designs(), c("sandwich", "jackknife", "bootstrap"), 1000), "stress")
}

# The default interval on each design, against the design's bounds.
default_part <- function(part, designs, samples = 2000) {
  function() {
    designs <- designs()
    results <- simulate$measure_coverage(designs, "jackknife", samples)
    report(results, part)
    all(unlist(Map(function(design, percent) {
      common$against_target(design$name, percent, at_least = design$bounds[1L], at_most = design$bounds[2L])
    }, designs, 100 * results$coverage)))
  }
}

# The same samples with equal shares.
equal_shares <- function(design) {
  design$arguments$control <- pelate::pel_control(arm_shares = "equal")
  replace(design, c("name", "bounds"), list(paste0(design$name, ", equal shares"), c(0, 100)))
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

learner_part <- function() {
  if (!common$has_reference_data()) return(invisible())
  results <- learning$learner_table()
  report(results, "learner")
  percent <- stats::setNames(100 * results$coverage, results$design)
  others <- percent[names(percent) != "ks1000"]
  all(
    common$against_target("Least coverage but Kang and Schafer's", min(others), at_least = 91.5),
    common$against_target("Mean coverage of those", mean(others), at_least = 93.5),
    common$against_target("Kang and Schafer", percent[["ks1000"]], at_least = 86),
    common$against_target("Largest RMSE / that without the refit", max(results$rmse_ratio), at_most = 1.15)
  )
}

check_part <- function() {
  if (!common$has_reference_data()) return(invisible())
  results <- learning$check_table()
  report(results, "check")
  right <- startsWith(results$design, "pel_data")
  caught <- 100 * sum(results$caught[!right]) / sum(results$missed[!right])
  false_alarms <- 100 * max((results$warned / results$fitted)[right])
  all(
    common$against_target("Percent of the misses on which the check warns", caught, at_least = 65),
    common$against_target("Percent of right fits on which it warns", false_alarms, at_most = 2)
  )
}

target_check_part <- function() {
  results <- learning$target_check_table()
  report(results, "check-target")
  false_alarms <- 100 * max(results$warned / results$fitted)
  common$against_target("Percent of right fits with a target on which it warns", false_alarms, at_most = 4)
}

# With published means the target's own sampling error is left out. Few events make an effect's interval Wald's.
hard_part <- function() {
  if (!common$has_reference_data()) return(invisible())
  results <- hard$hard_coverage("^maic_|^dose_(bent|bent_kinked|.*_omits)$|^quantile_(heaped|stay)$|^curve_rare$", 1000)
  report(results, "hard")
  is_effect_of_rare <- results$design == "curve_rare" & !startsWith(results$quantity, "treated")
  promised <- results[results$design != "maic_published" & !is_effect_of_rare, ]
  all(
    common$against_target("Least coverage, in percent", 100 * min(promised$coverage), at_least = 92.5),
    common$against_target("Samples that were refused", sum(promised$failed), at_most = 0)
  )
}

joint_part <- function(samples = 2000) {
  shares <- t(vapply(joint$joint_designs, simulate$average_over, numeric(4L), samples = samples))
  report(data.frame(design = rownames(shares), samples, shares, row.names = NULL), "joint")
  percents <- 100 * range(shares[, startsWith(colnames(shares), "jackknife")])
  all(vapply(percents, common$against_target, NA, label = "Percent rejected", at_least = 3.5, at_most = 6.5))
}

ties_part <- function() {
  results <- simulate$measure_coverage(times$tied_designs(), "jackknife", 1000)
  report(results, "ties")
  common$against_target("Bias of a risk", max(abs(results$bias)), at_most = 0.007)
}

common$run_parts(list(
  stress = stress_part, extensions = default_part("extensions", designs$extension_designs),
  lopsided = default_part("lopsided", function() {
    c(cells$lopsided_designs(), lapply(cells$lopsided_designs(), equal_shares))
  }, 4000),
  clusters = default_part("clusters", cells$cluster_designs, 4000), cells = default_part("cells", cells$cell_designs),
  jackknife = jackknife_part, learner = learner_part, check = check_part, joint = joint_part, ties = ties_part,
  repeats = function() if (common$has_reference_data()) report(learning$repeats_table(), "repeats"),
  times = default_part("times", times$time_designs), survey = default_part("survey", surveys$survey_designs),
  summaries = default_part("summaries", summaries$summary_designs),
  target = default_part("target", targets$target_designs), basis = default_part("basis", bases$basis_designs),
  hard = hard_part, "check-target" = target_check_part
))
