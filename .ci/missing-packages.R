# Prints those of the named R packages that are not installed. Imports and Suggests stand for those fields of pelate.
description <- read.dcf("rpkg/DESCRIPTION")[1L, ]
expand <- function(name) {
  if (!name %in% c("Imports", "Suggests")) return(name)
  trimws(sub("[(].*", "", strsplit(description[[name]], ",")[[1L]]))
}
wanted <- unique(unlist(lapply(commandArgs(TRUE), expand)))
# Debian lacks these. Their tests skip, and say so.
optional <- c("broom.helpers", "cobalt", "marginaleffects", "modelsummary", "texreg")
cat(Filter(function(name) !nzchar(system.file(package = name)), setdiff(wanted, optional)))
