# This version beside the last release.
common <- new.env()
sys.source("tests/common.R", common)
tools <- common$load_script("tests/bench/tools.R")
bootstrap <- common$load_script("tests/bench/bootstrap.R")

# The library paths of both versions. The release is installed from Git's history; NULL if that lacks it.
libraries <- function(commit = "340892e", folder = file.path("build/released", commit)) {
  if (!dir.exists(file.path(folder, "pelate"))) {
    dir.create(folder, recursive = TRUE, showWarnings = FALSE)
    archive <- tempfile(fileext = ".tar")
    if (system2("git", c("archive", "-o", archive, commit, "rpkg"), stderr = FALSE) != 0L) {
      cat("Skipped: the release's commit is not in this checkout.\n")
      return(NULL)
    }
    utils::untar(archive, exdir = folder)
    utils::install.packages(file.path(folder, "rpkg"), folder, repos = NULL, type = "source", quiet = TRUE)
  }
  list(present = .libPaths(), released = c(normalizePath(folder), .libPaths()))
}

# The medians of measure(...) in two live processes, one with each version, which take turns after a first round.
in_both <- function(measure, rounds, ...) {
  sessions <- lapply(libraries(), function(path) callr::r_session$new(callr::r_session_options(libpath = path)))
  on.exit(for (session in sessions) session$close())
  arguments <- list(measure, ...)
  one_round <- function() vapply(sessions, function(session) session$run(function(fun, ...) fun(...), arguments), 0)
  apply(replicate(rounds + 1L, one_round())[, -1L], 1L, stats::median)
}

# `times` has a row for each case.
compare <- function(heading, times, at_most) {
  cat(heading, "\n")
  common$show_table(data.frame(case = rownames(times), times))
  ratios <- times[, "present"] / times[, "released"]
  Map(common$against_target, paste("Present / 0.2.0:", rownames(times)), ratios, at_most)
  invisible()
}

replicate_part <- function() {
  if (is.null(libraries())) return(invisible())
  sizes <- bootstrap$sizes
  times <- t(mapply(function(rows, covariates, replicates) {
    in_both(bootstrap$engine_ms, 11L, tools$synthetic_case(rows, covariates), replicates, threads = 1)
  }, sizes$rows, sizes$covariates, sizes$replicates))
  rownames(times) <- tools$size_label(sizes$rows, sizes$covariates)
  compare("Milliseconds for one replicate on one thread, the median of 11 rounds:", times, 1)
}

learner_part <- function() {
  if (!common$has_reference_data() || is.null(libraries())) return(invisible())
  boost <- function(case) common$seconds(common$analyse(case, learner = "boosting", seed = 1, threads = 2))
  # A short analysis needs many rounds to get past Java's warming up.
  times <- rbind(
    nhefs = in_both(boost, 41L, common$reference_case("nhefs")),
    rhc = in_both(boost, 5L, common$reference_case("rhc")),
    `100,000 x 10` = in_both(boost, 5L, tools$synthetic_case(1e5, 10))
  )
  compare("Median seconds for a boosted analysis on two threads:", times, 1.3)
}

# The two are timed in turns within one process, since the machine's speed drifts.
in_glm_fits <- function(data, fits = 200L) {
  ours <- function() pelate::pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, data, inference = "sandwich")
  theirs <- function() stats::glm(treat ~ x1 + x2 + x3, stats::binomial(), data)
  common$seconds(for (i in seq_len(fits)) ours()) / common$seconds(for (i in seq_len(fits)) theirs())
}

small_part <- function() {
  if (is.null(libraries())) return(invisible())
  cost <- in_both(in_glm_fits, 15L, pelate::pel_data(400, seed = 1))
  cat("A warm analysis of 400 x 3 with the sandwich, in glm() fits of its propensity model; the median of 15 rounds:\n")
  common$show_table(as.list(cost))
  common$against_target("Present / glm()", cost[["present"]], at_most = 2.5)
  invisible()
}

process_seconds <- function(lines, libpath = .libPaths()) {
  script <- tempfile()
  writeLines(lines, script)
  common$seconds(callr::rscript(script, libpath = libpath, show = FALSE))
}

start_part <- function() {
  paths <- libraries()
  if (!common$has_reference_data() || is.null(paths)) return(invisible())
  case <- common$reference_case("nhefs")
  script <- function(...) {
    data <- quote(read.csv("../shared/data/nhefs.csv"))
    analysis <- as.call(c(quote(pelate), case$outcome, case$treatment, data, ...))
    c("library(pelate)", deparse(call("print", analysis)))
  }
  in_both_paths <- function(lines) vapply(paths, process_seconds, 0, lines = lines)
  one_round <- function() {
    default <- in_both_paths(script())
    rbind(
      nothing = process_seconds(""), `rJava alone` = process_seconds("rJava::.jinit()"),
      sandwich = in_both_paths(script(inference = "sandwich")),
      unchecked = c(process_seconds(script(check = FALSE)), default[["released"]]),
      default = default, bootstrap = in_both_paths(script(inference = "bootstrap"))
    )
  }
  times <- apply(replicate(9L, one_round()), 1:2, stats::median)
  common$show_table(as.list(times[1:2, "present"]))
  compare("Seconds for a new R process that analyses NHEFS, the median of 9:", times[-(1:2), ], 0.75)
}
