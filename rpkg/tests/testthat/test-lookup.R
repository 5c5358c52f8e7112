test_that("a name is sought in all of the data first, and then where it was written", {
  b <- transform(births(), w = ptl + 1)
  lwt <- rev(b$lwt)
  w <- rev(b$w)
  v <- "lwt"
  expected <- pelate(bwt ~ lwt, smoke ~ lwt, b)
  expect_same_result(pelate(bwt ~ get(v), smoke ~ eval(as.name(v)), b), expected)
  expect_same_result(pelate(bwt ~ do.call(cbind, mget(v)), smoke ~ lwt, b), expected)
  expect_same_result(pelate(bwt ~ sapply(seq_along(age), function(i) lwt[i]), smoke ~ lwt, b), expected)
  s <- quote(race == 1)
  expect_same_result(birth_fit(b, subset = eval(s)), birth_fit(b[b$race == 1, ]))
  expect_same_result(birth_fit(b, subset = !!ftv), birth_fit(b[b$ftv > 0, ]))
  v <- "w"
  expect_same_result(birth_fit(b, weights = get(v)), birth_fit(b, weights = b$w))
  expect_same_result(birth_fit(b, cluster = ~ get(v)), birth_fit(b, cluster = b$w))
})

test_that("the variables of a wrapper are not taken for the user's", {
  b <- births()
  fit <- pelate(bwt ~ age + lwt, smoke ~ age + lwt, b)
  i <- 3
  expected <- birth_fit(b[b$race == 3, ])
  for (each in quietly(lapply(list(fit, fit), update, subset = race == i))) expect_same_result(each, expected)
  for (each in quietly(lapply(list(b, b), birth_fit, subset = race == i))) expect_same_result(each, expected)
  expect_same_result(update(fit, sub = race == i), expected)
  compared <- quietly(lapply(list(b), pel_compare, outcome = bwt ~ age + lwt, treatment = "smoke ~ age + lwt",
    subset = race == i, method = "mcp", inference = "jackknife"
  ))
  expect_equal(compared[[1]]$estimate, quietly(expected)$estimate)
})

test_that("columns are not copied on the way, and a fit keeps only those that it read", {
  skip_if_not(capabilities("profmem"), "R cannot trace copies here")
  d <- toy_data()
  found <- evaluate_variable(quote(identity(x1)), data_columns(d), environment())
  expect_identical(tracemem(found$value), tracemem(d$x1))
  untracemem(d$x1)
  v <- "x2"
  expect_named(pelate(y ~ get(v), treat ~ x1, d)$inputs$data, c("x2", "y", "x1", "treat"), ignore.order = TRUE)
})

test_that("what is reached through get() is checked like any column", {
  d <- toy_data()
  v <- "y"
  expect_refusal(pelate(y ~ x1, treat ~ log(get(v)), d), "formula", "has the outcome")
  expect_same_result(pelate(get(v) ~ ., treat ~ ., d[c("y", "treat", "x1")]), pelate(y ~ x1, treat ~ x1, d))
  v <- "x1"
  d$x1[1:3] <- NA
  expect_same_result(pelate(y ~ poly(get(v), 2), treat ~ x2, d), pelate(y ~ poly(x1, 2), treat ~ x2, d[-(1:3), ]))
  names(d)[names(d) == "y"] <- "scale"
  expect_same_result(pelate(scale ~ scale(x2), treat ~ scale(x2), d), pelate(scale ~ x2, treat ~ x2, d))
})

test_that("a formula may be text", {
  k <- 2
  d <- toy_data()
  expected <- pelate(y ~ poly(x1, 2), treat ~ x1, d, calibrate = ~x2, cluster = ~site)
  fit <- pelate("y ~ poly(x1, k)", quote(treat ~ x1), d, calibrate = "~ x2", cluster = "~ site")
  expect_same_result(fit, expected)
  expect_same_result(update(fit, ". ~ . + x2"), update(expected, . ~ . + x2))
  expect_same_result(pelate(c("y ~ x1", "y ~ x2"), treat ~ x1, d), pelate(list(y ~ x1, y ~ x2), treat ~ x1, d))
  expect_refusal(pelate("stop('run')", treat ~ x1, d), "argument", "must be a formula")
})

