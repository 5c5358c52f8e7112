# Run in a new process by the other scripts here: analyses LaLonde's data, and saves what they need to know about it.
library(pelate)
x <- ~ age + educ + race + married + nodegree + re74 + re75
fits <- lapply(c("jackknife", "bootstrap"), function(inference) {
  set.seed(1)
  suppressWarnings(
    pelate(update(x, re78 ~ .), update(x, treat ~ .), MatchIt::lalonde, inference = inference),
    "pelate_warning"
  )
})
# A checkpoint is JSON, which takes the classes that shading moved and trimmed.
study <- pel_study(n = 100, nsim = 20, B = 39, seed = 1, checkpoint = tempfile())
saveRDS(
  list(
    estimates = vapply(fits, coef, 0), intervals = vapply(fits, confint, c(0, 0)), lengths = study$length,
    library = dirname(find.package("pelate")), java_home = pel_java_info()$java_home, maven = unname(Sys.which("mvn"))
  ),
  commandArgs(TRUE)
)
