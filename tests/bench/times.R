# Bootstrap replicates of a five-year risk in survival::rotterdam, on one thread.
common <- new.env()
sys.source("tests/common.R", common)

covariates <- ~ age + meno + size + grade + nodes + pgr + er + chemo

# The difference between two runs leaves out the work that is done once.
our_milliseconds <- function(data, replicates, ...) {
  run <- function(count) {
    common$seconds(common$quietly(pelate::pelate(
      stats::update(covariates, survival::Surv(dtime, death) ~ .), stats::update(covariates, hormon ~ .), data,
      horizon = 1826, inference = "bootstrap", B = count, seed = 1, threads = 1, ...
    )))
  }
  1000 * stats::median(replicate(5L, run(20 + replicates) - run(20))) / replicates
}

base_milliseconds <- function(data, replicates = 30L) {
  once <- function() {
    rows <- data[sample.int(nrow(data), replace = TRUE), ]
    score <- stats::fitted(stats::glm(stats::update(covariates, hormon ~ .), stats::binomial(), rows))
    weights <- ifelse(rows$hormon == 1, 1 / score, 1 / (1 - score))
    curves <- survival::survfit(survival::Surv(dtime, death) ~ hormon, rows, weights = weights, se.fit = FALSE)
    summary(curves, times = 1826)$surv
  }
  1000 * common$seconds(replicate(replicates, once())) / replicates
}

times_part <- function() {
  data <- survival::rotterdam
  set.seed(1)
  larger <- data[rep(seq_len(nrow(data)), 10L), ]
  larger$dtime <- larger$dtime + stats::runif(nrow(larger))
  times <- data.frame(
    ipw2 = our_milliseconds(data, 1000, method = "ipw2"), mcp = our_milliseconds(data, 1000),
    mcp_cox = our_milliseconds(data, 500, dropout = ~ age + year), mcp_ten_times = our_milliseconds(larger, 100),
    cox_ten_times = our_milliseconds(larger, 50, dropout = ~ age + year),
    glm_survfit = base_milliseconds(data)
  )
  cat("Milliseconds for one replicate:\n")
  common$show_table(times)
  common$against_target("glm() with survfit() / mcp", times$glm_survfit / times$mcp, at_least = 30)
  common$against_target("Ten times the rows, without ties", times$mcp_ten_times / times$mcp, at_most = 12)
  common$against_target("The same with a Cox model", times$cox_ten_times / times$mcp_cox, at_most = 12)
  invisible()
}
