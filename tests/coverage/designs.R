# The designs of `make coverage`. Each gives its seed, the true value, a way to draw a sample and a way to analyse it.

# `bounds` are the least and the most that the default interval may cover, in percent. `report` gives the intervals, as
# pel_contrast() does; if there are several, all must hold their `truth`.
design <- function(name, seed, truth, draw, outcome, treatment, ..., bounds = c(93.5, 96.5), report = NULL) {
  list(
    name = name, seed = seed, truth = truth, draw = draw, arguments = list(outcome, treatment, ...), bounds = bounds,
    report = report
  )
}

coin <- function(log_odds) stats::rbinom(length(log_odds), 1L, stats::plogis(log_odds))

# A fine grid of a standard normal x1 and a uniform x2, over which true values are averaged.
covariate_grid <- function() {
  expand.grid(x1 = stats::qnorm(stats::ppoints(2000)), x2 = stats::qunif(stats::ppoints(200), -1, 1))
}

# Three designs on the same samples: with both models right, and with x1 left out of either.
either_model_wrong <- function(name, seed, truth, draw, outcome, treatment, ...) {
  wrong <- function(formula) stats::update(formula, ~ . - x1)
  list(
    design(paste0(name, ", both models right"), seed, truth, draw, outcome, treatment, ...),
    design(paste0(name, ", outcome model wrong"), seed, truth, draw, wrong(outcome), treatment, ...),
    design(paste0(name, ", propensity model wrong"), seed, truth, draw, outcome, wrong(treatment), ...)
  )
}

# Stands for the paper's population. Its error in a true value is about a hundredth of a sample's standard error.
paper_population <- function() pelate::pel_data(4e6, seed = 1)

# Kang and Schafer (2007, Statistical Science 22, 523-539), with treatment in place of response and no effect. The right
# models are linear in z. The wrong ones are linear in x, which distorts z.
kang_schafer <- function(seed, n, propensity_right, outcome_right) {
  draw <- function() {
    z <- matrix(stats::rnorm(4 * n), n)
    x <- cbind(
      exp(z[, 1] / 2), z[, 2] / (1 + exp(z[, 1])) + 10, (z[, 1] * z[, 3] / 25 + 0.6)^3, (z[, 2] + z[, 4] + 20)^2
    )
    y <- 210 + drop(z %*% c(27.4, 13.7, 13.7, 13.7)) + stats::rnorm(n)
    data.frame(y, treat = coin(z %*% c(-1, 0.5, -0.25, -0.1)), z = I(z), x = I(x))
  }
  models <- c("neither model", "propensity model", "outcome model", "both models")
  right <- models[1 + propensity_right + 2 * outcome_right]
  design(
    sprintf("Kang and Schafer, n = %d, %s right", n, right), seed, 0, draw,
    if (outcome_right) y ~ z else y ~ x, if (propensity_right) treat ~ z else treat ~ x
  )
}

# The paper's covariates and treatment, with a logistic outcome.
binary_outcome <- function(name, seed, intercept, effect) {
  log_odds <- function(data, treat) intercept + 0.7 * treat + 0.4 * data$x1 + 0.3 * data$x2 + 0.3 * data$x3
  risks <- vapply(1:0, function(treat, data) mean(stats::plogis(log_odds(data, treat))), 0, paper_population())
  draw <- function() {
    data <- pelate::pel_data(500)
    data$y <- coin(log_odds(data, data$treat))
    data
  }
  truth <- if (effect == "ratio") log(risks[1L] / risks[2L]) else risks[1L] - risks[2L]
  design(name, seed, truth, draw, y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, family = "binomial", effect = effect)
}

# With the data as the population, the value to cover is the estimate from all of them.
lalonde_population <- function(seed) {
  outcome <- re78 ~ age + educ + race + married + nodegree + re74 + re75
  treatment <- stats::update(outcome, treat ~ .)
  population <- MatchIt::lalonde
  truth <- suppressWarnings(pelate::pelate(outcome, treatment, population)$estimate, "pelate_warning")
  draw <- function() population[sample.int(nrow(population), replace = TRUE), ]
  design("LaLonde as the population, n = 614", seed, unname(truth), draw, outcome, treatment, bounds = c(93.5, 100))
}

