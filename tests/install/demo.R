# The analysis of `make demo`, which is the README's first example.
library(pelate)
readme <- readLines("README.md")
start <- match("```r", readme)
end <- start + match("```", readme[-seq_len(start)])
options(warn = 1)
source(exprs = parse(text = readme[(start + 1L):(end - 1L)]), print.eval = TRUE)
