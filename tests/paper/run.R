# `make paper`: the simulation study of Huang, Wu and Zeng (section 5), and the default interval on the same settings.
common <- new.env()
sys.source("tests/common.R", common)
compare <- common$load_script("tests/paper/compare.R")

# A killed run resumes from its checkpoint, unless the engine has changed since.
run_study <- function(label, ...) {
  folder <- file.path("build/checkpoints", tools::md5sum(system.file("java", "pelate.jar", package = "pelate")))
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  pelate::pel_study(..., checkpoint = file.path(folder, paste0(label, ".json")), progress = isatty(stderr()))
}

run_all_settings <- function(label, ...) {
  thirds <- c(0.3, 0.5, 0.7)
  run_study(label, n = c(100, 200, 400), t = thirds, rho = thirds, scenario = c("TT", "TF", "FT"), ...)
}

tables_part <- function() {
  study <- run_all_settings("tables", nsim = 1000, B = 1000, seed = 1)
  cells <- compare$all_cells(study)
  common$write_results(study, "paper", "tables")
  common$write_results(cells, "paper", "tables", "cells")
  print(table(cells[c("measure", "matched")]))
  cat("\nCells not matched (distance in standard errors, or in percent for a length):\n")
  common$show_table(cells[!cells$matched, ], digits = 4L)
  cat("\nThe intervals of mcp:\n")
  common$show_table(compare$summarise_intervals(study))
  common$against_target("Percent of the paper's cells matched", 100 * mean(cells$matched), at_least = 97)
}

# No setting may truly cover under 93.5%. Were all at that, chance would put one below this in one run of a hundred.
lowest_by_chance <- function(study, samples = 2000) 100 * stats::qbinom(0.01 / nrow(study), samples, 0.935) / samples

default_part <- function() {
  study <- run_all_settings("default", nsim = 2000, seed = 2, method = "mcp", inference = "jackknife")
  common$write_results(study, "paper", "default")
  overall <- compare$summarise_intervals(study)
  common$show_table(overall, digits = 4L)
  all(
    common$against_target("Mean distance from 95%, in points", overall$mean_distance, at_most = 0.6),
    common$against_target("Lowest coverage, in percent", overall$lowest, at_least = round(lowest_by_chance(study), 2)),
    common$against_target("Percent off the length of MCPB", 100 * abs(overall$relative_length - 1), at_most = 3)
  )
}

# The settings of the paper's two figures. The second is where its Wald test rejects too often.
power_part <- function() {
  run <- function(label, ...) {
    run_study(label, ..., theta = seq(0, 3, by = 0.5), nsim = 1000, B = 1000, method = c("aipw2", "mcp"))
  }
  grid <- run("power", n = c(100, 200, 400), t = 0.5, rho = 0.5, scenario = c("TT", "TF", "FT"), seed = 3)
  both <- rbind(grid, run("power-small", n = 100, t = 0.3, rho = 0.7, scenario = "TT", seed = 4))
  common$write_results(both, "paper", "power")
  ggplot2::ggsave("docs/power.png", plot(grid), width = 9, height = 7, dpi = 100)
  cat("Percent of samples that reject when there is no effect:\n")
  print(stats::ftable(stats::xtabs(
    100 * rejection ~ paste(t, rho, n, scenario) + paste(method, inference), both[both$theta == 0, ]
  )))
  invisible()
}

common$run_parts(list(tables = tables_part, default = default_part, power = power_part))
