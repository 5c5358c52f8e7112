test_that("tibbles, data.tables, lists and matrices work, and are left as they were", {
  for (package in c("tibble", "dplyr", "data.table")) skip_if_not_installed(package)
  d <- lalonde_data()
  table <- data.table::as.data.table(d)
  for (data in list(tibble::as_tibble(d), dplyr::group_by(d, race), table, as.list(d), list2env(d))) {
    expect_same_result(lalonde_fit(data), lalonde_fit(d))
  }
  expect_equal(table, data.table::as.data.table(d))
  fit <- quietly(lalonde_fit(table))
  data.table::setorder(table, re78)
  expect_identical(fit$y, d$re78)
  numbers <- toy_data()[c("y", "treat", "x1")]
  expect_same_result(pelate(y ~ ., treat ~ ., as.matrix(numbers)), pelate(y ~ x1, treat ~ x1, numbers))
})

test_that("dates, durations and matrix columns are numbers", {
  d <- lalonde_data()
  days <- as.Date("2000-01-01") + d$age
  weeks <- as.difftime(d$age, units = "weeks")
  for (age in list(days, as.POSIXct(days), as.POSIXlt(days), weeks, scale(d$age), I(d$age))) {
    other <- d
    other$age <- age
    expect_same_result(lalonde_fit(other), lalonde_fit(d))
  }
  d$both <- scale(d[c("age", "educ")])
  expect_same_result(pelate(re78 ~ both + race, treat ~ both + race, d), lalonde_fit())
})

test_that("integer64 columns are numbers, inside terms too, and long identifiers stay distinct", {
  skip_if_not_installed("bit64")
  d <- toy_data()
  long <- d
  for (name in c("count", "w", "treat")) long[[name]] <- bit64::as.integer64(d[[name]])
  long$site <- bit64::as.integer64(2)^60 + d$site
  fit <- function(data) pelate(y ~ count, treat ~ I(count * 0.3) + x1, data, weights = w * 0.3, cluster = ~site)
  expect_same_result(fit(long), fit(d))
})

test_that("haven's columns are numbers, and SPSS's missing codes are missing", {
  skip_if_not_installed("haven")
  d <- toy_data()
  coded <- d
  coded$x1 <- haven::labelled_spss(replace(d$x1, 1:5, 99), c(refused = 99), na_values = 99)
  coded$y <- haven::labelled(d$y, c(none = 0))
  fit <- function(data) pelate(y ~ poly(x1, 2), treat ~ x1 + I(x1^2), data)
  expect_same_result(expect_notice(fit(coded), "missing", "`x1` \\(5\\)"), fit(d[-(1:5), ]))
  coded <- transform(d, group = haven::labelled(as.integer(group), c(a = 1L, b = 2L, c = 3L)))
  expect_notice(pelate(y ~ group, treat ~ x1, coded), "labelled", "`group`.*used as a number")
  declared <- pelate(y ~ factor(group), treat ~ haven::as_factor(group), coded)
  expect_same_result(declared, pelate(y ~ group, treat ~ group, d))
})

test_that("names are only text", {
  skip_if_not(l10n_info()[["UTF-8"]], "needs a UTF-8 locale")
  d <- lalonde_data()[c("re78", "treat", "age", "educ", "race")]
  names(d)[3:5] <- c("\u00e2ge (ans)", "\u6559\u80b2 %d \U0001f393", "stop(\"run\") + `x`")
  d$twin <- d[[4]]
  d <- d[c(1:3, 6, 4:5)]
  fit <- expect_notice(pelate(re78 ~ ., treat ~ ., d), "dropped_column", "\u6559\u80b2 %d \U0001f393")
  expect_same_result(fit, lalonde_fit())
  expect_named(fit$covs, names(d)[-(1:2)])
  names(d)[3] <- "\xe2ge"
  expect_same_result(pelate(re78 ~ ., treat ~ ., d), fit)
  expect_output(print(summary(fit)), "\u00e2ge \\(ans\\)")
})

