# The package installs and runs outside the checkout and without Maven, from the tarball and from Git.
library(testthat)
source("tests/install/run-analysis.R")
tarball <- normalizePath(commandArgs(TRUE)[1L])

# Maven shares its folder with other programs, so the PATH becomes one folder of links to all the others.
programs <- list.files(strsplit(Sys.getenv("PATH"), ":", fixed = TRUE)[[1L]], full.names = TRUE)
programs <- programs[!duplicated(basename(programs)) & !startsWith(basename(programs), "mvn")]
links <- tempfile()
stopifnot(dir.create(links), file.symlink(programs, links))
Sys.setenv(PATH = links)

install_and_run <- function(install, source) {
  destination <- normalizePath(withr::local_tempdir())
  libraries <- c(destination, setdiff(.libPaths(), normalizePath("build/library")))
  callr::r(install, list(source, destination), libpath = libraries, wd = tempdir(), show = TRUE, timeout = 300)
  result <- run_analysis(libpath = libraries) # nolint: object_usage_linter.
  expect_identical(result$library, destination)
  expect_identical(result$maven, "")
  list.files(file.path(destination, "pelate", "doc"))
}

test_that("the tarball installs and runs, and has every vignette", {
  documents <- install_and_run(function(path, lib) install.packages(path, lib, repos = NULL, type = "source"), tarball)
  expect_identical(setdiff(sub("Rmd$", "html", list.files("vignettes", "[.]Rmd$")), documents), character())
})

test_that("the tarball carries the sources of its jar", {
  sources <- c("pom.xml", list.files("java/src/main", recursive = TRUE, full.names = TRUE))
  expect_identical(setdiff(file.path("pelate/java", sources), utils::untar(tarball, list = TRUE)), character())
})

test_that("the last commit installs with remotes and runs", {
  skip_if_not(file.exists(".git"), "this is not a Git checkout")
  install_and_run(
    function(url, lib) remotes::install_git(url, subdir = "rpkg", lib = lib, repos = character(), upgrade = "never"),
    paste0("file://", getwd())
  )
})
