# Chunk options for every vignette. Without the packages that it needs, a vignette shows its code and runs none.
set_up_vignette <- function(packages = character()) {
  runs <- all(vapply(packages, requireNamespace, NA, quietly = TRUE))
  knitr::opts_chunk$set(eval = runs, collapse = TRUE, comment = "#>", fig.width = 7, fig.height = 4, dpi = 96)
  options(width = 80)
}
