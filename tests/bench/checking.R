# What the automatic check costs.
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
  # Single times at a million rows vary by more than the check costs, so they get the most rounds.
  plan <- data.frame(
    name = c("nhefs", "rhc", "million", "nhefs", "rhc"), inference = rep(c("jackknife", "bootstrap"), c(3, 2)),
    rounds = c(25L, 7L, 51L, 15L, 3L), at_most = c(2.5, 2.5, 1.3, 1.5, 1.5)
  )
  time_alone <- function(...) tools$in_new_process(time_check, ...)
  times <- do.call(rbind, Map(time_alone, plan$name, plan$inference, plan$rounds))
  cat("Median seconds without the check and with it, on two threads. A bootstrap has B = 1,000:\n")
  common$show_table(times)
  Map(common$against_target, paste("Checked / unchecked:", plan$name, plan$inference), times$ratio, plan$at_most)
  invisible()
}
