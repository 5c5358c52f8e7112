test_that("the scores of three arms are those of nnet::multinom()", {
  skip_if_not_installed("nnet")
  d <- dose_data()
  fit <- dose_fit(data = d, weights = w, method = "ipw2")
  scores <- fitted(nnet::multinom(dose ~ x1 + x2, d, weights = w, trace = FALSE, reltol = 1e-14))
  expect_equal(fit$distance, scores, tolerance = 1e-6, ignore_attr = TRUE)
  base <- d$w / scores[cbind(seq_len(nrow(d)), d$dose)]
  means <- tapply(base * d$y, d$dose, sum) / tapply(base, d$dose, sum)
  expect_equal(coef(fit), c(`low vs none` = means[[2]], `high vs none` = means[[3]]) - means[[1]], tolerance = 1e-6)
})

test_that("the order of the levels changes no contrast", {
  d <- dose_data()
  shuffled <- transform(d, dose = factor(dose, c("high", "none", "low")))
  for (method in method_choices()) {
    for (estimand in if (method == "mr") "ATE" else c("ATE", "ATT", "ATO")) {
      options <- list(method = method, estimand = estimand, treated = if (estimand == "ATT") "low", effect = "ratio")
      fit <- do.call(dose_fit, c(list(data = d, inference = "sandwich"), options))
      other <- do.call(dose_fit, c(list(data = shuffled, inference = "sandwich"), options))
      again <- pel_contrast(other, rbind(c(none = -1, low = 1, high = 0), c(-1, 0, 1)))
      expect_equal(as.matrix(again[2:6]), as.matrix(pel_contrast(fit, "terms")[2:6]), tolerance = 1e-6)
    }
  }
  expect_equal(confint(dose_fit(data = shuffled, reference = "none"))[2:1, ], confint(dose_fit()), tolerance = 1e-6)
})

test_that("`by` crossed with every covariate gives the estimates of separate fits", {
  d <- dose_data(700)
  for (method in method_choices()) {
    for (treatment in c("dose", "treat")) {
      fit <- function(side, data, ...) {
        formulas <- paste(c("y", treatment), "~", side)
        quietly(pelate(formulas[1], formulas[2], data, method = method, inference = "sandwich", weights = w, ...))
      }
      apart <- lapply(split(d, d$sex), fit, side = "x1 + x2")
      together <- fit("sex * (x1 + x2)", d, by = ~sex)
      expect_equal(result_of(together)[seq_len(2 * length(coef(together)))],
        unname(c(sapply(apart, coef), sapply(apart, `[[`, "std_error"))), tolerance = 1e-6
      )
    }
  }
})

test_that("`by` enters the models unasked, takes a name, and may have several variables", {
  d <- dose_data()
  fit <- expect_silent(pelate(y ~ x1, treat ~ x1, d, by = ~sex))
  expect_named(coef(fit), c("ATE, sex = f", "ATE, sex = m"))
  expect_same_result(fit, pelate(y ~ x1 + sex, treat ~ x1 + sex, d, by = "sex"))
  expect_same_result(fit, pelate(y ~ x1, treat ~ x1, d, by = sex))
  expect_same_result(update(pelate(y ~ x1, treat ~ x1, d), by = ~sex), fit)
  expect_same_result(update(fit, by = NULL), pelate(y ~ x1, treat ~ x1, d))
  expect_identical(tidy(update(fit, by = ~ . + group))$subgroup, paste0(rep(c("f", "m"), each = 3), "/", letters[1:3]))
  expect_equal(as.vector(tapply(weights(fit), d[c("treat", "sex")], sum)), rep(1, 4))
  d$sex[1:2] <- NA
  expect_identical(nobs(expect_notice(pelate(y ~ x1, treat ~ x1, d, by = ~sex), "missing", "`sex` .2.")), 448L)
})

test_that("a slip does not become an arm", {
  d <- dose_data()
  with_dose <- function(values, formula = dose ~ x1) pelate(y ~ x1, formula, transform(d, dose = values))
  two <- c("placebo", "aspirin")[d$treat + 1]
  expect_refusal(with_dose(as.integer(d$dose)), "arms", "has 3.*factor\\(dose\\)")
  expect_same_result(with_dose(as.integer(d$dose), factor(dose) ~ x1), with_dose(d$dose))
  expect_refusal(with_dose(replace(two, 1:60, "n/a")), "arms", "\"n/a\" may be a slip")
  expect_refusal(with_dose(factor(replace(two, 1:20, "asprin"))), "arms", "\"asprin\" may be a slip")
  expect_refusal(with_dose(replace(two, 1:5, "other")), "arms", "\"other\" may be a slip")
  expect_notice(with_dose(replace(two, 1:60, "unknown"), factor(dose) ~ x1), "levels", "\"unknown\" may be a slip")
  for (labels in list(c("Y", "N", "F"), c("drug A", "drug B", "drug C"), c("0 mg", "10 mg", "100 mg"))) {
    expect_length(coef(quietly(with_dose(replace(labels[d$treat + 1], 1:30, labels[3])))), 2)
  }
  expect_refusal(with_dose(rep_len(1:21, 450), factor(dose) ~ x1), "limit", "20 arms")
})

