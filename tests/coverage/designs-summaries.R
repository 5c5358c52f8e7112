# Curves, hazard ratios, medians and rates, in samples of 500 rows. A wrong model leaves out the confounder x1.
base <- new.env()
sys.source("tests/coverage/designs.R", base)
times <- new.env()
sys.source("tests/coverage/designs-times.R", times)

censoring_rate <- 0.4
band_times <- seq(0.2, 2, by = 0.1)

draw <- function() {
  d <- times$draw_times(function(d) censoring_rate)()
  d$y <- d$treat + d$x1 + d$x2 + stats::rnorm(500)
  d$years <- mean_years(d, d$treat) * stats::runif(500, 0.5, 1.5)
  d$count <- stats::rpois(500, d$years * times$rate(d, d$treat))
  d
}

mean_years <- function(d, treat) exp(0.3 * d$x1 + 0.2 * treat)

survival_at <- function(at, treat) {
  rate <- times$rate(base$covariate_grid(), treat)
  vapply(at, function(time) mean(exp(-rate * time)), 1)
}

true_risk_difference <- function(at) survival_at(at, 0) - survival_at(at, 1)

# The root of the Cox model's score up to time 2, in a population with equal arms and this censoring.
true_log_hazard_ratio <- function() {
  at <- seq(0, 2, by = 0.005)
  survival <- cbind(survival_at(at, 0), survival_at(at, 1))
  events <- -diff(survival) * exp(-censoring_rate * (at[-1] - 0.0025))
  at_risk <- survival[-1, ] + survival[-length(at), ]
  score <- function(b) sum(events[, 2] - rowSums(events) * stats::plogis(b + log(at_risk[, 2] / at_risk[, 1])))
  stats::uniroot(score, c(-2, 2), tol = 1e-8)$root
}

true_median <- function(treat) stats::uniroot(function(at) survival_at(at, treat) - 0.5, c(0, 9), tol = 1e-8)$root

true_log_rate <- function(treat) {
  grid <- base$covariate_grid()
  log(stats::weighted.mean(times$rate(grid, treat), mean_years(grid, treat)))
}

summary_designs <- function() {
  of_times <- survival::Surv(time, status) ~ x1 + x2
  curve_at <- function(at) function(fit) pelate::pel_curve(fit, at, "effect", simultaneous = TRUE)[-2]
  each <- function(name, seed, truth, outcome, ...) {
    base$either_model_wrong(name, seed, truth, draw, outcome, treat ~ x1 + x2, ...)
  }
  c(
    each("A point on a curve", 61, true_risk_difference(0.9), of_times, report = curve_at(0.9)),
    each("A simultaneous band", 62, true_risk_difference(band_times), of_times, report = curve_at(band_times)),
    each("Hazard ratio", 63, true_log_hazard_ratio(), of_times, measure = "hazard", horizon = 2),
    each("Median survival", 64, true_median(1) - true_median(0), of_times, measure = "quantile"),
    each("Median of a number", 65, 1, y ~ x1 + x2, measure = "quantile"),
    each(
      "Rate ratio", 66, true_log_rate(1) - true_log_rate(0), count ~ x1 + x2 + offset(log(years)),
      family = "poisson", effect = "ratio"
    )
  )
}
