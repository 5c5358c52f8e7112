# R CMD check --as-cran on a tarball, the package's tests included, without the network. Any note is a failure.
tarball <- commandArgs(TRUE)[1L]
output <- "build/check"
unlink(output, recursive = TRUE)
dir.create(output, recursive = TRUE)

# The check reads the indexes of CRAN and Bioconductor whatever its settings, so all of them become one empty folder.
empty <- file.path(tempdir(), "repository")
dir.create(file.path(empty, "src", "contrib"), recursive = TRUE)
invisible(file.create(file.path(empty, "src", "contrib", "PACKAGES")))
dir.create(file.path(empty, "web", "packages"), recursive = TRUE)
saveRDS(data.frame(Package = character(), Maintainer = character()), file.path(empty, "web/packages/packages.rds"))
repositories <- utils::read.delim(file.path(R.home("etc"), "repositories"), comment.char = "#")
repositories$URL <- paste0("file://", empty)
utils::write.table(repositories, file.path(empty, "repositories"), sep = "\t")
writeLines(deparse(call("options", repos = c(CRAN = repositories$URL[1L]))), file.path(empty, "Rprofile"))

Sys.setenv(
  R_REPOSITORIES = file.path(empty, "repositories"), R_PROFILE_USER = file.path(empty, "Rprofile"),
  "_R_CHECK_CRAN_INCOMING_REMOTE_" = "false", "_R_CHECK_SYSTEM_CLOCK_" = "false",
  "_R_CHECK_FORCE_SUGGESTS_" = "false",
  # The whole suite runs here, with more threads than CRAN allows.
  NOT_CRAN = "true", "_R_CHECK_LIMIT_CORES_" = "false", "_R_CHECK_TESTS_NLINES_" = "0",
  # R's usual typewriter font for the manual would need another gigabyte of LaTeX.
  R_RD4PDF = "times,hyper"
)
if (dir.exists("../shared")) Sys.setenv(PELATE_SHARED = normalizePath("../shared"))

# The vignettes have just been run, to build the tarball.
flags <- c("--as-cran", "--no-vignettes", "-o", output)
status <- system2(file.path(R.home("bin"), "R"), c("CMD", "check", flags, shQuote(tarball)))
if (status != 0L) quit(status = status)

results <- file.path(output, "pelate.Rcheck")
tests <- readLines(file.path(results, "tests", "testthat.Rout"))
summaries <- grep("^\\[ FAIL", tests)
writeLines(tests[min(summaries):max(summaries)])
log <- readLines(file.path(results, "00check.log"))
# Some suggested packages are not in Debian. The one note that says so is about this machine, not about the package.
unavailable <- any(grepl("^Packages? suggested but not available for checking", log))
if (!any(c("Status: OK", if (unavailable) "Status: 1 NOTE") %in% log)) {
  stop("R CMD check has the notes or warnings above.", call. = FALSE)
}
