# Stratified samples of a finite population, two PSUs from each stratum, with weights that depend on the outcome.
base <- new.env()
sys.source("tests/coverage/designs.R", base)

# 25 strata of 100 PSUs of 40 people. The effect differs by stratum and by PSU.
draw_population <- function() {
  set.seed(60)
  d <- data.frame(stratum = rep(1:25, each = 4000), psu = rep(1:2500, each = 40), x = stats::rnorm(1e5))
  d$x <- d$x + d$stratum / 25
  d$treat <- base$coin(0.5 * d$x - 0.3)
  effect <- d$stratum / 12 + stats::rnorm(2500, sd = 0.4)[d$psu]
  d$y <- d$x + d$treat * effect + stats::rnorm(2500, sd = 0.5)[d$psu] + stats::rnorm(1e5)
  d$chance <- ifelse(d$y > 1, 0.6, 0.25)
  d
}

survey_designs <- function() {
  population <- draw_population()
  draw <- function() {
    psus <- rep(0:24 * 100, each = 2) + c(replicate(25, sample.int(100, 2)))
    d <- population[rep((psus - 1) * 40, each = 40) + 1:40, ]
    d <- d[stats::runif(nrow(d)) < d$chance, ]
    survey::svydesign(~psu, strata = ~stratum, weights = 50 / d$chance, data = d)
  }
  truth <- pelate::pelate(y ~ x, treat ~ x, population)$estimate
  list(base$design("Two PSUs in each of 25 strata", 61, truth, draw, y ~ x, treat ~ x))
}
