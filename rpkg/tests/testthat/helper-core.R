# Silences this package's own warnings and messages, and no others.
quietly <- function(expr) {
  withCallingHandlers(
    expr,
    pelate_warning = function(condition) invokeRestart("muffleWarning"),
    pelate_message = function(condition) invokeRestart("muffleMessage")
  )
}

skip_unless_slow <- function() {
  testthat::skip_if_not(identical(Sys.getenv("NOT_CRAN"), "true"), "slow; set NOT_CRAN=true to run it")
}

# Good overlap, and an effect of 1 on y.
toy_data <- function(n = 300, seed = 1) {
  withr::with_seed(seed, {
    d <- data.frame(
      x1 = stats::rnorm(n), x2 = stats::runif(n), group = factor(sample(c("a", "b", "c"), n, TRUE)),
      site = sample.int(40, n, TRUE), w = sample.int(3, n, TRUE)
    )
    d$treat <- stats::rbinom(n, 1, stats::plogis(0.5 * d$x1 - 0.6 * d$x2 + 0.3 * (d$group == "b")))
    d$y <- 5 + d$treat + d$x1 + d$x2 + stats::rnorm(n)
    d$event <- stats::rbinom(n, 1, stats::plogis(0.5 * d$treat + 0.5 * d$x1 - 0.5))
    d$count <- stats::rpois(n, exp(0.3 * d$treat + 0.3 * d$x1))
    d
  })
}

toy_fit <- function(..., data = toy_data()) {
  quietly(pelate(y ~ x1 + x2 + group, treat ~ x1 + x2 + group, data, ...))
}

result_of <- function(fit) c(fit$estimate, fit$std_error, fit$interval)

expect_same_result <- function(fit, expected, tolerance = 1e-6) {
  testthat::expect_equal(result_of(quietly(fit)), result_of(quietly(expected)), tolerance = tolerance)
}

expect_refusal <- function(expr, code, pattern) {
  testthat::expect_error(quietly(expr), pattern, class = paste0("pelate_error_", code))
}

# Expects a warning or message with this code, and returns the value of `expr`.
expect_notice <- function(expr, code, pattern) {
  seen <- character()
  value <- quietly(withCallingHandlers(expr, condition = function(condition) {
    if (inherits(condition, paste0(c("pelate_warning_", "pelate_message_"), code))) {
      seen <<- c(seen, conditionMessage(condition))
    }
  }))
  testthat::expect_match(paste(seen, collapse = "\n"), pattern)
  invisible(value)
}

lalonde_data <- function() {
  testthat::skip_if_not_installed("MatchIt")
  MatchIt::lalonde
}

lalonde_fit <- function(data = lalonde_data(), ...) {
  pelate(re78 ~ age + educ + race, treat ~ age + educ + race, data, ...)
}

# lalonde_fit() with columns changed as by transform().
lalonde_with <- function(...) {
  d <- lalonde_data()
  columns <- eval(substitute(list(...)), d, parent.frame())
  lalonde_fit(replace(d, names(columns), columns))
}

# Child R processes, for whatever depends on how Java starts or might hang. They use the installed package.

skip_without_children <- function() {
  skip_unless_slow()
  testthat::skip_if_not_installed("callr")
}

# Returns the function's `value` and what the process wrote to `output`. In the child, fit() makes a small fit.
in_child <- function(f, ..., env = character()) {
  skip_without_children()
  log <- withr::local_tempfile()
  environment(f) <- globalenv()
  run <- function(f, data, ...) {
    environment(f) <- list2env(list(fit = function() pelate::pelate(y ~ x1, treat ~ x1, data)))
    f(...)
  }
  value <- callr::r(
    run, list(f, toy_data(), ...), stdout = log, stderr = "2>&1", timeout = 60, env = c(callr::rcmd_safe_env(), env)
  )
  list(value = value, output = readLines(log, warn = FALSE))
}

child_estimate <- function() coef(pelate(y ~ x1, treat ~ x1, toy_data()))

births <- function() {
  testthat::skip_if_not_installed("MASS")
  MASS::birthwt
}

birth_fit <- function(data = births(), ...) pelate(bwt ~ age + lwt, smoke ~ age + lwt, data, ...)

printout <- function(x) gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))

# toy_data() with a dose of three levels, whose effects on y are 0.5 and 1, and two subgroups.
dose_data <- function(n = 450, seed = 1) {
  d <- toy_data(n, seed)
  withr::with_seed(seed, {
    odds <- exp(cbind(0, 0.4 * d$x1, 0.5 * d$x2 - 0.4 * d$x1))
    d$dose <- factor(apply(odds, 1, function(row) sample.int(3, 1, prob = row)), labels = c("none", "low", "high"))
    d$sex <- sample(c("f", "m"), n, TRUE)
  })
  d$y <- d$y - d$treat + (as.integer(d$dose) - 1) / 2
  d
}

dose_fit <- function(..., data = dose_data()) quietly(pelate(y ~ x1 + x2, dose ~ x1 + x2, data, ...))

# Treatment and outcome both turn on |x1| and on a product, which no main-effects regression sees. The effect is 1.
bent_data <- function(n = 1500, seed = 1) {
  d <- toy_data(n, seed)
  bend <- abs(d$x1) + (d$x2 > 0.5) * (d$group == "b")
  withr::with_seed(seed + 1, {
    d$treat <- stats::rbinom(n, 1, stats::plogis(bend - 1))
    d$y <- d$treat + 2 * bend + stats::rnorm(n)
  })
  d
}

# dose_data() with tied times, a competing cause, and a copy of y with gaps.
timed_data <- function(n = 600) {
  testthat::skip_if_not_installed("survival")
  d <- dose_data(n)
  withr::with_seed(3, {
    event <- ceiling(stats::rexp(n, exp(0.4 * d$x1 - 0.3 * d$treat) / 10))
    lost <- ceiling(stats::rexp(n, exp(d$x2) / 30))
    d$time <- pmin(event, lost)
    d$dead <- as.integer(event <= lost)
    d$cause <- factor(d$dead * sample(1:2, n, TRUE, c(2, 1)), 0:2, c("censored", "relapse", "death"))
    d$gappy <- replace(d$y, stats::runif(n) < stats::plogis(d$x1 - 1), NA)
  })
  d
}

timed_fit <- function(..., data = timed_data(), outcome = survival::Surv(time, dead) ~ x1, treatment = treat ~ x1) {
  quietly(pelate(outcome, treatment, data, ...))
}

# toy_data() as a survey of 10 strata with 4 PSUs each.
toy_design <- function(..., data = toy_data(400)) {
  testthat::skip_if_not_installed("survey")
  data$stratum <- (data$site - 1) %/% 4
  data$population <- 6 + data$stratum
  survey::svydesign(~site, strata = ~stratum, weights = ~w, data = data, ...)
}

# As SuperLearner's SL.glm() does it.
regression_learner <- function(Y, X, newX, family, obsWeights, ...) { # nolint: object_name_linter.
  model <- suppressWarnings(stats::glm(Y ~ ., family, X, weights = obsWeights))
  list(pred = stats::predict(model, newX, type = "response"))
}

expect_no_notice <- function(expr, code) {
  fit <- quietly(expr)
  testthat::expect_false(code %in% fit$diagnostics$notices$code)
  invisible(fit)
}