test_that("what has no meaning for several arms or subgroups is refused by name", {
  expect_refusal(dose_fit(estimand = "ATC"), "unsupported", "ATC.*3 arms")
  expect_refusal(dose_fit(link = "probit"), "unsupported", "probit.*3 arms")
  expect_refusal(dose_fit(inference = "plugin"), "unsupported", "plugin.*3 arms")
  expect_refusal(toy_fit(inference = "plugin", by = ~w), "unsupported", "plugin.*`by`")
  expect_refusal(dose_fit(estimand = "ATT"), "argument", "`treated`.*none, low, high")
  expect_refusal(dose_fit(treated = "low"), "unsupported", "`treated`.*`reference`")
  expect_refusal(dose_fit(reference = "hgih"), "argument", "`reference`.*\"high\"")
  expect_refusal(toy_fit(treated = 1, reference = 1), "argument", "cannot both")
  expect_equal(coef(toy_fit(reference = 1)), -coef(toy_fit()))
  expect_refusal(dose_fit(by = ~x1), "argument", "`by` needs categories.*cut")
  expect_refusal(dose_fit(by = ~ I(y > 6)), "formula", "`by` formula has the outcome")
  expect_refusal(dose_fit(by = ~ factor(site) + group + sex), "limit", "subgroups.*limit is 133")
  expect_refusal(dose_fit(propensity = x2), "argument", "3 columns")
  expect_refusal(toy_fit(method = "ipw2", control = pel_control(arm_shares = "equal")), "unsupported", "arm_shares")
})

test_that("a cell that is empty or cannot be calibrated is named", {
  d <- dose_data()
  lacking <- d[!(d$sex == "m" & d$dose == "high"), ]
  expect_notice(
    pelate(y ~ x1, dose ~ x1, lacking, by = ~sex), "not_estimable", "arm \"high\" where sex = m has 0 rows"
  )
  d$z <- d$x2 + 5 * (d$sex == "f" & d$dose == "none")
  expect_notice(
    pelate(y ~ x1, dose ~ x1, d, by = ~sex, calibrate = ~z), "not_estimable", "arm \"none\" where sex = f.*`z`"
  )
  d$z <- d$x2 + 5 * (d$dose == "low")
  expect_refusal(pelate(y ~ x1, dose ~ z, d), "separation", "`z` predicts the arm \"low\"")
  d$z <- d$z - 9 * d$x1
  expect_refusal(pelate(y ~ x1, dose ~ z + x1, d), "separation", "together predict the arm \"low\"")
})

test_that("trimming, clusters, calibration and supplied values work with several arms", {
  d <- dose_data()
  fit <- dose_fit(data = d)
  kept <- rowSums(fit$distance < 0.2 | fit$distance > 0.6) == 0
  expect_same_result(dose_fit(data = d, trim = c(0.2, 0.6)), dose_fit(data = d[kept, ]))
  own <- dose_fit(data = d, propensity = fit$distance[, 3:1], predictions = fit$predictions[, c(2, 3, 1)])
  expect_equal(coef(own), coef(fit))
  expect_lt(max(abs(pel_balance(dose_fit(by = ~sex, calibrate = ~ x1 + x2))$smd_after)), 1e-7)
  refits <- sapply(1:40, function(i) coef(dose_fit(data = d[d$site != i, ], by = ~sex, inference = "sandwich")))
  expect_equal(vcov(dose_fit(by = ~sex, cluster = ~site)), cov(t(refits)) * 39^2 / 40, tolerance = 1e-6)
  resamples <- withr::with_seed(1, matrix(sample.int(450, 450 * 19, TRUE), 450))
  replicates <- pel_replicates(dose_fit(inference = "bootstrap", resamples = resamples))
  expect_equal(replicates$estimate[c(3, 22)], dose_fit(data = d[resamples[, 3], ])$estimate, tolerance = 1e-6)
})

