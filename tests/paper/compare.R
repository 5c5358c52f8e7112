# Sets a study beside the paper's tables, one row for each printed figure.

setting_columns <- c("t", "n", "rho", "scenario")

paper_intervals <- data.frame(
  interval = c("IPW2", "PELR", "AIPW2", "AIPW2B", "MCP", "MCPB"),
  method = c("ipw2", "pel", "aipw2", "aipw2", "mcp", "mcp"),
  inference = c("sandwich", "sandwich", "sandwich", "bootstrap", "plugin", "bootstrap")
)

published <- function(name) utils::read.csv(sprintf("tests/paper/published/%s.csv", name), comment.char = "#")

join_all <- function(paper, study, ...) {
  joined <- merge(paper, study, ...)
  stopifnot(nrow(joined) == nrow(paper))
  joined
}

# `distance` is in standard errors of the difference, or for a length in percent of the paper's.
cells <- function(rows, name, measure, paper, ours, unit, allowed = 3.5) {
  distance <- (ours - paper) / unit
  data.frame(
    rows[setting_columns], name, measure, paper, ours, distance, allowed, matched = (abs(distance) <= allowed) %in% TRUE
  )
}

# The paper gives no standard errors. It has as many samples as we have, so ours stand for both.
point_cells <- function(study) {
  rows <- join_all(
    published("point-estimators"), study[study$inference == "sandwich", ],
    by.x = c(setting_columns, "estimator"), by.y = c(setting_columns, "method"), suffixes = c("_paper", "")
  )
  rbind(
    cells(rows, rows$estimator, "rb_percent", rows$rb_percent_paper, rows$rb_percent, sqrt(2) * rows$rb_percent_se),
    cells(rows, rows$estimator, "mse", rows$mse_x100 / 100, rows$mse, sqrt(2) * rows$mse_se)
  )
}

interval_cells <- function(study) {
  rows <- join_all(merge(published("intervals"), paper_intervals), study)
  coverage <- rows$cp_percent / 100
  coverage_unit <- sqrt(coverage * (1 - coverage) / 1000 + rows$coverage_se^2)
  width <- rows$al_x100 / 100
  rbind(
    cells(rows, rows$interval, "coverage", coverage, rows$coverage, coverage_unit),
    cells(rows, rows$interval, "length", width, rows$length, width / 100, ifelse(rows$interval == "MCP", 10, 5))
  )
}

all_cells <- function(study) rbind(point_cells(study), interval_cells(study))

# Each interval's coverage over the settings, and its length relative to the paper's bootstrap-calibrated one (MCPB).
summarise_intervals <- function(study) {
  paper <- published("intervals")
  rows <- join_all(study[study$method == "mcp", ], paper[paper$interval == "MCPB", ])
  do.call(rbind, lapply(split(rows, rows$inference), function(one) {
    percent <- 100 * one$coverage
    data.frame(
      inference = one$inference[1L], lowest = min(percent), highest = max(percent),
      mean_distance = mean(abs(percent - 95)), relative_length = mean(one$length / (one$al_x100 / 100)),
      failed = sum(one$failed)
    )
  }))
}
