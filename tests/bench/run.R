# `make bench`: times pelate() as a user calls it. A missed target is printed, and is no failure: timings vary.
common <- new.env()
sys.source("tests/common.R", common)
bootstrap <- common$load_script("tests/bench/bootstrap.R")
checking <- common$load_script("tests/bench/checking.R")
large <- common$load_script("tests/bench/large.R")
matching <- common$load_script("tests/bench/matching.R")
release <- common$load_script("tests/bench/release.R")
rivals <- common$load_script("tests/bench/rivals.R")
summaries <- common$load_script("tests/bench/summaries.R")
times <- common$load_script("tests/bench/times.R")

java <- pelate::pel_java_info()
processor <- if (file.exists("/proc/cpuinfo")) grep("^model name", readLines("/proc/cpuinfo"), value = TRUE)[1L]
cat(sub(".*: ", "", processor), "with", java$processors, "processors; R", java$r_version, "and Java", java$java_version)
cat("\n")

common$run_parts(list(
  replicate = bootstrap$replicate_part, real = bootstrap$real_part, release = release$replicate_part,
  small = release$small_part, start = release$start_part, million = large$million_part, studies = large$studies_part,
  jackknife = large$jackknife_part, "ten-million" = large$ten_million_part, memory = large$memory_part,
  boosting = large$boosting_part, times = times$times_part, check = checking$check_part,
  learner = release$learner_part, curves = summaries$curves_part, outcomes = summaries$outcomes_part,
  matching = matching$matching_part, rivals = rivals$rivals_part
))
