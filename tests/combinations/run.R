# Every feature of features.R alone, and every pair of them. Each is refused by name, or gives one result however the
# data are stored; and every method of its fit runs or refuses by name.
# Plots are slow, so each pair draws one kind in turn. The argument `plots` draws them all; any other names a feature,
# or several with commas between them.
load_sources <- function() {
  library(pelate)
  for (file in c("features", "data", "analysis", "checks")) source(file.path("tests/combinations", paste0(file, ".R")))
}
load_sources()

needed <- c("haven", "tibble", "survey", "survival", "ggplot2")
absent <- needed[!vapply(needed, requireNamespace, NA, quietly = TRUE)]
if (length(absent)) {
  cat("Skipped the combinations, which need", toString(absent), "\n")
  quit()
}

asked <- commandArgs(TRUE)
only <- strsplit(setdiff(asked, "plots"), ",", fixed = TRUE)
is_asked <- function(names) all(vapply(only, function(either) any(either %in% names), NA))
combinations <- c(as.list(names(features)), utils::combn(names(features), 2, simplify = FALSE))
combinations <- Filter(function(names) !is.null(combine(names)) && is_asked(names), combinations)
plot_types <- lapply(seq_along(combinations), function(i) {
  draws_all <- "plots" %in% asked || length(combinations[[i]]) == 1L
  if (draws_all) all_plot_types else all_plot_types[i %% length(all_plot_types) + 1L]
})

workers <- parallel::makeCluster(min(4L, parallel::detectCores()))
invisible(parallel::clusterCall(workers, load_sources))
failures <- parallel::clusterMap(workers, check_combination, combinations, plot_types, .scheduling = "dynamic")
parallel::stopCluster(workers)

names <- vapply(combinations, paste, "", collapse = " + ")
writeLines(paste(rep(names, lengths(failures)), unlist(failures)))
failed <- sum(lengths(failures) > 0L)
cat("Combinations:", length(combinations) - failed, "passed,", failed, "failed\n")
quit(status = as.integer(failed > 0L))