test_that("units, offsets, order and contrasts change nothing", {
  d <- lalonde_data()
  clean <- quietly(lalonde_fit(d))
  expect_equal(result_of(quietly(lalonde_with(re78 = re78 * 1e9))), result_of(clean) * 1e9, tolerance = 1e-6)
  expect_same_result(lalonde_with(age = age + 1e9, educ = educ * 1e-9), clean)
  expect_same_result(lalonde_fit(d[rev(seq_len(nrow(d))), ]), clean)
  expect_same_result(pelate(re78 ~ race + educ + age, treat ~ educ + race + age, d), clean)
  expect_same_result(lalonde_with(race = ordered(race, rev(levels(race)))), clean)
  expect_same_result(lalonde_with(race = C(race, stats::contr.sum)), clean)
  expect_same_result(lalonde_with(unused = NA), clean)
})

test_that("redundant columns are dropped with a message that names them", {
  d <- transform(lalonde_data(), twin = age, total = age + 2 * educ, flat = 7, word = "x")
  d$lone <- factor("a", c("a", "b"))
  for (name in c("twin", "total", "flat", "lone", "word")) {
    columns <- c("re78", "treat", "age", "educ", "race", name)
    fit <- expect_notice(pelate(re78 ~ ., treat ~ ., d[columns]), "dropped_column", name)
    expect_same_result(fit, lalonde_fit())
    expect_identical(fit$diagnostics$dropped_columns, name)
  }
})

test_that("text is tidied: space is ignored, blanks are missing, and doubtful levels draw a warning", {
  d <- lalonde_data()
  race <- as.character(d$race)
  padded <- paste0(c("", " ", "\u00a0"), race, c("", "\t"))
  expect_same_result(lalonde_with(race = padded), lalonde_fit(d))
  expect_same_result(lalonde_with(race = factor(padded)), lalonde_fit(d))
  expect_notice(lalonde_fit(transform(d, kind = padded), subset = kind != "white"), "levels", "does not match values")
  with_race <- function(values) lalonde_fit(replace(d, "race", list(values)))
  blanks <- expect_notice(with_race(replace(race, 1:2, c("", " "))), "missing", "`race` \\(2\\)")
  expect_same_result(blanks, lalonde_fit(d[-(1:2), ]))
  expect_notice(with_race(replace(race, seq(1, 614, 9), "Black")), "levels", "differ only in letter case")
  expect_notice(with_race(replace(race, seq(1, 614, 9), "n/a")), "levels", "\"n/a\" may stand for a missing value")
  misread <- replace(race, race == "hispan", "hisp\xe1n")
  for (values in list(misread, factor(misread, unique(misread)))) expect_same_result(with_race(values), lalonde_fit(d))
})

test_that("numbers read as text are refused, with the column and a value", {
  d <- lalonde_data()
  with_age <- function(values) lalonde_fit(replace(d, "age", list(values)))
  spellings <- list(
    "\"16,5\"" = paste0(d$age, ",5"), "\"\\$16,200\"" = paste0("$", d$age, ",200"),
    "\"n/a\"" = replace(d$age, 3, "n/a"),
    "\"16%\"" = paste0(d$age, "%"), "\"16 000\"" = paste(d$age, "000"), "\"<17\"" = replace(d$age, d$age < 17, "<17"),
    "\"\\.\"" = replace(d$married, 3, "."), "\"16 years\"" = paste(d$age, "years")
  )
  for (shown in names(spellings)) {
    expect_refusal(with_age(spellings[[shown]]), "text", paste0("`age`.*", shown))
    expect_refusal(with_age(factor(spellings[[shown]])), "text", paste0("`age`.*", shown))
  }
  expect_refusal(with_age(as.character(d$age)), "text", "`age`.*as.numeric")
  expect_refusal(lalonde_with(re78 = sub(".", ",", re78, fixed = TRUE)), "text", "`re78`.*\"[0-9]+,[0-9]+\"")
  text <- transform(d, age = as.character(age))
  expect_refusal(pelate(re78 ~ I(age > 30), treat ~ 1, text), "text", "`age`")
  expect_refusal(pelate(re78 ~ log(age), treat ~ 1, text), "text", "`age`")
})

test_that("categories that look a little like numbers are kept", {
  d <- toy_data()
  for (labels in list(c("0", "1", "2+"), c("<5", "5-10", ">10"), c("1st", "2nd", "3rd"))) {
    expect_same_result(toy_fit(data = transform(d, group = labels[group])), toy_fit())
  }
  expect_same_result(toy_fit(data = transform(d, group = factor(as.integer(group)))), toy_fit())
  coded <- transform(d, group = as.character(as.integer(group)))
  expect_same_result(pelate(y ~ factor(group), treat ~ x1, coded), pelate(y ~ group, treat ~ x1, d))
})

