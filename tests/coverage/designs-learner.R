# Designs on which no main-effects regression is right, for boosted trees. Each truth is the population's.
base <- new.env()
sys.source("tests/coverage/designs.R", base)

boosted <- function(name, seed, truth, draw, target = c(93, 100)) {
  base$design(name, seed, truth, draw, y ~ ., treat ~ ., learner = "boosting", target = target)
}

covariates <- function(n, count, draw) stats::setNames(as.data.frame(matrix(draw(n * count), n)), paste0("x", 1:count))

# The surface of Friedman (1991, Annals of Statistics 19, 1-67) drives both treatment and outcome.
smooth_surface <- function(seed, n = 1000) {
  boosted(paste("Smooth surface, n =", n), seed, 2, function() {
    x <- covariates(n, 10L, stats::runif)
    surface <- 10 * sin(pi * x$x1 * x$x2) + 20 * (x$x3 - 0.5)^2 + 10 * x$x4 + 5 * x$x5
    treat <- base$coin(0.15 * (surface - 14.4))
    data.frame(y = surface / 2 + treat * (1 + 2 * x$x1) + stats::rnorm(n), treat, x)
  })
}

steps_and_products <- function(seed, n = 2000) {
  boosted(paste("Steps and products, n =", n), seed, 1.25, function() {
    x <- covariates(n, 6L, stats::rnorm)
    both <- x$x1 > 0 & x$x2 > 0
    treat <- base$coin(-0.6 + 1.2 * both + 0.6 * abs(x$x3) - 0.5 * (x$x4 > 0.5) + 0.3 * tanh(x$x4 * x$x5))
    y <- 2 * both + 1.5 * abs(x$x3) - (x$x4 > 0.5) + 0.5 * x$x4 * x$x5 + x$x6 + treat * (1 + both) + stats::rnorm(n)
    data.frame(y, treat, x)
  })
}

# Kang and Schafer's distorted covariates alone, as in designs.R.
distorted <- function(seed, n = 1000) {
  draw <- base$kang_schafer(seed, n, FALSE, FALSE)$draw
  boosted(paste("Kang and Schafer, n =", n), seed, 0, function() draw()[c("y", "treat", "x")], target = c(0, 100))
}

learner_designs <- function() {
  linear <- boosted("pel_data(400), boosted", 43, 2.88, function() pelate::pel_data(400), c(93.5, 100))
  regressions <- replace(linear, "name", "pel_data(400), regressions")
  regressions$arguments$learner <- NULL
  # The smooth surface lies nearest its target, so it gets more samples.
  list(c(smooth_surface(41), samples = 5000), steps_and_products(42), linear, regressions, distorted(44))
}
