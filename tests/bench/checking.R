# What the automatic check costs, and what the learner's refit does.
common <- new.env()
sys.source("tests/common.R", common)
tools <- common$load_script("tests/bench/tools.R")
large <- common$load_script("tests/bench/large.R")

named_case <- function(name) if (name == "million") tools$synthetic_case(1e6, 10) else common$reference_case(name)

time_check <- function(name, inference, rounds) {
  case <- named_case(name)
  with_check <- function(check) function() common$analyse(case, inference = inference, check = check, threads = 2)
  times <- large$alternate(list(unchecked = with_check(FALSE), checked = with_check("auto")), rounds)
  data.frame(data = name, inference, as.list(times), ratio = times[["checked"]] / times[["unchecked"]])
}

check_part <- function() {
  if (!common$has_reference_data()) return(invisible())
  plan <- data.frame(
    name = c("nhefs", "rhc", "million", "nhefs", "rhc"), inference = rep(c("jackknife", "bootstrap"), c(3, 2)),
    rounds = c(25L, 7L, 7L, 15L, 3L), at_most = c(2.5, 2.5, 1.3, 1.5, 1.5)
  )
  time_alone <- function(...) tools$in_new_process(time_check, ...)
  times <- do.call(rbind, Map(time_alone, plan$name, plan$inference, plan$rounds))
  cat("Median seconds without the check and with it, on two threads. A bootstrap has B = 1,000:\n")
  common$show_table(times)
  Map(common$against_target, paste("Checked / unchecked:", plan$name, plan$inference), times$ratio, plan$at_most)
  invisible()
}

# Two live processes take turns, one with each version.
learner_part <- function() {
  released <- tools$released_library("340892e")
  if (!common$has_reference_data() || is.null(released)) return(invisible())
  libraries <- list(present = .libPaths(), released = c(released, .libPaths()))
  sessions <- lapply(libraries, function(path) callr::r_session$new(callr::r_session_options(libpath = path)))
  on.exit(for (session in sessions) session$close())
  boost <- function(case) common$seconds(common$analyse(case, learner = "boosting", seed = 1, threads = 2))
  cases <- list(nhefs = named_case("nhefs"), rhc = named_case("rhc"), `100,000 x 10` = tools$synthetic_case(1e5, 10))
  times <- t(vapply(cases, function(case) {
    # A short analysis needs many rounds to get past Java's warming up.
    rounds <- if (nrow(case$data) < 2000) 41L else 5L
    time_both <- function() {
      vapply(sessions, function(session) session$run(function(fun, ...) fun(...), list(boost, case)), 0)
    }
    apply(replicate(rounds + 1L, time_both())[, -1L], 1L, stats::median)
  }, c(present = 0, released = 0)))
  cat("Median seconds for a boosted analysis on two threads, now and in 0.2.0:\n")
  common$show_table(data.frame(data = names(cases), times))
  Map(common$against_target, paste("Present / 0.2.0:", names(cases)), times[, "present"] / times[, "released"], 1.3)
  invisible()
}
