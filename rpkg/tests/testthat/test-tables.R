test_that("tables print rounded, in 80 columns, and stay data frames", {
  withr::local_options(width = 80)
  l <- lalonde_data()
  l$`earnings in the year before the programme` <- l$re75
  fit <- quietly(pelate(re78 ~ . - re75, treat ~ . - re75, l))
  tables <- list(
    pel_balance(fit), pel_means(fit), quietly(pel_compare(re78 ~ age, treat ~ age, l)),
    quietly(pel_compare(I(re78 > 0) ~ age, treat ~ age, l, effect = "odds_ratio", calibrate = ~educ))
  )
  for (table in tables) {
    lines <- capture.output(print(table))
    expect_lte(max(nchar(lines)), 80)
    expect_lte(length(lines), nrow(table) + 3)
    expect_false(any(grepl("[0-9]e[-+][0-9]|[.][0-9]{6}", lines)))
    expect_identical(class(as.data.frame(table)), "data.frame")
    expect_output(print(table[1, 2:4]))
    expect_output(print(table[0, ]), "0 rows")
  }
  expect_match(printout(tables[[2]]), format(round(fit$means$estimate[1])))
})

test_that("a bootstrap p-value at its floor prints as a bound", {
  fit <- toy_fit(inference = "bootstrap", B = 999, seed = 1)
  expect_identical(pel_test(fit)$p.value, 0.001)
  expect_match(printout(pel_test(fit)), "p-value < 0.001")
  expect_match(printout(summary(fit)), "p-value < 0.001")
  table <- pel_compare(y ~ x1, treat ~ x1, toy_data(), method = "mcp", inference = "bootstrap", B = 199, seed = 1)
  expect_match(printout(table), "< 0.005")
  expect_identical(format_p(c(1 / 1001, 2 / 1001, NA), 1 / 1001), c("< 0.001", "0.002", "NA"))
  expect_match(printout(pel_test(fit, fit$estimate + 0.1)), "p-value = 0")
})
