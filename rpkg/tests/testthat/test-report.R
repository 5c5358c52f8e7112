event_fit <- function(..., data = toy_data(600)) {
  quietly(pelate(event ~ x1 + x2 + group, treat ~ x1 + x2 + group, data, family = binomial, ...))
}

# Each number in the text is the expected one, rounded at its last printed digit.
expect_printed <- function(text, expected) {
  printed <- regmatches(text, gregexpr("-?[0-9]+[.]?[0-9]*", text))[[1L]]
  places <- nchar(sub("^[^.]*[.]?", "", printed))
  expect_equal(as.numeric(printed), round(unname(expected), places))
}

test_that("the effects are those of pel_means() and of refits on each scale", {
  d <- toy_data(600)
  fit <- event_fit(data = d)
  effects <- pel_report(fit)$effects
  means <- pel_means(fit)
  for (arm in 1:2) {
    expect_printed(effects[arm, "Risk, % (95% CI)"], 100 * unlist(means[arm, c("estimate", "lower", "upper")]))
  }
  ratio <- event_fit(effect = "ratio")
  expect_printed(effects[1L, "Difference (95% CI)"], 100 * c(coef(fit), confint(fit)))
  expect_printed(effects[1L, "Ratio (95% CI)"], exp(c(coef(ratio), confint(ratio))))
  expect_identical(pel_report(ratio)$effects[["Difference (95% CI)"]], effects[["Difference (95% CI)"]])
  expect_identical(effects$N, as.character(c(sum(d$treat), sum(1 - d$treat))))
  expect_identical(effects$Events, as.character(c(sum(d$event * d$treat), sum(d$event * (1 - d$treat)))))
})

test_that("a number needed to treat is 1 over the difference, and passes through infinity with it", {
  clear <- event_fit(level = 0.5)
  expect_gt(confint(clear)[1L], 0)
  text <- pel_report(clear)$effects[1L, "NNT (50% CI)"]
  expect_printed(text, 1 / c(coef(clear), rev(confint(clear))))
  expect_match(text, "for one more")

  unclear <- event_fit(data = transform(toy_data(600), event = rev(event)))
  expect_lt(prod(confint(unclear)), 0)
  text <- pel_report(unclear)$effects[1L, "NNT (95% CI)"]
  expect_printed(text, 1 / abs(c(coef(unclear), confint(unclear))))
  expect_match(text, "for one fewer to infinity to .* for one more")
})

test_that("the baseline table has the data's own summaries, and the differences of pel_balance()", {
  d <- toy_data()
  attr(d$x1, "label") <- "Blood pressure"
  fit <- toy_fit(data = d)
  baseline <- pel_report(fit)$baseline
  balance <- pel_balance(fit)
  pressure <- baseline[baseline$Characteristic == "Blood pressure", ]
  treated <- d[d$treat == 1, ]
  expect_printed(pressure$Treated, c(mean(treated$x1), sd(treated$x1)))
  expect_printed(sub(" .*", "", pressure$`Control, weighted`), balance$control_after[1L])
  expect_printed(baseline$Treated[nrow(baseline)], c(sum(treated$group == "c"), 100 * mean(treated$group == "c")))
  expect_printed(paste(baseline$SMD, collapse = " "), balance$smd_before)
  expect_printed(paste(baseline$`SMD, weighted`, collapse = " "), balance$smd_after)
})

test_that("the flow accounts for every row", {
  d <- toy_data()
  d$x1[1:7] <- NA
  fit <- quietly(pelate(y ~ x1, treat ~ x1, d, subset = x2 < 0.9 | is.na(x1), trim = c(0.3, 0.7)))
  flow <- pel_report(fit)$flow
  counts <- stats::setNames(as.numeric(flow$Number), flow$Step)
  expect_equal(counts[["Excluded: missing x1"]], 7)
  expect_equal(counts[["Excluded: outside the subset"]], sum(d$x2[-(1:7)] >= 0.9))
  expect_equal(counts[["Rows analysed"]], nobs(fit))
  expect_equal(sum(counts[startsWith(flow$Step, "Excluded")]) + nobs(fit), nrow(d))
})

test_that("the methods paragraph follows the fit, and lists what it cites", {
  plain <- pel_report(toy_fit())
  expect_match(plain$methods, "whole study population.*logistic regression on x1, x2 and group.*jackknife")
  expect_length(plain$references, 1L)
  other <- pel_report(toy_fit(method = "ipw2", estimand = "ATO", link = "probit", inference = "sandwich"))
  expect_match(other$methods, "overlap population.*probit regression.*Wald.*the propensity model is correct")
  expect_false(grepl("outcome was predicted|jackknife", other$methods))
  expect_identical(substr(other$references, 1L, 2L), c("Li", "Lu"))
})

test_that("labels stay text in HTML, Word and LaTeX", {
  skip_if_not_installed("rmarkdown")
  skip_if_not(rmarkdown::pandoc_available("2.0"))
  label <- "<b>a</b> | *b* $c$ \\input{d} `r e` [f](g) & 5% #h_i"
  d <- toy_data()
  attr(d$x1, "label") <- label
  source <- withr::local_tempfile(fileext = ".md")
  writeLines(knitr::knit_print(pel_report(toy_fit(data = d))), source)
  convert <- function(input, from, to) {
    output <- tempfile()
    rmarkdown::pandoc_convert(input, to, from, output, options = "--columns=1000")
    output
  }
  for (format in c("html", "docx")) {
    read_back <- readLines(convert(convert(source, "markdown", format), format, "plain"))
    expect_length(grep(label, read_back, fixed = TRUE), 2L)
  }
  latex <- paste(readLines(convert(source, "markdown", "latex")), collapse = " ")
  expect_match(latex, r"(\textbar{} *b* \$c\$ \textbackslash input\{d\} `r e` {[}f{]}(g) \& 5\% \#h\_i)", fixed = TRUE)
})

test_that("a table of subgroups has the overall fit, the refits by each variable, and their tests", {
  d <- toy_data(600)
  fit <- event_fit(data = d, effect = "ratio")
  table <- quietly(pel_subgroups(fit, ~ group + I(x1 > 0)))
  by_group <- event_fit(effect = "ratio", by = ~group)
  rows <- table[table$variable == "group", ]
  expect_identical(table$level, c("", "a", "b", "c", "FALSE", "TRUE"))
  expect_equal(table$estimate[1L], unname(coef(fit)))
  expect_equal(cbind(rows$estimate, rows$lower, rows$upper), unname(cbind(coef(by_group), confint(by_group))))
  expect_equal(rows$p_interaction, rep(pel_test(by_group, contrasts = "groups")$p.value, 3L))
  expect_equal(rows$n_treated, as.vector(tapply(d$treat, d$group, sum)))
  expect_output(print(table), sprintf("%.2f (", exp(coef(fit))), fixed = TRUE)
  expect_refusal(pel_subgroups(fit), "argument", "Give `by`")

  skip_if_not_installed("ggplot2")
  expect_equal(plot(table)$data$estimate, exp(table$estimate))
})
