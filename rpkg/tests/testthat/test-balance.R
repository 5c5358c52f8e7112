test_that("differences and variance ratios agree with MatchIt for each estimand", {
  skip_if_not_installed("MatchIt")
  d <- MatchIt::lalonde
  treatment <- treat ~ age + race + married + re74
  for (estimand in c("ATE", "ATT", "ATC")) {
    fit <- quietly(pelate(re78 ~ age + race + married + re74, treatment, d, estimand = estimand))
    # MatchIt summarises whatever weights its object holds.
    matched <- MatchIt::matchit(treatment, d, method = "subclass", estimand = estimand)
    matched$weights[] <- weights(fit)
    class(matched) <- "matchit"
    matched$subclass <- NULL
    matched$info$method <- "full"
    want <- summary(matched, pair.dist = FALSE)
    got <- pel_balance(fit)
    expect_equal(got$covariate, c("age", "race: black", "race: hispan", "race: white", "married", "re74"))
    columns <- c("Means Treated", "Means Control", "Std. Mean Diff.", "Var. Ratio")
    for (stage in c("before", "after")) {
      ours <- as.matrix(got[paste0(c("treated_", "control_", "smd_", "variance_ratio_"), stage)])
      theirs <- want[[c(before = "sum.all", after = "sum.matched")[[stage]]]][-1L, columns]
      expect_equal(ours, theirs, ignore_attr = TRUE, tolerance = 1e-8)
    }
  }
})

test_that("calibrated covariates, and all covariates under overlap weights, balance exactly", {
  calibrated <- pel_balance(design_fit(calibrate = ~ x1 + group))
  expect_lt(max(abs(calibrated$smd_after[!calibrated$covariate %in% c("x2", "x3")])), 1e-7)
  overlap <- pel_balance(design_fit(method = "ipw2", estimand = "ATO"))
  expect_lt(max(abs(overlap$smd_after)), 1e-7)
  expect_gt(max(abs(overlap$smd_before)), 0.2)
})

test_that("sampling weights count before weighting, and unnormalised weights are normalised", {
  d <- design_sample()
  d$w <- 1 + (d$x1 > 0)
  got <- pel_balance(pelate(y ~ x1, treat ~ x1, d, weights = w))
  expect_equal(got$treated_before, with(d[d$treat == 1, ], weighted.mean(x1, w)))
  expect_equal(pel_balance(design_fit(method = "ipw1")), pel_balance(design_fit(method = "ipw2")))
})

test_that("units and offsets change no standardised figure", {
  d <- design_sample()
  moved <- transform(d, x1 = x1 + 1e7, x3 = x3 * 1e-9)
  expect_equal(pel_balance(design_fit(data = moved))[6:9], pel_balance(design_fit(data = d))[6:9], tolerance = 1e-5)
})

test_that("constant covariates are left out, and a constant arm gives a finite difference", {
  d <- design_sample()
  d$one <- 1
  d$rare <- as.integer(seq_len(nrow(d)) %in% which(d$treat == 0)[1:5])
  got <- pel_balance(design_fit(data = d, outcome = y ~ x1 + one + rare, treatment = treat ~ x1, estimand = "ATT"))
  expect_setequal(got$covariate, c("x1", "rare"))
  share <- 5 / sum(d$treat == 0)
  expect_equal(got$smd_before[got$covariate == "rare"], -share / sqrt(share * (1 - share) / 2))
  expect_equal(dim(pel_balance(design_fit(outcome = y ~ 1, treatment = treat ~ 1))), c(0L, 9L))
  expect_error(pel_balance(d), "result of pelate", class = "pelate_error_argument")
})
