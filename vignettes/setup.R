# Chunk options for every vignette. Without the packages that it needs, a vignette shows its code and runs none.
set_up_vignette <- function(packages = character()) {
  runs <- all(vapply(packages, requireNamespace, NA, quietly = TRUE))
  # Finer figures would take the installed package past CRAN's limit of 5 MB.
  figures <- list(fig.width = 7, fig.height = 4, dpi = 72, dev.args = list(png = list(antialias = "gray")))
  knitr::opts_chunk$set(c(list(eval = runs, collapse = TRUE, comment = "#>"), figures))
  options(width = 80)
  wrap_messages()
}

# knitr wraps warnings to the width of the page, but not messages.
wrap_messages <- function() {
  show <- knitr::knit_hooks$get("message")
  knitr::knit_hooks$set(message = function(text, options) {
    lines <- strwrap(gsub("(^|\n)#> ", " ", text), 77, prefix = "#> ")
    show(paste0(lines, "\n", collapse = ""), options)
  })
}