# Each of the four models has a term that no other has. One of those terms drives both treatment and outcome, so the
# model that has it is the only right one. The terms are centred, which makes the average effect 2.
multiply_robust <- function(seed, right) {
  draw <- function() {
    x1 <- stats::runif(500, -2, 2)
    x2 <- stats::runif(500, -2, 2)
    terms <- cbind(x1^2 - 4 / 3, x2^2 - 4 / 3, x1 * x2, abs(x1 - x2) - 4 / 3)
    z <- terms[, right]
    treat <- coin(0.4 * x1 - 0.3 * x2 + 0.5 * z)
    y <- 1 + x1 + x2 + z + treat * (2 + 0.5 * x1 + 0.5 * z) + stats::rnorm(500)
    data.frame(y, treat, x1, x2, z = terms)
  }
  model <- c("first propensity", "second propensity", "first outcome", "second outcome")[right]
  design(
    sprintf("mr, only the %s model right", model), seed, 2, draw,
    list(y ~ x1 + x2 + z.3, y ~ x1 + x2 + z.4), list(treat ~ x1 + x2 + z.1, treat ~ x1 + x2 + z.2), method = "mr"
  )
}

# In the paper's design a unit's expected effect is 3.5 - 3 x2 + x3.
effect_on_treated <- function(name, seed, outcome, treatment) {
  population <- paper_population()
  truth <- stats::weighted.mean(3.5 - 3 * population$x2 + population$x3, population$treat)
  design(name, seed, truth, function() pelate::pel_data(500), outcome, treatment, estimand = "ATT")
}

# High outcomes are likelier to be sampled among the treated and low ones among the controls.
informative_weights <- function(seed) {
  draw <- function() {
    data <- pelate::pel_data(2000)
    chance <- 0.1 + 0.8 * stats::plogis(0.2 * (data$y - 6) * (2 * data$treat - 1))
    data$weight <- 1 / chance
    data[which(stats::runif(2000) < chance)[1:500], ]
  }
  design(
    "Informative sampling weights", seed, 2.88, draw, y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, weights = quote(weight)
  )
}

# Sites of ten units differ in a covariate, in their level and in their effect.
fifty_clusters <- function(seed) {
  draw <- function() {
    site <- rep(1:50, each = 10)
    by_site <- function() stats::rnorm(50)[site]
    x1 <- stats::rnorm(500)
    x2 <- by_site()
    treat <- coin(0.4 * x1 + 0.5 * x2)
    data.frame(y = x1 + x2 + by_site() + treat * (2 + by_site()) + stats::rnorm(500), treat, x1, x2, site)
  }
  design("50 clusters", seed, 2, draw, y ~ x1 + x2, treat ~ x1 + x2, cluster = ~site)
}

stress_designs <- function() {
  list(
    kang_schafer(1, 200, TRUE, TRUE), kang_schafer(2, 200, TRUE, FALSE), kang_schafer(3, 200, FALSE, TRUE),
    kang_schafer(4, 200, FALSE, FALSE), kang_schafer(5, 1000, TRUE, FALSE),
    binary_outcome("Rare outcome, n = 500, risk difference", 6, -4.5, "difference"),
    binary_outcome("Rare outcome, n = 500, risk ratio", 7, -4.5, "ratio"),
    lalonde_population(8)
  )
}

extension_designs <- function() {
  c(Map(multiply_robust, 11:14, 1:4), list(
    effect_on_treated("ATT, outcome model wrong", 15, y ~ x1 + x2, treat ~ x1 + x2 + x3),
    effect_on_treated("ATT, propensity model wrong", 16, y ~ x1 + x2 + x3, treat ~ x1 + x2),
    binary_outcome("Risk ratio", 17, -1.5, "ratio"), informative_weights(18), fifty_clusters(19)
  ))
}
