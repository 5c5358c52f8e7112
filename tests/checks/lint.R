# Lints all R code: the package, its tests, the vignettes and the scripts. The rules are in .lintr.
files <- list.files(c(".ci", "rpkg", "tests", "vignettes"), "[.]R(md)?$", recursive = TRUE, full.names = TRUE)
options(lintr.linter_file = normalizePath(".lintr"))
library(lintr)
# The tests call its functions without naming it.
library(testthat)

cores <- if (.Platform$OS.type == "unix") parallel::detectCores() else 1L
lints <- parallel::mclapply(files, lint, mc.cores = cores)
for (found in lints[lengths(lints) > 0L]) print(found)
cat(length(files), "R files linted,", sum(lengths(lints)), "lints\n")
quit(status = as.integer(any(lengths(lints) > 0L)))
