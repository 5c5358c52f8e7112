# The learner and the automatic check, on the small-sample designs of ../shared/reference/designs.R.
common <- new.env()
sys.source("tests/common.R", common)
simulate <- common$load_script("tests/coverage/simulate.R")

reference_designs <- function() common$load_script("../shared/reference/designs.R")$all_designs()

fit_to <- function(data, design, ...) pelate::pelate(y ~ ., z ~ ., data, family = design$family, threads = 1, ...)

misses <- function(fit, truth) fit$interval[1L] > truth || fit$interval[2L] < truth

# The learner without its refit is slower, so only the first `paired` samples get both.
measure_learner <- function(design, samples, paired) {
  means <- simulate$average_over(samples, function(seed) {
    data <- design$draw()
    fit <- fit_to(data, design, learner = "boosting", seed = seed)
    error <- fit$estimate - design$truth
    pair <- c(with = 0, without = 0)
    if (seed <= paired) {
      plain <- stats::update(fit, inference = "sandwich", control = pelate::pel_control(refit = FALSE))
      pair[] <- c(error, plain$estimate - design$truth)^2
    }
    c(covers = !misses(fit, design$truth), error = error, square = error^2, pair)
  })
  data.frame(
    samples, coverage = means[["covers"]], bias = means[["error"]], rmse = sqrt(means[["square"]]), paired,
    rmse_ratio = sqrt(means[["with"]] / means[["without"]])
  )
}

learner_table <- function(samples = 1000, paired = 250) {
  designs <- rev(reference_designs())
  do.call(rbind, lapply(names(designs), function(name) {
    row <- data.frame(design = name, measure_learner(designs[[name]], samples, paired))
    cat(name, "covers", row$coverage, "with an RMSE ratio of", row$rmse_ratio, "\n")
    row
  }))
}

# Kang and Schafer's design, where the split into folds matters most.
repeats_table <- function(samples = 1000, repeats = 3) {
  design <- reference_designs()$ks1000
  means <- simulate$average_over(samples, function(seed) {
    fit <- fit_to(design$draw(), design, learner = "boosting", seed = seed, repeats = repeats)
    c(coverage = !misses(fit, design$truth), bias = fit$estimate - design$truth)
  })
  data.frame(design = "ks1000", repeats, samples, as.list(means))
}

measure_check <- function(name, truth, fit_one, samples) {
  means <- simulate$average_over(samples, function(seed) {
    fit <- tryCatch(fit_one(seed), pelate_error_separation = function(error) NULL)
    if (is.null(fit)) return(c(fitted = 0, missed = 0, warned = 0, caught = 0))
    missed <- misses(fit, truth)
    warned <- fit$diagnostics$check$verdict == "differs"
    c(fitted = 1, missed = missed, warned = warned, caught = missed && warned)
  })
  data.frame(design = name, samples, as.list(round(samples * means)))
}

check_table <- function(samples = 1000) {
  designs <- reference_designs()[c("bincurv200", "bincurv500", "nwA500", "nwA1000")]
  wrong <- Map(function(name, design) {
    measure_check(name, design$truth, function(seed) fit_to(design$draw(), design), samples)
  }, names(designs), designs)
  right <- lapply(c(100, 400), function(n) {
    fit_one <- function(seed) pelate::pelate(y ~ ., treat ~ ., pelate::pel_data(n, seed = seed), threads = 1)
    measure_check(paste0("pel_data(", n, ")"), 2.88, fit_one, samples)
  })
  do.call(rbind, c(unname(wrong), right))
}

# A trial whose effect grows with age, carried to older people. Every model is right.
fit_with_target <- function(study_rows, target_rows) {
  people <- function(n, age) data.frame(age = stats::rnorm(n, age), sick = stats::rbinom(n, 1, 0.35))
  d <- people(study_rows, 0)
  d$treat <- stats::rbinom(study_rows, 1, stats::plogis(0.4 * d$age - 0.3 * d$sick))
  d$y <- d$age + d$sick + d$treat * (1 + d$age) + stats::rnorm(study_rows)
  pelate::pelate(y ~ age + sick, treat ~ age + sick, d, target = people(target_rows, 0.5), threads = 1)
}

target_check_table <- function(samples = 300) {
  measure <- function(study_rows, target_rows) {
    name <- sprintf("%d rows, and a target of %d", study_rows, target_rows)
    measure_check(name, 1.5, function(seed) fit_with_target(study_rows, target_rows), samples)
  }
  rbind(measure(30000, 2000), measure(2000, 30000))
}
