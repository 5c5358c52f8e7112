test_that("well-behaved data draw no notice", {
  fit <- expect_silent(pelate(y ~ x1 + x2 + group, treat ~ x1 + x2 + group, toy_data()))
  expect_identical(nrow(fit$diagnostics$notices), 0L)
})

test_that("poor overlap names rows and remedies, and is kept when warnings are suppressed", {
  d <- lalonde_data()
  d$educ[600] <- NA
  fit <- suppressWarnings(pelate(re78 ~ ., treat ~ ., d))
  notices <- fit$diagnostics$notices
  expect_identical(notices$code[1], "missing")
  text <- paste(notices$message[notices$code %in% c("overlap", "influence")], collapse = " ")
  for (part in c("ffective", "NSW[0-9]+", "trim", "ATO")) expect_match(text, part)
  expect_output(print(fit), "Warnings: +missing")
  expect_output(print(summary(fit)), "Warning: +Dropped 1 of 614 rows")
})

test_that("the diagnostics are those of the weights, scores and influence values", {
  d <- toy_data()
  d$y[1:20] <- NA
  fit <- toy_fit(data = d, inference = "sandwich")
  diagnostics <- fit$diagnostics
  treated <- fit$treat == 1
  expect_equal(diagnostics$effective_sizes[["treated"]], 1 / sum(fit$weights[treated]^2))
  expect_equal(unname(diagnostics$score_range["control", ]), range(fit$distance[!treated]))
  expect_identical(diagnostics$largest_weights$row[1], fit$rows[treated][which.max(fit$weights[treated])])
  expect_identical(diagnostics$influential$row[1], fit$rows[which.max(abs(fit$influence))])
  expect_equal(diagnostics$influential$share[1], max(fit$influence^2) / sum(fit$influence^2))
  expect_lt(diagnostics$constraint_error, 1e-8)
})

test_that("a level or a collinearity in one arm only is named with its arm", {
  d <- toy_data()
  for (level in c("aa", "zz")) {
    d$kind <- replace(rep(c("m", "n"), 150), which(d$treat == 0)[1:6], level)
    expect_notice(pelate(y ~ x1 + kind, treat ~ x1, d), "one_arm_column", paste0("kind", level, ".*(treated|control)"))
  }
  d$echo <- ifelse(d$treat == 1, 2 * d$x1, d$x2)
  expect_notice(pelate(y ~ x1 + echo, treat ~ x1, d), "one_arm_column", "echo.*treated|treated.*echo")
})

test_that("a rare level lost in resamples does not stop the run, and failures are counted", {
  d <- toy_data()
  d$rare <- seq_len(300) %in% c(which(d$treat == 1)[1:2], which(d$treat == 0)[1:2])
  kept <- quietly(pelate(y ~ x1 + rare, treat ~ x1 + rare, d, inference = "bootstrap", B = 199, seed = 1))
  expect_identical(nrow(pel_replicates(kept)), 199L)
  fit <- expect_notice(
    pelate(y ~ x1, treat ~ x1, d, calibrate = ~rare, inference = "bootstrap", B = 199, seed = 1),
    "failed_replicates", "of 199"
  )
  expect_equal(sum(fit$diagnostics$failures), sum(pel_replicates(fit)$status != "ok"))
  expect_output(print(summary(fit)), "Refits: +[1-9][0-9]* of 199 failed")
})

test_that("separation, impossible calibration and too many columns name their cause", {
  d <- transform(toy_data(), leak = treat + x2 / 2)
  expect_refusal(pelate(y ~ x1, treat ~ x1 + leak, d), "separation", "propensity.*leak|leak.*propensity")
  expect_refusal(pelate(y ~ x1, treat ~ x1, d, calibrate = ~leak), "calibration", "(treated|control) arm.*leak")
  few <- d[c(which(d$treat == 1)[1:3], which(d$treat == 0)), ]
  expect_refusal(pelate(y ~ poly(x1, 5), treat ~ 1, few), "arms", "3")
})

