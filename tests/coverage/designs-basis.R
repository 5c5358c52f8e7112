# Curves over a covariate and over a dose, in samples of 500 rows. A wrong model leaves out the confounder x1.
base <- new.env()
sys.source("tests/coverage/designs.R", base)
times <- new.env()
sys.source("tests/coverage/designs-times.R", times)

# The effect is 1 + x2 + x1 / 2, so its mean at a value of x2 is 1 + x2.
draw_modified <- function() {
  d <- times$draw_rows()
  d$y <- d$treat * (1 + d$x2 + d$x1 / 2) + d$x1 + d$x2 + stats::rnorm(500)
  d
}

# The mean outcome at a dose is the dose itself. The covariates explain 14% of its variance, or with 0.25 here, 8%.
draw_dosed <- function(confounding = 0.35) {
  d <- times$draw_rows()
  d$dose <- confounding * (d$x1 - d$x2) + stats::rnorm(500)
  d$y <- d$dose * (1 + d$x1 / 4) + d$x1 + d$x2 + stats::rnorm(500)
  d
}

basis_designs <- function() {
  slope <- function(fit) utils::tail(pelate::pel_contrast(fit, "slopes"), 1L)
  band <- function(at, what) function(fit) pelate::pel_curve(fit, at, what, simultaneous = TRUE)[-2]
  modified <- function(name, seed, truth, ...) {
    base$either_model_wrong(name, seed, truth, draw_modified, y ~ x1 + x2, treat ~ x1 + x2, ...)
  }
  dosed <- function(name, seed, truth, ...) {
    base$either_model_wrong(name, seed, truth, draw_dosed, y ~ x1 + x2, dose ~ x1 + x2, ...)
  }
  mild <- function(name, seed, truth, ...) {
    name <- paste0(name, ", outcome model wrong, milder confounding")
    list(base$design(name, seed, truth, function() draw_dosed(0.25), y ~ x2, dose ~ x1 + x2, ...))
  }
  calibrated <- function(name, seed, truth, ...) {
    name <- paste0(name, ", outcome model wrong, calibrated")
    list(base$design(name, seed, truth, draw_dosed, y ~ x2, dose ~ x1 + x2, calibrate = ~ x1 + x2, ...))
  }
  x2 <- seq(-0.9, 0.9, by = 0.1)
  doses <- seq(-1.8, 1.8, by = 0.2)
  designs <- c(
    modified("Slope over a covariate", 81, 1, curve = ~x2, report = slope),
    modified("Band over a covariate", 82, 1 + x2, curve = ~ splines::ns(x2, 3), report = band(x2, "effect")),
    dosed("Slope over a dose", 83, 1, curve = ~dose),
    dosed("Band over a dose", 84, doses, curve = ~ dose + I(dose^2), report = band(doses, "means")),
    mild("Slope over a dose", 85, 1, curve = ~dose),
    mild("Band over a dose", 86, doses, curve = ~ dose + I(dose^2), report = band(doses, "means")),
    calibrated("Slope over a dose", 87, 1, curve = ~dose),
    calibrated("Band over a dose", 88, doses, curve = ~ dose + I(dose^2), report = band(doses, "means"))
  )
  lapply(designs, replace, "bounds", list(c(93, 97)))
}
