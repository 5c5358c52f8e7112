# Chunk options for every vignette. Without the packages that it needs, a vignette shows its code and runs none.
set_up_vignette <- function(packages = character()) {
  runs <- all(vapply(packages, requireNamespace, NA, quietly = TRUE))
  knitr::opts_chunk$set(eval = runs, collapse = TRUE, comment = "#>", fig.width = 7, fig.height = 4, dpi = 72)
  if (nzchar(Sys.which("pngquant"))) knitr::opts_chunk$set(fig.process = with_fewer_colours)
  options(width = 80)
  wrap_messages()
}

# Full colour, or finer figures, would take the installed package past CRAN's limit of 5 MB.
with_fewer_colours <- function(path) {
  if (endsWith(path, ".png")) system2("pngquant", c("--force", "--nofs", "--ext", ".png", "48", shQuote(path)))
  path
}

# knitr wraps warnings to the width of the page, but not messages.
wrap_messages <- function() {
  show <- knitr::knit_hooks$get("message")
  knitr::knit_hooks$set(message = function(text, options) {
    lines <- strwrap(gsub("(^|\n)#> ", " ", text), 77, prefix = "#> ")
    show(paste0(lines, "\n", collapse = ""), options)
  })
}