test_that("an identifier is not a covariate", {
  d <- lalonde_data()
  expect_refusal(lalonde_with(race = rownames(d)), "identifier", "`race` has 614 different values.*\"NSW1\"")
  expect_refusal(lalonde_with(race = factor(seq_along(age))), "identifier", "`race` has 614")
  expect_refusal(lalonde_with(race = format(as.Date("2020-01-01") + seq_along(age) %% 200)), "identifier", "2020-01-01")
  d$patient_id <- 1000 + 614:1
  expect_refusal(pelate(re78 ~ ., treat ~ ., d), "identifier", "`patient_id`.*1614")
})

test_that("columns of no usable kind are named", {
  d <- toy_data()
  d$nested <- as.list(d$x1)
  expect_refusal(pelate(y ~ nested, treat ~ x1, d), "data", "`nested`.*type list")
  short <- 1:3
  expect_refusal(pelate(y ~ short, treat ~ x1, d), "data", "`short` has 3 values but the data have 300 rows")
  expect_refusal(pelate(y ~ x1, treat ~ x1, cbind(d, x1 = 1)), "data", "more than one column named `x1`")
  expect_refusal(pelate(y ~ grup, treat ~ x1, d), "data", "`grup` is not a column.*Did you mean `group`")
  expect_refusal(pelate(y ~ log(grup), treat ~ x1, d), "data", "`grup` is not a column")
})

test_that("untidy files give the same result through read.csv, readr and haven", {
  for (package in c("readr", "haven")) skip_if_not_installed(package)
  d <- lalonde_data()
  lines <- paste(d$re78, c("No", " yes")[d$treat + 1], d$age, d$educ, paste0(d$race, " "), "", sep = ",")
  file <- withr::local_tempfile()
  writeLines(c("re78,treat,age,educ,race,", lines[1:9], ",,,,,", lines[-(1:9)], ",,,,,"), file)
  readings <- list(
    utils::read.csv(file), utils::read.csv(file, stringsAsFactors = TRUE),
    suppressMessages(readr::read_csv(file, show_col_types = FALSE, lazy = FALSE))
  )
  for (data in readings) expect_same_result(expect_notice(lalonde_fit(data), "missing", "2 of 616"), lalonde_fit(d))
  haven::write_dta(d, file)
  stata <- haven::read_dta(file)
  expect_same_result(pelate(re78 ~ age + educ + factor(race), treat ~ age + educ + factor(race), stata), lalonde_fit(d))
  utils::write.csv2(d, file, row.names = FALSE)
  expect_refusal(lalonde_fit(utils::read.table(file, header = TRUE, sep = "\t", quote = "")), "data", "separator")
})

test_that("ordered percentages and interactions are categories", {
  d <- toy_data(600)
  shares <- c("50%", "75%", "100%")
  for (coded in list(ordered(shares[d$group], shares), factor(shares[d$group]))) {
    expect_same_result(toy_fit(data = transform(d, group = coded)), toy_fit(data = d))
  }
  for (cells in with(d, list(interaction(+(x1 > 0), +(x2 > 0.5), w), interaction(w, site %% 8)))) {
    d$cells <- cells
    expect_same_result(pelate(y ~ cells, treat ~ x1, d), pelate(y ~ factor(as.integer(cells)), treat ~ x1, d))
  }
})

test_that("a mark that may separate thousands gets advice that gives the right number", {
  d <- transform(toy_data(), pay = sprintf("%.3f", 20 + 30 * x2))
  advice <- tryCatch(pelate(y ~ pay, treat ~ x1, d), pelate_error_text = conditionMessage)
  expect_match(advice, "thousands or decimals")
  expect_false(grepl("as.numeric", advice, fixed = TRUE))
})

test_that("an accent in either Unicode form is one level", {
  skip_if_not(l10n_info()[["UTF-8"]], "needs a UTF-8 locale")
  d <- toy_data()
  forms <- rep_len(c("caf\u00e9", "cafe\u0301"), 300)
  expect_same_result(toy_fit(data = transform(d, group = ifelse(group == "a", forms, as.character(group)))), toy_fit())
  d$treat <- ifelse(d$treat == 1, forms, "the")
  expect_same_result(toy_fit(data = d, treated = forms[2]), toy_fit())
})
