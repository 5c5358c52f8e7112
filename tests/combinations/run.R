# Every feature of features.R alone, and every pair of them. Each is refused by name, or gives one result however the
# data are stored; and every method of its fit runs or refuses by name.
# Plots are slow, so each pair draws one kind in turn. The argument `plots` draws them all; any other names a feature,
# or several with commas between them.
files <- file.path("tests/combinations", c("features.R", "data.R", "analysis.R", "checks.R"))
for (file in files) source(file)
quit_without_packages("the combinations")

asked <- commandArgs(TRUE)
combinations <- all_combinations(setdiff(asked, "plots"))
plot_types <- lapply(seq_along(combinations), function(i) {
  draws_all <- "plots" %in% asked || length(combinations[[i]]) == 1L
  if (draws_all) all_plot_types else all_plot_types[i %% length(all_plot_types) + 1L]
})
run_checks("Combinations", files, check_combination, combinations, plot_types)
