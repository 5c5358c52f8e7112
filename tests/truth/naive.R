# The world can tell right from wrong: an analysis that ignores any one of its troubles is far from the truth.

least_distance <- 2 * allowed_errors

# Each is the true analysis, and the call that ignores something of it.
naive_analyses <- list(
  confounding = list("weighting", quote(pelate(y ~ 1, treat ~ 1, d))),
  `effect modification` = list("att", quote(pelate(y ~ x1 + x2, treat ~ x1 + x2, d))),
  `sampling weights` = list("weights", quote(pelate(y ~ x1 + x2, treat ~ x1 + x2, d))),
  selection = list("target", quote(pelate(y ~ x1 + x2, treat ~ x1 + x2, d))),
  `missing outcomes` = list("dropout", quote(pelate(y ~ x1 + x2, treat ~ x1 + x2, d[!d$gap, ]))),
  censoring = list("times", quote(pelate(I(dead & time <= 6) ~ x1 + x2, treat ~ x1 + x2, d))),
  `the cause of censoring` = list(
    c("dropout", "times"), quote(pelate(survival::Surv(time, dead) ~ x2, treat ~ x1 + x2, d, horizon = 6))
  )
)

# How many standard errors the furthest of the arms' means is from its truth.
naive_distance <- function(naive) {
  analysis <- combine(naive[[1]])
  fit <- attempt(eval(naive[[2]], list(d = observed_study(analysis))))
  truth <- true_cells(population_of(analysis), analysis, argument_of(analysis, "horizon"))
  max(abs(pel_means(fit)$estimate - c(truth)) / pel_means(fit)$std_error)
}

check_world <- function() {
  distances <- vapply(naive_analyses, naive_distance, 1)
  cat(sprintf("Ignoring %s moves an answer by %.0f standard errors.\n", names(distances), distances), sep = "")
  if (any(distances < least_distance)) stop("The world is too mild to show a fault.", call. = FALSE)
}
