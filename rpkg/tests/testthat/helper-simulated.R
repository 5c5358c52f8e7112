# A sample from the paper's design, with a binary outcome and a factor added.
design_sample <- function(n = 200, seed = 1) {
  d <- pel_data(n, seed = seed)
  d$event <- as.integer(d$y > 6)
  d$group <- factor(c("a", "b", "c")[seq_len(n) %% 3L + 1L])
  d
}

design_fit <- function(..., data = design_sample(), outcome = y ~ x1 + x2 + x3, treatment = treat ~ x1 + x2 + x3) {
  suppressMessages(suppressWarnings(pelate(outcome, treatment, data, ...), "pelate_warning"), "pelate_message")
}

bootstrap_with <- function(backend, ...) {
  fit <- design_fit(inference = "bootstrap", backend = backend, ...)
  fit[c("estimate", "std_error", "interval", "means", "replicates", "diagnostics", "curve")]
}

study_with <- function(backend, ...) {
  pel_study(100, scenario = c("TT", "FT"), nsim = 30, B = 39, seed = 2, backend = backend, ...)
}

expect_same_as_local <- function() {
  withr::local_seed(1)
  state <- get(".Random.seed", globalenv())
  testthat::expect_identical(bootstrap_with("future", B = 101, seed = 7), bootstrap_with("threads", B = 101, seed = 7))
  testthat::expect_identical(study_with("future"), study_with("threads"))
  testthat::expect_identical(get(".Random.seed", globalenv()), state)
}

# The computed data of the first layer of a plot that has the given geom.
drawn_layer <- function(plot, geom, which = 1L) {
  layers <- which(vapply(plot$layers, function(layer) inherits(layer$geom, geom), NA))
  ggplot2::layer_data(plot, layers[which])
}

expect_draws <- function(plot) {
  withr::local_pdf(NULL)
  testthat::expect_silent(ggplot2::ggplotGrob(plot))
}

# Waits until `ready()` is true, for a minute at most.
wait_until <- function(ready) {
  deadline <- Sys.time() + 60
  while (!ready() && Sys.time() < deadline) Sys.sleep(0.01)
  testthat::expect_true(ready())
}

pending_chunks <- function(path, ...) {
  engine_call("study_pending", list(..., t = 0.5, rho = 0.5, scenario = "TT", level = 0.95, checkpoint = path))
}
