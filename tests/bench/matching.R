# A matching-adjusted indirect comparison: pelate's whole bootstrap against finding only its weights with optim().
common <- new.env()
sys.source("tests/common.R", common)
tools <- common$load_script("tests/bench/tools.R")
large <- common$load_script("tests/bench/large.R")

# The weights are exp(x b), where x is centred at the target's means and b minimises their sum.
weights_by_optim <- function(centred) {
  tilt <- function(b) drop(exp(centred %*% b))
  gradient <- function(b) drop(crossprod(centred, tilt(b)))
  tilt(stats::optim(numeric(ncol(centred)), function(b) sum(tilt(b)), gradient, method = "BFGS")$par)
}

time_matching <- function(rows, covariates, replicates = 1000) {
  data <- tools$synthetic_case(rows, covariates)$data
  data$treat <- rep_len(0:1, rows)
  x <- as.matrix(data[paste0("x", seq_len(covariates))])
  means <- colMeans(x) + 0.2 * apply(x, 2L, stats::sd)
  centred <- sweep(x, 2L, means)
  fit <- function(...) {
    common$quietly(pelate::pelate(y ~ 1, treat ~ 1, data, target = means, method = "ipw2", check = FALSE, ...))
  }
  by_optim <- weights_by_optim(centred)
  stopifnot(isTRUE(all.equal(stats::weights(fit()), by_optim / stats::ave(by_optim, data$treat, FUN = sum), 1e-3)))
  bootstrap <- function(...) function() fit(inference = "bootstrap", B = replicates, seed = 1, ...)
  resampled <- function() centred[sample.int(rows, replace = TRUE), ]
  contenders <- list(
    pelate = bootstrap(), one_thread = bootstrap(threads = 1),
    optim = function() replicate(replicates, sum(weights_by_optim(resampled())))
  )
  data.frame(size = tools$size_label(rows, covariates), as.list(large$alternate(contenders, 7L)))
}

matching_part <- function() {
  time_alone <- function(...) tools$in_new_process(time_matching, ...)
  times <- do.call(rbind, Map(time_alone, c(500, 2000), c(6, 10)))
  cat("Seconds for 1,000 replicates, the median of 7 rounds:\n")
  common$show_table(times)
  Map(common$against_target, paste("optim() / pelate:", times$size), times$optim / times$pelate, at_least = 20)
  invisible()
}
