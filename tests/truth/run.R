# Every feature of the list alone, and its accepted pairs, against the truth of a simulated world: once with the
# outcome's model wrong, and once with the weights' models wrong. The argument `sample` takes a seeded sample of the
# pairs; any other names a feature, or several with commas between them.
files <- c(
  file.path("tests/combinations", c("features.R", "data.R", "analysis.R")),
  file.path("tests/truth", c("world.R", "answers.R", "checks.R", "naive.R"))
)
for (file in files) source(file)
quit_without_packages("the test of truth")
check_world()

asked <- commandArgs(TRUE)
is_accepted <- function(names) !combination_name(names) %in% refused_pairs
combinations <- Filter(is_accepted, all_combinations(setdiff(asked, "sample")))
if ("sample" %in% asked) {
  pairs <- combinations[lengths(combinations) == 2L]
  combinations <- c(combinations[lengths(combinations) == 1L], withr::with_seed(1, sample(pairs, 15L)))
}
run_checks("Truth", files, check_truth, combinations)
