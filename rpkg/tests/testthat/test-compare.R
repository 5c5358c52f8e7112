test_that("each row is the fit of its method and inference", {
  d <- design_sample()
  got <- pel_compare(y ~ x1 + x3, treat ~ x1 + x3, d, level = 0.9)
  expect_equal(nrow(unique(got[c("method", "inference")])), 12L)
  for (i in seq_len(nrow(got))) {
    fit <- pelate(y ~ x1 + x3, treat ~ x1 + x3, d, method = got$method[i], inference = got$inference[i], level = 0.9)
    want <- c(coef(fit), sqrt(vcov(fit)), fit$interval, pel_test(fit)$p.value)
    expect_equal(unlist(got[i, c("estimate", "std_error", "lower", "upper", "p_value")]), want, ignore_attr = TRUE)
  }
})

test_that("plugin goes with mcp only, and bootstrap arguments raise no message in other rows", {
  expect_silent(got <- pel_compare(
    y ~ x1, treat ~ x1, design_sample(),
    method = c("pel", "mcp"), inference = c("plugin", "bootstrap"), B = 99, seed = 1
  ))
  expect_equal(paste(got$method, got$inference), c("pel bootstrap", "mcp plugin", "mcp bootstrap"))
  expect_error(
    pel_compare(y ~ x1, treat ~ x1, design_sample(), method = "pel", inference = "plugin"),
    class = "pelate_error_unsupported"
  )
})

test_that("data are evaluated once, and weights and subsets are found as in pelate()", {
  d <- design_sample()
  d$w <- 1 + (d$x1 > 0)
  calls <- 0
  counted <- function() {
    calls <<- calls + 1
    d
  }
  i <- 3
  got <- pel_compare(y ~ x1, treat ~ x1, counted(), weights = w, subset = x3 < i, method = "mcp")
  expect_equal(calls, 1)
  expect_equal(got$estimate, rep(pelate(y ~ x1, treat ~ x1, d, weights = w, subset = x3 < 3)$estimate, 2))
  expect_equal(with(d, pel_compare(y ~ x1, treat ~ x1)), pel_compare(y ~ x1, treat ~ x1, d))
})

test_that("a method without a result keeps its row, and shared warnings come once", {
  d <- design_sample()
  expect_warning(
    got <- pel_compare(y ~ x1, treat ~ x1, d, calibrate = ~x2, method = c("ipw2", "mcp"), inference = "sandwich"),
    "No result for ipw2 with sandwich", class = "pelate_warning_failed_fits"
  )
  expect_equal(got$status, c("unsupported", "ok"))
  expect_equal(is.na(got$estimate), c(TRUE, FALSE))
  d$x1[1] <- NA
  expect_length(capture_warnings(pel_compare(y ~ x1, treat ~ x1, d)), 1L)
})

test_that("mistakes that concern every fit are errors", {
  d <- design_sample()
  expect_error(pel_compare(y ~ x1, treat ~ x1, d, method = "mpc"), "`method`.*mpc", class = "pelate_error_argument")
  expect_error(pel_compare(y ~ x1, treat ~ x1, d, method = NULL), "`method`", class = "pelate_error_argument")
  expect_error(pel_compare(y ~ x1, data = d), "two formulas", class = "pelate_error_argument")
  expect_error(pel_compare(y ~ x1, treat ~ x1, d, level = 95), "`level`", class = "pelate_error_argument")
  expect_error(pel_compare(y ~ x1, treat ~ x1, d[d$treat == 1, ]), class = "pelate_error_arms")
})

test_that("the forest plot draws ratios as ratios, also for some of the rows", {
  skip_if_not_installed("ggplot2")
  table <- pel_compare(event ~ x1, treat ~ x1, design_sample(), family = binomial, effect = "ratio")
  for (rows in list(table, subset(table, inference == "sandwich"))) {
    expect_draws(plot(rows))
    expect_equal(sort(10^drawn_layer(plot(rows), "GeomPointrange")$xmax), sort(exp(rows$upper)))
  }
  expect_match(plot(table)$labels$title, "treat on event")
  expect_error(plot(table[1:3]), "lacks `estimate`", class = "pelate_error_argument")
})
