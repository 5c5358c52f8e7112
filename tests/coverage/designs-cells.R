# Designs with a small arm, few clusters, several arms and subgroups.
base <- new.env()
sys.source("tests/coverage/designs.R", base)

skewed_small_arm <- function(seed) {
  draw <- function() {
    x1 <- stats::rnorm(400)
    x2 <- stats::rbinom(400, 1L, 0.5)
    treat <- base$coin(-2.1 + 0.4 * x1 - 0.3 * x2)
    data.frame(y = x1 + x2 + treat + exp(stats::rnorm(400)), treat, x1, x2)
  }
  base$design(
    "Lognormal errors, 10% of 400 treated", seed, 1, draw, y ~ x1 + x2, treat ~ x1 + x2, bounds = c(91.5, 100)
  )
}

rare_small_arm <- function(seed) {
  draw <- function() {
    x1 <- stats::rnorm(500)
    data.frame(y = base$coin(-2.6 + 0.4 * x1), treat = base$coin(-2 + 0.4 * x1), x1)
  }
  base$design(
    "Risk near 7%, 12% of 500 treated", seed, 0, draw, y ~ x1, treat ~ x1, family = "binomial", bounds = c(94, 100)
  )
}

# Sites of 10 to 100 rows, evenly spaced in logarithm, differ in a covariate, in their level and in their effect.
unequal_clusters <- function(seed, count) {
  site <- rep(seq_len(count), round(10^seq(1, 2, length.out = count)))
  draw <- function() {
    by_site <- function() stats::rnorm(count)[site]
    x1 <- stats::rnorm(length(site))
    x2 <- by_site()
    treat <- base$coin(0.4 * x1 + 0.5 * x2)
    data.frame(y = x1 + x2 + by_site() + treat * (2 + by_site()) + stats::rnorm(length(site)), treat, x1, x2, site)
  }
  base$design(
    paste(count, "unequal clusters"), seed, 2, draw, y ~ x1 + x2, treat ~ x1 + x2, cluster = ~site,
    bounds = c(92.5, 100)
  )
}

# Against arm a, arm b has the effect 1 and arm c the effect 2, which is 0.5 larger where g is 1 and smaller where 0.
three_arms <- function() {
  x1 <- stats::rnorm(600)
  x2 <- stats::runif(600, -1, 1)
  g <- stats::rbinom(600, 1L, 0.5)
  gumbel <- -log(-log(matrix(stats::runif(1800), 600)))
  arm <- max.col(cbind(0, -0.2 + 0.5 * x1, -0.4 - 0.3 * x1 + 0.5 * x2 + 0.3 * g) + gumbel)
  y <- x1 + x2 + g + (arm == 2) * (1 + 0.5 * x1) + (arm == 3) * (1.5 + g) + stats::rnorm(600)
  data.frame(y, arm = letters[arm], x1, x2, g)
}

arms_design <- function(name, seed, truth, report, outcome = y ~ x1 + x2 + g, treatment = arm ~ x1 + x2 + g, ...) {
  base$design(name, seed, truth, three_arms, outcome, treatment, ..., report = report)
}

lopsided_designs <- function() list(skewed_small_arm(21), rare_small_arm(22), base$lalonde_population(23))

cluster_designs <- function() Map(unequal_clusters, 24:26, c(8, 12, 20))

cell_designs <- function() {
  pair <- function(row) function(fit) pelate::pel_contrast(fit)[row, ]
  together <- function(fit) pelate::pel_contrast(fit, simultaneous = TRUE)
  list(
    arms_design("Three arms, b against a", 27, 1, pair(1)),
    arms_design("Three arms, c against a, outcome model wrong", 28, 2, pair(2), outcome = y ~ x2 + g),
    arms_design("Three arms, c against b, propensity model wrong", 29, 1, pair(3), treatment = arm ~ x2 + g),
    arms_design("Difference between subgroups", 30, 1, function(fit) pelate::pel_contrast(fit, "groups")[2, ], by = ~g),
    arms_design("Three pairs, simultaneous", 31, c(1, 2, 1), together),
    arms_design("Three pairs in two subgroups, simultaneous", 32, c(1, 1.5, 0.5, 1, 2.5, 1.5), together, by = ~g)
  )
}
