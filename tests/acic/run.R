# `make acic`: the 77 data sets of the 2016 Atlantic Causal Inference Conference's competition (Dorie, Hill, Shalit,
# Scott and Cervone 2019), and 32 of the 2017 one (Hahn, Dorie and Murray 2019).
# Errors and lengths are in standard deviations of the outcome.
common <- new.env()
sys.source("tests/common.R", common)

analyse_setting <- function(data, truth, ...) {
  fit_it <- function() common$quietly(pelate::pelate(y ~ ., z ~ ., data, ..., threads = 2))
  seconds <- common$seconds(fit <- tryCatch(fit_it(), pelate_error = function(error) NULL))
  if (is.null(fit)) return(data.frame(error = NA, covers = NA, length = NA, seconds = NA, check_warns = NA))
  spread <- stats::sd(data$y)
  data.frame(
    error = (fit$estimate - truth) / spread, covers = fit$interval[1L] <= truth && truth <= fit$interval[2L],
    length = diff(fit$interval) / spread, seconds = seconds,
    check_warns = identical(fit$diagnostics$check$verdict, "differs")
  )
}

run_with_seed <- function(seed, estimand, learner, folder) {
  x <- utils::read.csv(file.path(folder, "x.csv.gz"), stringsAsFactors = TRUE)
  outcomes <- utils::read.csv(file.path(folder, "outcomes.csv.gz"))
  truth <- utils::read.csv(file.path(folder, "truth.csv"))
  rows <- do.call(rbind, lapply(truth$setting, function(setting) {
    data <- cbind(x, outcomes[outcomes$setting == setting, c("z", "y")], row.names = NULL)
    analyse_setting(data, truth[setting, tolower(estimand)], estimand = estimand, learner = learner, seed = seed)
  }))
  done <- rows[!is.na(rows$error), ]
  data.frame(
    estimand, learner, seed, failed = nrow(rows) - nrow(done), bias = mean(done$error), rmse = sqrt(mean(done$error^2)),
    coverage = mean(done$covers), length = mean(done$length), median_seconds = stats::median(done$seconds),
    misses_warned = mean(done$check_warns[!done$covers]), covering_warned = mean(done$check_warns[done$covers])
  )
}

# The folds, and so the errors, change with the seed. Returns the mean of each figure over the seeds.
run_all <- function(part, estimand, learner, folder = "../shared/data/acic", seeds = 1:5) {
  by_seed <- do.call(rbind, lapply(seeds, run_with_seed, estimand, learner, folder))
  common$write_results(by_seed, "acic", part)
  common$show_table(by_seed)
  lapply(Filter(is.numeric, by_seed), mean)
}

att_part <- function() {
  result <- run_all("att", "ATT", "boosting")
  common$against_target("Median seconds a fit", result$median_seconds, at_most = 0.5)
  all(
    common$against_target("Fits that failed", result$failed, at_most = 0),
    common$against_target("RMSE", result$rmse, at_most = 0.012),
    common$against_target("Coverage, in percent", 100 * result$coverage, at_least = 93),
    common$against_target("Mean length", result$length, at_most = 0.085)
  )
}

glm_part <- function() {
  warned <- 100 * run_all("glm", "ATT", "glm", seeds = 1)$misses_warned
  common$against_target("Percent of the misses on which the check warns", warned, at_least = 95)
}

later_part <- function() {
  result <- run_all("2017", "ATT", "boosting", "../shared/data/acic2017")
  common$against_target("Coverage, in percent", 100 * result$coverage, at_least = 90)
}

if (common$has_reference_data()) {
  ate_part <- function() run_all("ate", "ATE", "boosting")
  common$run_parts(list(att = att_part, ate = ate_part, glm = glm_part, `2017` = later_part))
}
