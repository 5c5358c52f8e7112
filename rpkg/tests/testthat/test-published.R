# A target that is known from a published table.

matched_fit <- function(target, ..., data = toy_data(500)) {
  pelate(y ~ 1, treat ~ x1 + x2, data, target = target, inference = "sandwich", ...)
}

test_that("ipw2 with means is the matching-adjusted indirect comparison", {
  d <- toy_data(500)
  gaps <- cbind(d$x1 - 0.6, d$x2 - 0.4)
  slopes <- optim(c(0, 0), function(b) sum(exp(gaps %*% b)), method = "BFGS", control = list(reltol = 1e-14))$par
  fit <- quietly(pelate(y ~ 1, treat ~ 1, d, method = "ipw2", target = c(x1 = 0.6, x2 = 0.4)))
  expect_equal(fit$estimate, coef(lm(y ~ treat, d, weights = exp(drop(gaps %*% slopes))))[[2]], tolerance = 1e-6)
  expect_match(pel_report(fit)$methods, "matching-adjusted indirect comparison \\(Signorovitch and others 2010\\)")
})

test_that("each arm gets a table's means, standard deviations, medians and shares", {
  d <- toy_data(500)
  table <- pel_published(x1 = c(mean = 0.2, sd = 0.8), x2 = c(median = 0.4), group = c(a = 0.2, b = 0.5, c = 0.29))
  fit <- expect_notice(matched_fit(table), "target", "add up to 0.99")
  sums <- rowsum(weights(fit) * cbind(d$x1, (d$x1 - 0.2)^2, d$x2 > 0.4, d$group == "b"), d$treat)
  expect_equal(c(sums), rep(c(0.2, 0.64, 0.5, 0.5 / 0.99), each = 2), tolerance = 1e-7)
  expect_match(pel_report(fit)$methods, "standard deviation of x1, the median of x2 and the shares of group")
  expect_same_result(update(fit, data = d), fit)
  expect_match(printout(table), "x1: mean = 0.2, sd = 0.8")
})

test_that("a plain vector gets the same care", {
  expect_same_result(
    matched_fit(c(x1 = 0.2, "I(x1^2)" = 0.68, groupa = 0.2, groupb = 0.5, groupc = 0.29)),
    matched_fit(pel_published(x1 = c(mean = 0.2, sd = 0.8), group = c(a = 0.2, b = 0.5, c = 0.29)))
  )
  expect_refusal(matched_fit(c("sd(x1)" = 1)), "data", "see \\?pel_published")
})

test_that("levels are matched by their words, however the column stores them", {
  skip_if_not_installed("haven")
  d <- toy_data(500)
  expected <- matched_fit(c(event = 0.3, w1 = 0.2, w2 = 0.5))
  d$smoker <- ifelse(d$event == 1, ifelse(d$site == 1, "YES ", "yes"), "no")
  d$grade <- haven::labelled(4 - d$w, c(low = 3, mid = 2, high = 1))
  expect_same_result(matched_fit(pel_published(smoker = 0.3, grade = c(Low = 0.2, Mid = 0.5)), data = d), expected)
  expect_same_result(matched_fit(pel_published(event = 0.3, w = c("1" = 0.2, "2" = 0.5))), expected)
})

test_that("a share of 0 or 1 leaves the other rows out", {
  d <- toy_data(500)
  fit <- expect_notice(matched_fit(c(x1 = 0.2, event = 1)), "outside_target", "nobody like them in `event`")
  expect_same_result(fit, matched_fit(c(x1 = 0.2), data = d[d$event == 1, ]))
  expect_match(printout(pel_report(fit)$flow), paste("of a kind that the target lacks", sum(d$event == 0)))
  without_c <- matched_fit(c(groupa = 0.4), data = d[d$group != "c", ])
  expect_same_result(matched_fit(pel_published(group = c(a = 0.4, b = 0.6))), without_c)
  expect_same_result(matched_fit(pel_published(group = c(a = 0.4, b = 0.6, c = 0, d = 0))), without_c)
})

test_that("figures that cannot be right are refused with their cause", {
  expect_refusal(matched_fit(pel_published(group = c(a = 20, b = 50))), "argument", "percentage")
  expect_refusal(matched_fit(pel_published(group = c(a = 0.2, b = 0.5, c = 0.2))), "argument", "add up to 0.9,")
  expect_refusal(matched_fit(pel_published(group = c(z = 0.2))), "data", "`group` has \"z\"")
  expect_refusal(matched_fit(pel_published(event = 40)), "calibration", "`event`.*percentage")
  expect_refusal(matched_fit(pel_published(x2 = c(mean = 0.5, sd = 0.6))), "calibration", "x2")
  expect_refusal(pel_published(x1 = c(sd = 1)), "argument", "needs its `mean`")
  expect_refusal(pel_published(x1 = c(60, 9)), "argument", "named \"mean\"")
  expect_refusal(pel_published(x1 = c(Mean = 60, SD = 9)), "argument", "named \"mean\"")
  expect_refusal(pel_published(60), "argument", "named after")
})

test_that("rows of means from a file are never taken for people", {
  rows <- data.frame(x1 = c(0.2, 0.3), event = c(0.4, 0.5))
  expect_refusal(matched_fit(rows[1, ]), "data", "pel_published\\(rows\\[1, \\]\\)")
  expect_refusal(matched_fit(rows), "data", "look like means")
  expect_notice(pelate(y ~ x1, treat ~ x1, toy_data(), target = rows["x1"]), "target", "taken as people")
  expect_same_result(matched_fit(pel_published(rows[1, ])), matched_fit(c(x1 = 0.2, event = 0.4)))
})

test_that("confounders that the target lacks are compared between the arms", {
  d <- toy_data(500)
  for (target in list(c(x1 = 0.2), d[d$x1 > -1, "x1", drop = FALSE])) {
    fit <- quietly(matched_fit(target, selection = ~x1))
    balance <- pel_balance(fit)
    expect_identical(balance$term, c("treated vs target", "control vs target", "treated vs control"))
    expect_equal(balance$smd_before[3], pel_balance(toy_fit(data = d))$smd_before[2])
    expect_identical(pel_report(fit)$baseline$Characteristic, c("N", "x1", "x2"))
  }
})

test_that("imbalance that remains after weighting draws a warning with its size", {
  d <- toy_data(1500)
  fits <- alist(
    pelate(y ~ x1, treat ~ x2, d, method = "ipw2"),
    pelate(y ~ 1, treat ~ x1, d, method = "ipw2", propensity = rep(mean(d$treat), 1500)),
    pelate(y ~ x2, treat ~ x2 + x1, d, target = transform(d, x1 = x1 + 0.6), check = FALSE)
  )
  for (call in fits) {
    size <- sprintf("%.2f", abs(with(pel_balance(quietly(eval(call))), smd_after[covariate == "x1"])))
    message <- paste0("`x1` still differs.* by (", paste(size, collapse = "|"), ") .*`calibrate`")
    expect_notice(eval(call), "imbalance", message)
  }
})
