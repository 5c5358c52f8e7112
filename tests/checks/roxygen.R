# Fails if roxygen2 would change NAMESPACE or man/. It works on a copy.
copy <- file.path(tempdir(), "rpkg")
stopifnot(file.copy("rpkg", tempdir(), recursive = TRUE))
unlink(file.path(copy, "man", "*.Rd"))

recorded <- read.dcf("rpkg/DESCRIPTION", "RoxygenNote")[[1L]]
installed <- format(utils::packageVersion("roxygen2"))
if (installed != recorded) {
  cat("Skipped: the help pages are from roxygen2", recorded, "and this is", installed, "\n")
  quit()
}
options(warn = 2)
suppressMessages(roxygen2::roxygenise(copy))

pages <- unique(c(list.files("rpkg/man", "[.]Rd$"), list.files(file.path(copy, "man"), "[.]Rd$")))
generated <- c("NAMESPACE", file.path("man", pages))
current <- tools::md5sum(file.path("rpkg", generated)) == tools::md5sum(file.path(copy, generated))
stale <- generated[!current %in% TRUE]
if (length(stale) > 0L) stop("Out of date: ", toString(stale), ". Run 'make roxygen'.", call. = FALSE)
cat("NAMESPACE and", length(pages), "help pages are current.\n")
