# Prints those of the named R packages that are not installed. Imports and Suggests stand for those fields of pelate.
description <- read.dcf("rpkg/DESCRIPTION")[1L, ]
expand <- function(name) {
  if (!name %in% c("Imports", "Suggests")) return(name)
  trimws(sub("[(].*", "", strsplit(description[[name]], ",")[[1L]]))
}
wanted <- unique(unlist(lapply(commandArgs(TRUE), expand)))
cat(Filter(function(name) !nzchar(system.file(package = name)), wanted))