test_that("warnings fire on real data with poor overlap, and not on the others", {
  shared <- Sys.getenv("PELATE_SHARED")
  skip_if_not(dir.exists(shared), "PELATE_SHARED does not name the folder of reference data")
  cases <- read.csv(file.path(shared, "reference", "cases.csv"), row.names = 1)
  warns <- vapply(c("lalonde614", "pension401k", "nhefs", "lalonde445"), function(name) {
    data <- read.csv(file.path(shared, "data", cases[name, "file"]))
    fit <- quietly(pelate(as.formula(cases[name, "outcome"]), as.formula(cases[name, "treatment"]), data))
    "warning" %in% fit$diagnostics$notices$severity
  }, TRUE)
  expect_identical(unname(warns), c(TRUE, TRUE, FALSE, FALSE))
})

test_that("a level that one arm lacks draws a warning only where the target population has it", {
  d <- toy_data()
  d$rare <- seq_len(300) %in% which(d$treat == 0)[1:8]
  warns <- function(estimand) {
    fit <- quietly(pelate(y ~ x1 + rare, treat ~ x1 + rare, d, estimand = estimand, inference = "sandwich"))
    "one_arm_column" %in% fit$diagnostics$notices$code
  }
  expect_identical(sapply(c("ATE", "ATT", "ATC", "ATO"), warns), c(ATE = TRUE, ATT = FALSE, ATC = TRUE, ATO = FALSE))
})

test_that("the large-sample jackknife follows the curvature of a ratio", {
  d <- data.frame(treat = rep(1:0, 20000), y = 0)
  d$y[c(1, 3, seq(2, 60, 2))] <- 1
  fit <- quietly(pelate(y ~ 1, treat ~ 1, d, family = binomial, effect = "ratio"))
  # There are four kinds of row, so the exact jackknife has a closed form.
  counts <- c(2, 19998, 30, 19970)
  deleted <- log(c(1 / 19999, 2 / 19999, 2 / 20000, 2 / 20000) / c(30 / 20000, 30 / 20000, 29 / 19999, 30 / 19999))
  exact <- sqrt(39999 / 40000 * sum(counts * (deleted - weighted.mean(deleted, counts))^2))
  expect_equal(fit$std_error, exact, tolerance = 1e-4)
})

test_that("a calibration that fails because one row has nearly all the base weight names that row", {
  d <- toy_data()
  d$score <- replace(rep(0.45, 300), 17, 0.9999997)
  d[17, c("treat", "x1")] <- list(0, 6)
  cause <- "overlap too little.*one row has (99.9|100.0)% of its base weight.*row 17"
  fit <- function() toy_fit(data = d, propensity = score, estimand = "ATT", control = pel_control(max_iterations = 3))
  expect_refusal(fit(), "convergence", cause)
})

test_that("what is too small to matter is kept for summary(), and raises nothing", {
  d <- toy_data(3000)
  d$rare <- seq_len(3000) %in% which(d$treat == 1)[1:3]
  fit <- expect_silent(pelate(y ~ x1 + rare, treat ~ x1 + rare, d, inference = "sandwich"))
  expect_match(printout(summary(fit)), "`rare`.*0.10% of the target population.*near 0 or 1 in 3 rows, too few")
})

test_that("one cause gives one warning, with advice that applies", {
  text <- testthat::capture_warnings(lalonde_fit(estimand = "ATE", data = lalonde_data(), calibrate = ~re74))
  expect_equal(sum(grepl("ffective sample sizes", text)), 1)
  d <- transform(toy_data(), w = replace(w, 7, 400))
  text <- testthat::capture_warnings(pelate(y ~ 1, treat ~ 1, d, weights = w))
  expect_match(text[1], "The weights are very unequal")
  expect_false(any(grepl("trim|ATO", text)))
  text <- testthat::capture_warnings(suppressMessages(pelate(y ~ x1, treat ~ x1, d, weights = w, trim = c(0.01, 0.99))))
  expect_match(text[1], "Consider estimand")
})
