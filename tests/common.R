# What the scripts under tests/ share. Each loads this file into an environment, and runs from the project's root.

options(warn = 1, width = 160)

load_script <- function(path) {
  script <- new.env()
  sys.source(path, script)
  script
}

# Runs the functions of `parts` that the command line names, or all of them, and fails if one of them returns FALSE.
run_parts <- function(parts) {
  chosen <- commandArgs(TRUE)
  if (length(chosen) == 0L) chosen <- names(parts)
  if (!all(chosen %in% names(parts))) stop("PARTS must be among: ", toString(names(parts)), call. = FALSE)
  failed <- Filter(function(name) {
    cat("\n== ", name, " ==\n", sep = "")
    took <- seconds(result <- parts[[name]]())
    cat(sprintf("(%s took %.0f s)\n", name, took))
    isFALSE(result)
  }, chosen)
  if (length(failed) > 0L) stop("Criteria not met in: ", toString(failed), call. = FALSE)
}

seconds <- function(code) {
  start <- Sys.time()
  force(code)
  as.numeric(Sys.time() - start, units = "secs")
}

show_table <- function(table, digits = 3L) print(as.data.frame(table), digits = digits, row.names = FALSE)

# Prints a figure beside its bound, and returns whether it keeps to it.
against_target <- function(label, value, at_most = Inf, at_least = -Inf) {
  met <- isTRUE(value <= at_most && value >= at_least)
  bounds <- c(at_least, at_most)
  target <- toString(paste(c("at least", "at most"), bounds)[is.finite(bounds)])
  cat(sprintf("%-72s %8.4g  (%s) %s\n", label, value, target, if (met) "met" else "MISSED"))
  invisible(met)
}

# The first line is a comment that gives the command, so read it back with comment.char = "#".
write_results <- function(table, target, part, name = part) {
  path <- file.path("tests", target, "results", paste0(name, ".csv"))
  table <- as.data.frame(table)
  table[] <- lapply(table, function(column) if (is.double(column)) signif(column, 6L) else column)
  dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
  command <- paste0("# make ", target, " PARTS=", part)
  writeLines(c(command, utils::capture.output(utils::write.csv(table, row.names = FALSE))), path)
}

quietly <- function(code) suppressWarnings(suppressMessages(code, "pelate_message"), "pelate_warning")

has_reference_data <- function() {
  present <- file.exists("../shared/reference/cases.csv")
  if (!present) cat("Skipped: the real data sets in ../shared are not there.\n")
  present
}

# A real data set with its models, as the arguments of pelate().
reference_case <- function(name) {
  case <- utils::read.csv("../shared/reference/cases.csv", row.names = 1L)[name, ]
  list(
    outcome = stats::as.formula(case$outcome, globalenv()), treatment = stats::as.formula(case$treatment, globalenv()),
    data = utils::read.csv(file.path("../shared/data", case$file)), family = case$family
  )
}

analyse <- function(case, ...) {
  quietly(pelate::pelate(case$outcome, case$treatment, case$data, family = case$family, ...))
}
