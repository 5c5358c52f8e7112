# The deviance of a mean under base weights, by a search for Owen's multiplier.
plain_deviance <- function(y, base, mean) {
  z <- y - mean
  if (min(z) >= 0 || max(z) <= 0) return(Inf)
  lambda <- uniroot(function(l) sum(base * z / (1 + l * z)), (1 - 1e-9) * -1 / range(z), tol = 1e-13)$root
  2 * sum(base * log(1 + lambda * z)) / sum(base)
}

test_that("a contrast of three means has the statistic of a direct search, on each scale", {
  d <- dose_data()
  coefficients <- c(-1, 0.3, 0.7)
  for (effect in c("difference", "ratio")) {
    fit <- dose_fit(data = d, method = "pel", effect = effect)
    link <- make.link(if (effect == "ratio") "log" else "identity")
    base <- split(weights(fit), d$dose)
    shares <- sapply(base, function(a) 1 / sum(a^2))
    means <- pel_means(fit)$estimate
    got <- pel_contrast(fit, coefficients)
    total <- function(free) {
      linked <- c(sum(coefficients[-1] * free) - got$upper, free)
      sum(shares * mapply(plain_deviance, split(d$y, d$dose), base, link$linkinv(linked)))
    }
    least <- optim(link$linkfun(means[-1]), total, control = list(reltol = 1e-13, parscale = c(0.01, 0.01)))$value
    spreads <- mapply(function(y, a, mean) sum(a * (y - mean)^2), split(d$y, d$dose), base, means)
    slopes <- coefficients / link$mu.eta(link$linkfun(means))
    expect_equal(least * sum(slopes^2 * spreads / shares) / got$std_error^2, qchisq(0.95, 1), tolerance = 1e-5)
  }
})

test_that("contrasts agree with the fit's own terms and means, under every inference", {
  for (inference in c("jackknife", "sandwich", "bootstrap")) {
    fit <- dose_fit(inference = inference, B = 99, seed = 1)
    pairs <- pel_contrast(fit)
    expect_identical(pairs$term, c("low vs none", "high vs none", "high vs low"))
    expect_equal(cbind(pairs$lower, pairs$upper)[1:2, ], confint(fit), ignore_attr = TRUE)
    expect_equal(pairs$std_error[3]^2, drop(c(-1, 1) %*% vcov(fit) %*% c(-1, 1)))
    expect_equal(pel_contrast(fit, c(2, -2, 0))$upper, -2 * pairs$lower[1], tolerance = 1e-7)
    expect_equal(pel_contrast(fit, diag(3))[2:5], pel_means(fit)[3:6], ignore_attr = TRUE, tolerance = 1e-7)
    expect_equal(pel_test(fit, pairs$lower[3], c(0, -1, 1))$p.value, 0.05, tolerance = 1e-5)
  }
  plugin <- toy_fit(inference = "plugin")
  expect_equal(pel_contrast(plugin, rbind(c(1, -1), c(1, 0)))$upper, c(plugin$interval[2], plugin$means$upper[1]))
})

test_that("simultaneous intervals have the cut-off of the largest z, and leave the seed alone", {
  d <- dose_data()
  withr::local_seed(1)
  state <- .Random.seed
  cutoff <- function(fit, ...) with(pel_contrast(fit, ..., simultaneous = TRUE), (upper - estimate) / std_error)
  apart <- quietly(pelate(y ~ 1, treat ~ 1, d, method = "ipw2", inference = "sandwich", by = ~group))
  expect_equal(cutoff(apart), rep(qnorm((1 + 0.95^(1 / 3)) / 2), 3), tolerance = 1e-4)
  # Arms of one size and spread give Tukey's range.
  even <- data.frame(y = rep(1:30, 4), arm = rep(c("a", "b", "c", "d"), each = 30))
  tukey <- pelate(y ~ 1, arm ~ 1, even, method = "ipw2", inference = "sandwich")
  expect_equal(cutoff(tukey), rep(qtukey(0.95, 4, Inf) / sqrt(2), 6), tolerance = 1e-4)
  expect_identical(.Random.seed, state)
  fit <- dose_fit(data = d, cluster = ~site)
  joint <- pel_contrast(fit, simultaneous = TRUE)
  expect_true(all(joint$lower < pel_contrast(fit)$lower & joint$p_value > pel_contrast(fit)$p_value))
  at_edge <- pel_contrast(fit, level = 1 - joint$p_value[1], simultaneous = TRUE)
  expect_equal(at_edge$lower[1], 0, tolerance = 1e-5)
})

