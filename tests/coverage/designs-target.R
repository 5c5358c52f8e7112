# Effects that are carried to another population, and effects on compliers, from samples of 500 rows.
base <- new.env()
sys.source("tests/coverage/designs.R", base)
times <- new.env()
sys.source("tests/coverage/designs-times.R", times)

# The effect is 1 + x1. In the target x1 has the mean 0.5, so the log odds of selection are linear in it.
draw_study <- function() {
  d <- times$draw_rows()
  d$y <- d$treat * (1 + d$x1) + d$x1 + d$x2 + stats::rnorm(500)
  d
}

draw_target <- function(n) data.frame(x1 = stats::rnorm(n, 0.5), x2 = stats::runif(n, -1, 1))

# The target is a call, so that each sample draws its own.
transported <- function(n, seed) {
  each <- function(models, outcome, treatment, selection) {
    base$design(
      paste0("A target of ", n, " rows, ", models), seed, 1.5, draw_study, outcome, treatment,
      selection = selection, target = as.call(list(draw_target, n))
    )
  }
  list(
    each("all models right", y ~ x1 + x2, treat ~ x1 + x2, ~ x1 + x2),
    each("outcome model wrong", y ~ x2, treat ~ x1 + x2, ~ x1 + x2),
    each("the other two wrong", y ~ x1 + x2, treat ~ x2, ~x2)
  )
}

# `treat` is the instrument. A hidden u makes people take the treatment and raises y. The effect on compliers is 1.
compliers <- function(name, seed, share) {
  draw <- function() {
    d <- times$draw_rows()
    u <- stats::runif(500)
    d$took <- as.integer(u > 0.8 - share * d$treat)
    d$y <- d$took + d$x1 + d$x2 + 3 * u + stats::rnorm(500, sd = 0.5)
    d
  }
  # Of two rays, the one on the truth's side of the gap stands for both.
  nearer_ray <- function(fit) {
    ratio <- pelate::pel_ratio(fit)
    if (is.na(ratio$excluded_lower)) return(ratio)
    if (ratio$excluded_upper <= 1) ratio$lower <- ratio$excluded_upper else ratio$upper <- ratio$excluded_lower
    ratio
  }
  base$design(name, seed, 1, draw, cbind(y, took) ~ x1 + x2, treat ~ x1 + x2, report = nearer_ray)
}

target_designs <- function() {
  published <- base$design(
    "Published means", 73, 1.5, draw_study, y ~ 1, treat ~ x1 + x2, target = c(x1 = 0.5, x2 = 0)
  )
  c(
    transported(500, 71), transported(60, 72),
    list(published, compliers("Compliers, 60% of all", 74, 0.6), compliers("Compliers, 2% of all", 75, 0.02))
  )
}
