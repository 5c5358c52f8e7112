# The jar runs silently, and gives the same answers, on every Java of version 17 or later that the machine has.
library(testthat)
source("tests/install/run-analysis.R")
homes <- system2(".ci/java-homes", stdout = TRUE)
writeLines(c("Java found in:", paste(" ", homes)))

test_that("every Java gives the same answers", {
  answers <- lapply(homes, function(home) {
    # R puts the library of JAVA_HOME on the search path when it starts, in front of what it inherits.
    result <- run_analysis(env = c(callr::rcmd_safe_env(), JAVA_HOME = home))
    expect_identical(normalizePath(result$java_home), home)
    result[c("estimates", "intervals", "lengths")]
  })
  skip_if(length(homes) == 1L, "there is no second Java to compare with")
  for (other in answers[-1L]) expect_equal(other, answers[[1L]], tolerance = 1e-10)
})
