test_that("tidy() repeats the estimate, test and interval of the fit", {
  fit <- design_fit(level = 0.9)
  got <- generics::tidy(fit, conf.int = TRUE)
  expect_named(got, c("term", "estimate", "std.error", "statistic", "p.value", "conf.low", "conf.high"))
  expect_equal(got$term, "ATE")
  want <- c(coef(fit), sqrt(vcov(fit)), pel_test(fit)$statistic, pel_test(fit)$p.value, fit$interval)
  expect_equal(unlist(got[-1L]), want, ignore_attr = TRUE)
  expect_equal(tidy(fit, conf.int = TRUE, conf.level = 0.5)$conf.high, confint(fit, level = 0.5)[[2L]])
  expect_false("conf.low" %in% names(tidy(fit)))
  expect_error(tidy(fit, conf.level = 95), "conf.level.*0.95", class = "pelate_error_argument")
  expect_error(tidy(fit, exponentiate = TRUE), "no meaning for a difference", class = "pelate_error_unsupported")
})

test_that("an exponentiated odds ratio without covariates is that of glm()", {
  d <- design_sample()
  fit <- pelate(event ~ 1, treat ~ 1, d, "ipw2", "sandwich", family = binomial, effect = "odds_ratio")
  model <- glm(event ~ treat, binomial, d, epsilon = 1e-12)
  got <- tidy(fit, conf.int = TRUE, exponentiate = TRUE)
  expect_equal(got$estimate, exp(coef(model)[["treat"]]), tolerance = 1e-6)
  expect_equal(c(got$conf.low, got$conf.high), unname(exp(confint.default(model)["treat", ])), tolerance = 1e-6)
  expect_equal(got$std.error, sqrt(vcov(model)["treat", "treat"]), tolerance = 1e-6)
})

test_that("glance() counts rows, effective sizes and degrees of freedom", {
  d <- design_sample()
  fit <- design_fit(data = d)
  got <- glance(fit)
  expect_equal(nrow(got), 1L)
  expect_equal(c(got$nobs, got$df.residual, got$n.treated), c(200, 198, sum(d$treat)))
  expect_equal(got$ess.control, 1 / sum(weights(fit)[d$treat == 0]^2))
  d$site <- rep(1:40, 5)
  expect_equal(glance(pelate(y ~ x1, treat ~ x1, d, cluster = ~site))$df.residual, 39)
})

test_that("augment() puts the working models' values on the right rows", {
  d <- design_sample()
  d$x1[c(3, 10)] <- NA
  fit <- quietly(pelate(y ~ x1 + group, treat ~ x1, d, subset = x3 < 3))
  used <- which(!is.na(d$x1) & d$x3 < 3)
  got <- augment(fit, d)
  expect_equal(got[names(d)], d)
  expect_equal(which(!is.na(got$.weight)), used)
  kept <- d[used, ]
  expect_equal(got$.propensity[used], unname(fitted(glm(treat ~ x1, binomial, kept))), tolerance = 1e-6)
  treated <- lm(y ~ x1 + group, kept, subset = treat == 1)
  expect_equal(got$.fitted_treated[used], unname(predict(treated, kept)))
  expect_equal(got$.resid[used][kept$treat == 1], unname(residuals(treated)))
  alone <- augment(fit)
  expect_equal(rownames(alone), as.character(used))
  expect_equal(alone, got[used, names(alone)])
  expect_false(".fitted" %in% names(augment(design_fit(method = "pel"))))
})

test_that("augment() refuses other data than the fit's", {
  d <- design_sample()
  fit <- design_fit(data = d)
  expect_error(augment(fit, d[200:1, ]), "does not match", class = "pelate_error_data")
  expect_error(augment(fit, d[1:50, ]), "does not match", class = "pelate_error_data")
  expect_error(augment(fit, newdata = d), "newdata", class = "pelate_error_argument")
  d$event <- c("no", "yes")[d$event + 1L]
  factors <- quietly(pelate(factor(event) ~ group, treat ~ group, d, family = binomial))
  expect_error(augment(factors, d[order(d$y), ]), "does not match", class = "pelate_error_data")
})

test_that("augment() tells other data when every term is transformed, or the fit had no `data`", {
  b <- births()
  fits <- list(
    pelate(log(bwt) ~ log(age), I(smoke == 1) ~ log(lwt), b), pelate(log(b$bwt) ~ log(b$age), b$smoke ~ 1),
    with(b, pelate(log(bwt) ~ log(age), smoke ~ 1))
  )
  for (fit in fits) {
    expect_equal(augment(fit, b)$.weight, weights(fit))
    for (other in list(b[order(b$age), ], lalonde_data(), rbind(b, b), b["smoke"], b["ui"])) {
      expect_refusal(augment(fit, other), "data", "does not match")
    }
  }
})

test_that("augment() leaves the user's data.table as it was", {
  skip_if_not_installed("data.table")
  d <- data.table::as.data.table(design_sample())
  before <- data.table::copy(d)
  expect_s3_class(augment(design_fit(data = d), d), "data.table")
  expect_identical(d, before)
})

test_that("mice::pool() follows Rubin's rules", {
  skip_if_not_installed("mice")
  d <- pel_data(150, seed = 2)
  d$x3[seq(1, 150, 4)] <- NA
  imputed <- withr::with_seed(1, mice::mice(d, m = 4, maxit = 1, printFlag = FALSE))
  pooled <- mice::pool(with(imputed, pelate(y ~ x1 + x3, treat ~ x1 + x3)))$pooled

  fits <- lapply(1:4, function(i) pelate(y ~ x1 + x3, treat ~ x1 + x3, mice::complete(imputed, i)))
  estimates <- vapply(fits, coef, 0)
  between <- (1 + 1 / 4) * var(estimates)
  total <- mean(vapply(fits, vcov, 0)) + between
  share <- between / total
  # Barnard and Rubin's degrees of freedom, with 148 for complete data.
  degrees <- 1 / (share^2 / 3 + 1 / (149 / 151 * 148 * (1 - share)))
  expect_gt(between, 0)
  expect_equal(c(pooled$estimate, pooled$t, pooled$df), c(mean(estimates), total, degrees))
})

test_that("the citation credits the paper", {
  expect_equal(format(citation("pelate")[[1L]]$author, "family"), c("Huang", "Wu", "Zeng"))
})