test_that("what update() is given is evaluated now, and the rest keeps its values", {
  b <- births()
  k <- 1
  fit <- pelate(bwt ~ poly(age, k), smoke ~ poly(lwt, k), b)
  for (k in 2:3) {
    expected <- eval(bquote(pelate(bwt ~ poly(age, .(k)), smoke ~ lwt, b)))
    expect_same_result(update(fit, . ~ poly(age, k), data = b), expected)
    expect_same_result(update(quietly(update(fit, . ~ poly(age, k))), level = 0.95), expected)
    expect_same_result(update(fit, . ~ . + I(lwt^k)), eval(bquote(pelate(bwt ~ age + I(lwt^.(k)), smoke ~ lwt, b))))
  }
  expect_same_result(expect_notice(update(fit), "changed", "`k`.*write its term again"), fit)
  powers <- pelate(lapply(1:2, function(k) bwt ~ I(age^k)), smoke ~ age, b)
  expect_same_result(update(powers), powers)
})

test_that("with new data, arguments follow them and keep their constants", {
  b <- births()
  limit <- 30
  fit <- quietly(update(birth_fit(b, subset = age < limit, weights = ptl + 1), level = 0.95))
  limit <- 20
  part <- b[-(1:20), ]
  expect_same_result(update(fit, data = part), birth_fit(part, subset = age < 30, weights = ptl + 1))
  outside <- b$ptl + 1
  expect_notice(update(birth_fit(b, weights = outside), data = b[order(b$age), ]), "supplied", "order.*`weights`")
})

test_that("a dot says what it left out or kept, unless that is obvious", {
  l <- lalonde_data()
  change <- function(...) pelate(..., data = l, estimand = "ATT")
  fit <- expect_notice(change(I(re78 - re75) ~ ., treat ~ .), "dot", "leaves out `re78` and `re75`.*\\. \\+ re75")
  expect_equal(round(fit$estimate, 1), 1106.2)
  settled <- quietly(change(I(re78 - re75) ~ . + re75, treat ~ . + re75))
  expect_equal(round(settled$estimate, 1), 1212.1)
  expect_false("dot" %in% settled$diagnostics$notices$code)

  d <- toy_data()[c("y", "treat", "x1", "w", "site")]
  expected <- pelate(y ~ x1, treat ~ x1, d, weights = w, cluster = ~site)
  dotted <- function(...) pelate(y ~ ., treat ~ ., d, ...)
  expect_notice(dotted(weights = w / mean(w)), "dot", "includes `w`.*`weights`.*\\. - w")
  expect_notice(dotted(cluster = ~ I(site %% 20)), "dot", "leaves out `site`.*`cluster`")
  v <- "w"
  copy <- d$w
  expect_same_result(expect_silent(dotted(weights = get(v), cluster = factor(site))), expected)
  expect_same_result(expect_silent(dotted(weights = copy, cluster = d[, "site"])), expected)
  removed <- expect_silent(pelate(y ~ . - w, treat ~ . - w, d, weights = w / mean(w), cluster = site))
  expect_same_result(removed, expected)
})

test_that("a lag of the outcome or the treatment is a covariate like any other", {
  d <- toy_data()
  previous <- function(x) c(NA, utils::head(x, -1))
  d <- transform(d, before = previous(y), had = previous(treat), own = ave(y, site, FUN = previous))
  expect_same_result(
    pelate(y ~ previous(y), treat ~ previous(y) + previous(treat), d), pelate(y ~ before, treat ~ before + had, d)
  )
  expect_same_result(pelate(y ~ ave(y, site, FUN = previous), treat ~ x1, d), pelate(y ~ own, treat ~ x1, d))
  expect_same_result(pelate(y ~ scale(previous(y)), treat ~ x1, d), pelate(y ~ before, treat ~ x1, d))
  expect_same_result(
    pelate(y ~ splines::ns(previous(y), 2), treat ~ x1, d), pelate(y ~ splines::ns(before, 2), treat ~ x1, d)
  )
  for (leak in list(~ stats::lag(y), ~ ave(y, site), ~ I(y > 6), ~ cumsum(y), ~ I(y - previous(y)))) {
    expect_refusal(pelate(y ~ x1, update(leak, treat ~ .), d), "formula", "has the outcome")
  }
})