test_that("the joint test is Wald's, with F for clusters, and counts dependent contrasts once", {
  fit <- dose_fit(by = ~sex)
  wald <- function(fit, contrasts = diag(4), null = 0) {
    gap <- contrasts %*% coef(fit) - null
    drop(t(gap) %*% solve(contrasts %*% vcov(fit) %*% t(contrasts), gap))
  }
  expect_equal(pel_test(fit, 1:4 / 4)$p.value, pchisq(wald(fit, null = 1:4 / 4), 4, lower.tail = FALSE))
  expect_equal(pel_test(fit, contrasts = "pairwise")[1:3], pel_test(fit)[1:3])
  expect_equal(unname(pel_test(fit, contrasts = "groups")$statistic), wald(fit, cbind(-diag(2), diag(2))))
  clustered <- dose_fit(by = ~sex, cluster = ~site)
  expect_equal(pel_test(clustered, 0.5)$p.value, pf(wald(clustered, null = 0.5) * 36 / 156, 4, 36, lower.tail = FALSE))
  expect_refusal(pel_test(fit, 1, "pairwise"), "argument", "`null`.*follow from")
  expect_refusal(pel_test(dose_fit(by = ~sex, cluster = ~ I(site %% 4))), "unsupported", "too few clusters")
})

test_that("bad contrasts are named", {
  fit <- dose_fit()
  expect_refusal(pel_contrast(fit, "groups"), "unsupported", "no subgroups")
  expect_refusal(pel_contrast(fit, "pairs"), "argument", "`contrasts`")
  expect_refusal(pel_contrast(fit, c(1, -1)), "argument", "2 columns.*pel_means")
  expect_refusal(pel_contrast(fit, c(1, NA, 0)), "argument", "finite")
  expect_refusal(pel_contrast(fit, c(0, 0, 0)), "argument", "not all 0")
  expect_refusal(pel_contrast(fit, c(none = 1, mid = -1)), "argument", "named after the cells")
  expect_refusal(pel_test(fit, 1:3), "argument", "`null`")
})

test_that("effective shares are the jackknife's default, and clusters bring t", {
  d <- subset(toy_data(600), treat == 0 | x2 < 0.15)
  shares <- function(choice, ...) toy_fit(data = d, control = pel_control(arm_shares = choice), ...)
  expect_identical(shares("auto")$interval, shares("effective")$interval)
  expect_gt(max(abs(shares("auto")$interval - shares("equal")$interval)), 1e-3)
  for (inference in c("sandwich", "bootstrap")) {
    expect_identical(shares("auto", inference, method = "mcp", seed = 1)$interval,
      shares("equal", inference, method = "mcp", seed = 1)$interval
    )
  }
  wald <- toy_fit(method = "aipw2", cluster = ~site)
  expect_equal(wald$interval, wald$estimate + qt(c(0.025, 0.975), 39) * wald$std_error)
  expect_equal(pel_test(wald)$parameter, c(df = 1, `denom df` = 39))
  sandwich <- update(wald, inference = "sandwich")
  expect_equal(sandwich$interval, sandwich$estimate + qnorm(c(0.025, 0.975)) * sandwich$std_error)
})

test_that("a joint test from few clusters is Hotelling's, and cannot have more contrasts than degrees of freedom", {
  d <- transform(toy_data(800), part = rep_len(1:5, 800), clinic = site %% 12)
  for (inference in c("jackknife", "sandwich")) {
    fit <- toy_fit(data = d, by = ~part, cluster = ~clinic, inference = inference)
    wald <- drop(coef(fit) %*% solve(vcov(fit), coef(fit)))
    test <- pel_test(fit)
    expect_equal(c(test$statistic, test$parameter), c(F = wald * 7 / (11 * 5), df = 5, `denom df` = 7))
    expect_equal(test$p.value, pf(test$statistic[[1]], 5, 7, lower.tail = FALSE))
  }
  design <- toy_design(data = transform(d, part = rep_len(1:8, 800)))
  fit <- toy_fit(data = subset(design, site <= 20 & site %% 4 < 2), by = ~part, inference = "sandwich")
  expect_refusal(pel_test(fit), "unsupported", "8 contrasts at once.* 5 degrees of freedom")
})
