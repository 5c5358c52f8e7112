# Joint tests of true null hypotheses, in 8 subgroups of a sample with few clusters.

# The treatment has no effect on average, but has one in each cluster, and so has each subgroup.
draw_clusters <- function(clusters, size = 60) {
  d <- data.frame(psu = rep(seq_len(clusters), each = size), x = stats::rnorm(clusters * size))
  d$part <- sample(8, nrow(d), TRUE)
  d$treat <- stats::rbinom(nrow(d), 1, stats::plogis(0.5 * d$x))
  of_cluster <- function(sd) stats::rnorm(clusters, sd = sd)[d$psu]
  d$y <- d$x + d$part / 8 + of_cluster(0.5) + d$treat * of_cluster(0.3) + stats::rnorm(nrow(d))
  transform(d, stratum = (d$psu + 1) %/% 2, w = stats::runif(nrow(d), 1, 3))
}

rejections <- function(data, ...) {
  unlist(lapply(c(jackknife = "jackknife", sandwich = "sandwich"), function(inference) {
    fit <- pelate::pelate(y ~ x, treat ~ x, data, by = ~part, inference = inference, threads = 1, check = FALSE, ...)
    c(no_effect = pelate::pel_test(fit)$p.value, equal = pelate::pel_test(fit, contrasts = "groups")$p.value) < 0.05
  }))
}

joint_designs <- list(
  `15 strata of two PSUs` = function(seed) {
    rejections(survey::svydesign(~psu, strata = ~stratum, weights = ~w, data = draw_clusters(30)))
  },
  `20 clusters` = function(seed) rejections(draw_clusters(20), cluster = ~psu)
)
