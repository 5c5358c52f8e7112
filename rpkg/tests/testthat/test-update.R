test_that("update() changes options and formulas", {
  d <- toy_data()
  fit <- pelate(y ~ x1, treat ~ x1, d, inference = "bootstrap", B = 39, seed = 1, weights = w)
  sandwich <- expect_notice(update(fit, inference = "sandwich"), "unused", "`B`")
  expect_same_result(sandwich, pelate(y ~ x1, treat ~ x1, d, inference = "sandwich", weights = w))
  expect_same_result(update(sandwich, inference = "bootstrap"), fit)
  fit <- pelate(y ~ x1, treat ~ x1, d, weights = w, calibrate = ~x2, check = FALSE)
  wider <- update(fit, . ~ . + x2, treatment = ~ . + group, weights = NULL, calibrate = NULL, subset = x2 > 0.1)
  expect_same_result(wider, pelate(y ~ x1 + x2, treat ~ x1 + group, d[d$x2 > 0.1, ]))
  expect_same_result(eval(wider$call), wider)
  part <- d[1:200, ]
  expect_same_result(update(fit, data = part), pelate(y ~ x1, treat ~ x1, part, weights = w, calibrate = ~x2))
  expect_refusal(update(fit, data = d[names(d) != "w"]), "argument", "`weights`")
  expect_identical(update(fit, method = "mr", evaluate = FALSE)$method, "mr")
  expect_refusal(update(fit, methd = "mr"), "argument", "methd")
})

test_that("update() keeps to the fit's data if they have changed, and says so", {
  d <- toy_data()
  fit <- pelate(y ~ x1, treat ~ x1, d)
  d$y <- 2 * d$y
  expect_equal(coef(expect_notice(update(fit), "changed", "`d`")), coef(fit))
  expect_equal(coef(update(fit, data = d)), 2 * coef(fit))
})

test_that("a fit made in a function leaves its environment behind, and can still be updated", {
  makers <- list(
    function(frame) pelate(y ~ square(x1) + I(x2^power), treat ~ x1, frame, weights = own, method = choice),
    function(frame) with(frame, pelate(y ~ square(x1) + I(x2^power), treat ~ x1, weights = own, method = choice)),
    function(frame) do.call(pelate, list(y ~ square(x1) + I(x2^power), treat ~ x1, frame, "aipw2", weights = own))
  )
  expected <- pelate(y ~ I(x1^2) + I(x2^3), treat ~ x1, toy_data(), "aipw2", "sandwich", weights = w)
  for (maker in makers) {
    environment(maker) <- list2env(list(ballast = sqrt(1:1e6), power = 3, own = toy_data()$w, choice = "aipw2"))
    evalq(square <- function(x) x^2, environment(maker))
    fit <- maker(toy_data())
    expect_lt(length(serialize(fit, NULL)), 2e5)
    expect_same_result(update(fit, inference = "sandwich"), expected)
    expect_refusal(update(fit, . ~ . + group), "data", "`group`.*give `data`")
  }
})

test_that("update() sees through a wrapper's dots", {
  rows <- withr::with_seed(1, matrix(sample.int(300, 300 * 19, TRUE), 300))
  fit <- toy_fit(inference = "bootstrap", resamples = rows)
  expect_identical(update(fit, level = 0.9)$replicates, fit$replicates)
  rm(rows)
  expect_refusal(update(fit, level = 0.9), "argument", "`resamples` of this fit are gone")
})
