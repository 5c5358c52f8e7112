# Lints all R code: the package, its tests, the vignettes and the scripts. The rules are in .lintr.
files <- list.files(c(".ci", "rpkg", "tests", "vignettes"), "[.]R(md)?$", recursive = TRUE, full.names = TRUE)
options(lintr.linter_file = normalizePath(".lintr"))
library(lintr)
# The tests call its functions, and those of each other's files, without naming where they are.
library(testthat)
shared <- attach(NULL, name = "test helpers")
helpers <- c(
  Sys.glob("rpkg/tests/testthat/helper-*.R"),
  file.path("tests/combinations", c("features.R", "data.R", "analysis.R")),
  file.path("tests/truth", c("world.R", "answers.R"))
)
for (helper in helpers) sys.source(helper, shared)

cores <- if (.Platform$OS.type == "unix") parallel::detectCores() else 1L
# The package's own code keeps to one idea a line, which a narrower page helps.
lint_file <- function(file) {
  narrow <- if (startsWith(file, "rpkg/R/")) linters_with_defaults(line_length_linter(100))
  lint(file, linters = narrow)
}
lints <- parallel::mclapply(files, lint_file, mc.cores = cores)
for (found in unlist(lints, recursive = FALSE)) print(found)
cat(length(files), "R files linted,", sum(lengths(lints)), "lints\n")
quit(status = as.integer(any(lengths(lints) > 0L)))
