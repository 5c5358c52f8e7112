skip_if_not_installed("ggplot2")

test_that("the profile meets its cut-off at the limits, for every method, inference and scale", {
  d <- design_sample()
  cases <- expand.grid(method = method_choices(), inference = c("sandwich", "jackknife", "bootstrap"))
  cases <- rbind(cases, data.frame(method = "mcp", inference = "plugin"))
  cases$effect <- rep_len(c("difference", "ratio", "odds_ratio"), nrow(cases))
  for (i in seq_len(nrow(cases))) {
    fit <- design_fit(
      data = d, outcome = event ~ x1 + x3, family = binomial, B = 99, seed = 1, level = 0.9,
      method = cases$method[i], inference = cases$inference[i], effect = cases$effect[i]
    )
    plot <- plot(fit)
    on_scale <- if (fit$effect == "difference") plot$data$effect else log(plot$data$effect)
    at <- function(theta) plot$data$statistic[which.min(abs(on_scale - theta))]
    cutoff <- drawn_layer(plot, "GeomHline")$yintercept
    expect_equal(vapply(c(fit$estimate, fit$interval), at, 0), c(0, cutoff, cutoff), tolerance = 1e-5)
  }
})

test_that("every type draws without a warning, and leaves the random numbers alone", {
  d <- design_sample()
  fits <- list(
    design_fit(data = d, inference = "bootstrap", B = 99, seed = 1, estimand = "ATT"),
    design_fit(
      data = d, outcome = event ~ group, family = binomial, effect = "odds_ratio", method = "aipw1",
      inference = "bootstrap", B = 99, seed = 1, trim = c(0.3, 0.7)
    )
  )
  withr::local_seed(1)
  state <- .Random.seed
  for (fit in fits) {
    for (type in c("profile", "overlap", "balance", "weights", "influence", "bootstrap")) expect_draws(plot(fit, type))
  }
  expect_identical(.Random.seed, state)
})

test_that("the histograms hold the shares of each arm", {
  fit <- design_fit()
  plot <- plot(fit, "overlap")
  bins <- plot$data
  treated <- fit$distance[fit$treat == 1]
  want <- hist(treated, c(bins$left[1L], unique(bins$right)), right = FALSE, plot = FALSE)$counts / length(treated)
  expect_equal(bins$share[as.integer(bins$arm) == 1L], want)
  expect_equal(sum(bins$share[as.integer(bins$arm) == 2L]), -1)
  below <- sum(fit$weights[fit$treat == 1 & fit$distance < bins$right[15L]])
  expect_equal(sum(drawn_layer(plot, "GeomPath")$y[1:30]) / 2, below)
  weights <- plot(fit, "weights")$data
  expect_equal(as.vector(tapply(weights$share, weights$arm, sum)), c(1, 1))
})

test_that("the Love plot shows the balance table, and the influence plot names the outlier", {
  d <- design_sample()
  rownames(d) <- paste0("id", seq_len(nrow(d)))
  d$y[17] <- 500
  fit <- design_fit(data = d)
  balance <- pel_balance(fit)
  expect_setequal(plot(fit, "balance")$data$difference, c(balance$smd_before, balance$smd_after))
  expect_equal(trimws(drawn_layer(plot(fit, "influence"), "GeomText")$label[1L]), "id17")
})

test_that("labels are the user's own names, taken as text", {
  d <- design_sample()
  d[["pay (%s)"]] <- d$y
  d[["stop('x')"]] <- ifelse(d$treat == 1, "50% {dose}", "none")
  fit <- quietly(pelate(`pay (%s)` ~ x1, `stop('x')` ~ x1, d, treated = "50% {dose}"))
  expect_match(plot(fit)$labels$title, "stop('x') on pay (%s)", fixed = TRUE)
  expect_match(levels(plot(fit, "overlap")$data$arm)[1L], "stop('x') = 50% {dose}", fixed = TRUE)
  expect_draws(plot(fit, "weights"))
})

test_that("plots of large data stay small, and keep the rows that matter", {
  d <- pel_data(20000, seed = 1)
  d$site <- factor(seq_len(20000) %% 50)
  fit <- design_fit(data = d, treatment = treat ~ x1 + site, inference = "sandwich")
  influence <- plot(fit, "influence")
  expect_lte(nrow(influence$data), 4000)
  expect_equal(influence$data$influence[1:5], fit$influence[order(-abs(fit$influence))[1:5]])
  expect_match(influence$labels$caption, "20,000 rows")
  expect_lt(nrow(plot(fit, "overlap")$data), 100)
  expect_equal(nlevels(plot(fit, "balance")$data$covariate), 30)
})

test_that("a fit without covariates draws what it can, and says why not the rest", {
  fit <- design_fit(outcome = y ~ 1, treatment = treat ~ 1)
  for (type in c("overlap", "weights", "influence")) expect_draws(plot(fit, type))
  expect_error(plot(fit, "balance"), "needs covariates", class = "pelate_error_unsupported")
  expect_error(plot(fit, "bootstrap"), "inference = \"bootstrap\"", class = "pelate_error_unsupported")
  expect_error(plot(fit, "overlab"), "Did you mean \"overlap\"", class = "pelate_error_argument")
  expect_error(plot(fit, main = "x"), "main", class = "pelate_error_argument")
})

test_that("failed replicates and infinite statistics are counted, not hidden", {
  fit <- design_fit(inference = "bootstrap", B = 99, seed = 1)
  fit$replicates[1:2, ] <- list(NaN, NaN, "calibration")
  fit$replicates$statistic[3:99] <- c(Inf, seq_len(96))
  plot <- plot(fit, "bootstrap")
  expect_match(plot$labels$subtitle, "97 bootstrap replicates.*2 failed")
  expect_match(plot$labels$caption, "1\\sstatistic")
  expect_draws(plot)
})