test_that("several terms give the same bits on any number of threads, and under a future plan", {
  parts <- c("estimate", "covariance", "interval", "influence", "replicates", "means")
  for (inference in c("jackknife", "bootstrap")) {
    fit <- function(...) dose_fit(by = ~sex, inference = inference, B = 99, seed = 1, effect = "ratio", ...)[parts]
    expect_identical(fit(threads = 7), fit(threads = 1))
  }
  skip_if_not_installed("future")
  expect_identical(fit(backend = "future"), fit())
})

test_that("accessors, tidiers and tables grow by rows", {
  d <- dose_data()
  fit <- dose_fit(data = d, by = ~sex, estimand = "ATT", treated = "high")
  names <- paste0(c("low", "high"), " vs none, sex = ", rep(c("f", "m"), each = 2))
  expect_identical(dimnames(vcov(fit)), list(names, names))
  expect_equal(confint(fit, names[3], level = 0.8), confint(update(fit, level = 0.8))[3, , drop = FALSE])
  expect_equal(tidy(fit, conf.int = TRUE)$conf.low, pel_contrast(fit, "terms")$lower)
  expect_equal(pel_means(fit)["high, sex = m", "estimate"], mean(d$y[d$dose == "high" & d$sex == "m"]))
  expect_equal(unlist(glance(fit)[c("n.control", "df.residual")]), c(sum(d$dose == "none"), 444), ignore_attr = TRUE)
  rows <- augment(fit, d)
  expect_equal(rows$.propensity_none + rows$.propensity_low + rows$.propensity_high, rep(1, 450))
  expect_equal(rows$.fitted[d$dose == "low"], unname(fitted(lm(y ~ x1 + x2 + sex, d, dose == "low"))))
  expect_equal(profile(fit, confint(fit)[2, ], term = 2)$p_value, c(0.05, 0.05), tolerance = 1e-5)
  expect_identical(unique(profile(fit)$term), names)
  text <- printout(summary(fit))
  expect_match(text, "Reference: dose = none Target: dose = high Subgroups: sex = f.*multinomial.*Equal subgroups")
  balance <- pel_balance(fit)
  women <- d[d$sex == "f", ]
  gap <- diff(tapply(women$x1, women$dose, mean))[[1]]
  expect_equal(balance$smd_before[1], gap / sd(women$x1[women$dose == "high"]))
  compared <- pel_compare(y ~ x1 + x2, dose ~ x1 + x2, d, method = c("ipw2", "mcp"), inference = "jackknife")
  expect_equal(compared$lower[3:4], unname(confint(dose_fit())[, 1]))
  for (table in list(balance, compared, pel_means(fit), pel_contrast(fit))) {
    expect_lte(max(nchar(capture.output(print(table)))), 80)
  }
})

test_that("every plot draws for several terms", {
  skip_if_not_installed("ggplot2")
  fit <- dose_fit(by = ~sex, inference = "bootstrap", B = 99, seed = 1, effect = "ratio")
  expect_equal(sort(drawn_layer(plot(fit), "GeomPointrange")$xmax) * log(10), sort(unname(confint(fit)[, 2])))
  for (type in c("forest", "profile", "overlap", "balance", "weights", "influence", "bootstrap")) {
    expect_draws(plot(fit, type))
  }
  expect_match(plot(fit, term = 4)$labels$title, "high vs none, sex = m")
  expect_draws(plot(pel_compare(y ~ x1, dose ~ x1, dose_data())))
})

test_that("mice pools every term, and cobalt agrees for each", {
  skip_if_not_installed("mice")
  d <- transform(dose_data(), sex = factor(sex))[c("y", "dose", "x1", "sex")]
  d$x1[1:20] <- NA
  imputed <- withr::with_seed(1, mice::mice(d, m = 2, maxit = 1, printFlag = FALSE))
  fits <- quietly(with(imputed, pelate(y ~ x1, dose ~ x1, by = ~sex)))
  expect_equal(mice::pool(fits)$pooled$estimate, unname(rowMeans(sapply(fits$analyses, coef))))
  skip_if_not_installed("cobalt")
  for (fit in list(dose_fit(weights = w), dose_fit(estimand = "ATT", treated = "low"))) {
    pairs <- cobalt::bal.tab(fit)$Pair.Balance
    expect_equal(pairs$`high vs. none`$Balance$Diff.Adj, pel_balance(fit)$smd_after[3:4])
  }
  fit <- toy_fit(by = ~w)
  theirs <- cobalt::bal.tab(fit)$Cluster.Balance$`2`$Balance
  expect_equal(theirs["x1", "Diff.Adj"], subset(pel_balance(fit), subgroup == "2")$smd_after[1])
})
