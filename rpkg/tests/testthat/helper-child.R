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
    fit <- function(...) pelate::pelate(y ~ x1, treat ~ x1, data, ...)
    environment(f) <- environment()
    f(...)
  }
  value <- callr::r(
    run, list(f, toy_data(), ...), stdout = log, stderr = "2>&1", timeout = 60, env = c(callr::rcmd_safe_env(), env)
  )
  list(value = value, output = readLines(log, warn = FALSE))
}

child_estimate <- function() coef(pelate(y ~ x1, treat ~ x1, toy_data()))
