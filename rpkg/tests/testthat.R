library(testthat)
library(pelate)

test_check("pelate")
