# Designs with missing outcomes or censored times, of 500 rows.
base <- new.env()
sys.source("tests/coverage/designs.R", base)

draw_rows <- function(n = 500) {
  d <- data.frame(x1 = stats::rnorm(n), x2 = stats::runif(n, -1, 1))
  d$treat <- base$coin(0.5 * d$x1 - 0.5 * d$x2)
  d
}

draw_missing <- function() {
  d <- draw_rows()
  y <- d$treat * (1 + d$x1 / 2) + d$x1 + d$x2 + stats::rnorm(500)
  data.frame(d, y = ifelse(base$coin(1 + 0.5 * d$x1 + 0.5 * d$x2 - 0.4 * d$treat) == 1L, y, NA))
}

rate <- function(d, treat) exp(0.5 * d$x1 + 0.4 * d$x2 - 0.5 * treat)

# Exponential times. A competing cause has the rate `other`.
draw_times <- function(censoring, other = 0) {
  function() {
    d <- draw_rows()
    first <- stats::rexp(500, rate(d, d$treat))
    event <- pmin(first, stats::rexp(500) / other)
    lost <- stats::rexp(500, censoring(d))
    data.frame(d, time = pmin(event, lost), status = factor((event <= lost) * (1 + (event < first)), 0:2))
  }
}

# The mean over the covariates of a function of the rate, under treatment less under control, on a fine grid.
true_effect <- function(of_rate) {
  grid <- base$covariate_grid()
  mean(of_rate(rate(grid, 1)) - of_rate(rate(grid, 0)))
}

time_designs <- function() {
  timed <- function(name, seed, of_rate, draw, ...) {
    outcome <- survival::Surv(time, status) ~ x1 + x2
    base$design(name, seed, true_effect(of_rate), draw, outcome, treat ~ x1 + x2, horizon = 1, ...)
  }
  risk <- function(rate) 1 - exp(-rate)
  mean_time <- function(rate) risk(rate) / rate
  constant <- function(d) 0.52
  list(
    base$design("Missing, only the outcome model right", 51, 1, draw_missing, y ~ x1 + x2, treat ~ x2, dropout = ~x2),
    base$design("Missing, only the other two right", 52, 1, draw_missing, y ~ x2, treat ~ x1 + x2, dropout = ~ x1 + x2),
    timed("Risk, 40% censored", 53, risk, draw_times(constant)),
    timed("Restricted mean, 40% censored", 54, mean_time, draw_times(constant), measure = "rmst"),
    timed("Censoring by covariates", 55, risk, draw_times(function(d) 0.5 * exp(0.4 * d$x1)), dropout = ~ x1 + x2),
    timed("A competing cause", 56, function(rate) rate / (rate + 0.4) * risk(rate + 0.4), draw_times(constant, 0.4))
  )
}

# Whole periods, with about 30% of those at risk censored in each. The risk is by the end of the fourth.
tied_designs <- function() {
  chance <- function(d, treat) stats::plogis(log(rate(d, treat)) - 1.8)
  draw <- function(slope) {
    function() {
      d <- draw_rows(2000)
      event <- stats::rgeom(2000, chance(d, d$treat)) + 1
      lost <- stats::rgeom(2000, 1 - 0.7^exp(slope * d$x1)) + 1
      data.frame(d, time = pmin(event, lost), status = event <= lost)
    }
  }
  grid <- base$covariate_grid()
  tied <- function(name, seed, slope) {
    outcome <- survival::Surv(time, status) ~ x1 + x2
    base$design(
      name, seed, mean(1 - (1 - chance(grid, 0))^4), draw(slope), outcome, treat ~ x1 + x2,
      horizon = 4, dropout = ~ x1 + x2,
      report = function(fit) pelate::pel_means(fit)[2, c("arm", "estimate", "std_error", "lower", "upper")]
    )
  }
  list(tied("Tied times, censored at random", 57, 0), tied("Tied times, censored by a covariate", 58, 0.3))
}
