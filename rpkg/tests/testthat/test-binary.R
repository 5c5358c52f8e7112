toy <- toy_data()
recoded <- function(values, ...) pelate(y ~ x1, treat ~ x1, replace(toy, "treat", list(values)), ...)

test_that("every usual coding of the treatment gives the same result, silently", {
  treat <- toy_data()$treat
  words <- function(no, yes) ifelse(treat == 1, yes, no)
  codings <- list(
    treat == 1, as.double(treat), as.character(treat), factor(treat), factor(treat, 0:2), factor(treat, 1:0),
    words("no", "yes"), words("control", "Treated"), words("FALSE", "true"), words("Untreated", "Treated"),
    words(c("NO", " no", "N"), c("Yes", "yes ", "yes\u00a0")), factor(words("no", "yes"), c("yes", "no")),
    words("unexposed", "exposed"), words("C", "T"), matrix(treat)
  )
  for (coding in codings) expect_same_result(expect_silent(recoded(coding)), recoded(treat))
})

test_that("a doubtful coding takes the second level, with a message, and `treated` overrides", {
  treat <- toy_data()$treat
  clean <- recoded(treat)
  arms <- c("A", "B")[treat + 1]
  expect_same_result(expect_notice(recoded(arms), "treated", "\"B\" as the treated level of `treat`"), clean)
  expect_same_result(expect_notice(recoded(treat + 1), "treated", "\"2\" as the treated"), clean)
  for (other in c("placebo", "No aspirin")) {
    drug <- c(other, "aspirin")[treat + 1]
    expect_same_result(expect_notice(recoded(drug), "treated", "\"aspirin\" as the treated"), clean)
  }
  expect_equal(coef(expect_silent(recoded(arms, treated = "A"))), -coef(clean))
  expect_equal(coef(recoded(treat, treated = 0)), -coef(clean))
  expect_equal(coef(recoded(c("No", "Yes ")[treat + 1], treated = "no")), -coef(clean))
  expect_same_result(recoded(treat, treated = TRUE), clean)
  expect_output(print(recoded(arms, treated = "A")), "Treated: +treat = A")
  expect_refusal(recoded(arms, treated = "C"), "argument", "`treated`.*\"A\" or \"B\", not \"C\"")
})

test_that("haven's labels decide which level is treated", {
  skip_if_not_installed("haven")
  treat <- toy_data()$treat
  survey <- haven::labelled(2 - treat, c(Yes = 1, No = 2, Refused = 9))
  expect_same_result(expect_silent(recoded(survey)), recoded(treat))
  expect_identical(recoded(survey)$labels$treated, "Yes")
  expect_same_result(recoded(survey, treated = 2), recoded(survey, treated = "No"))
  expect_same_result(recoded(haven::labelled(treat, c(old = 0, new = 1))), recoded(treat))
})

test_that("a treatment without two values is refused with the counts", {
  expect_refusal(recoded(1), "arms", "has 1: \"1\" \\(300 rows\\)")
  expect_refusal(recoded(c("Yes", "yes")), "arms", "has 1")
  expect_refusal(recoded(0:2), "arms", "has 3: \"0\" \\(100 rows\\), \"1\" \\(100 rows\\) and \"2\"")
  expect_refusal(recoded(toy_data()$x2), "arms", "has 300: .*295 more")
})

test_that("a binary outcome may be logical, a factor or words", {
  d <- toy_data()
  fit <- function(values, family = binomial) pelate(y ~ x1, treat ~ x1, transform(d, y = values), family = family)
  words <- c("no", "Yes ")[d$event + 1]
  for (coding in list(d$event == 1, factor(d$event), words, factor(words, c("Yes ", "no", "unused")))) {
    expect_same_result(expect_silent(fit(coding)), fit(d$event))
  }
  status <- expect_notice(fit(factor(d$event, 0:1, c("well", "ill"))), "event", "\"ill\" as the event")
  expect_same_result(status, fit(d$event))
  expect_output(print(status), "Event: +y = ill")
  expect_refusal(fit(words, gaussian), "outcome", "`y` has 2 categories.*family = binomial")
  expect_notice(fit(d$group), "levels", "`y` has 3 categories")
})

test_that("an outcome that is constant or outside its family's range is named", {
  d <- transform(toy_data(), flat = 3, word = "no", negative = count - 1)
  expect_refusal(pelate(flat ~ x1, treat ~ x1, d), "outcome", "flat")
  expect_refusal(pelate(word ~ x1, treat ~ x1, d, family = binomial), "outcome", "`word` is constant")
  expect_refusal(pelate(count ~ x1, treat ~ x1, d, family = binomial), "outcome", "count")
  expect_refusal(pelate(negative ~ x1, treat ~ x1, d, family = poisson), "outcome", "negative")
  expect_refusal(pelate(cbind(event, 1 - event) ~ x1, treat ~ x1, d, family = binomial), "formula", "2 columns")
})

test_that("different words are different values", {
  three <- rep_len(c("Y", "N", "F"), 300)
  labels_of <- function(values) read_categories(factor(values), new_variable(values, quote(x)))$labels
  expect_length(labels_of(three), 3)
  expect_length(labels_of(c("yes", "true", "no", "No", "N")), 3)
  d <- transform(toy_data(), status = three)
  expect_notice(pelate(status ~ x1, treat ~ x1, d, family = binomial), "levels", "3 categories")
})

test_that("a value called control is never the treated or the event unasked", {
  skip_if_not_installed("haven")
  d <- toy_data()
  for (labels in list(c(Smoker = 0, Control = 1), c(Drug = 0, `Placebo arm` = 1), c(Smoker = 0, `Non-smoker` = 1))) {
    coded <- haven::labelled(1 - d$treat, labels)
    fit <- expect_notice(recoded(coded), "treated", paste0(names(labels)[1], "\" as the treated"))
    expect_same_result(fit, recoded(d$treat))
  }
  risk <- function(values, family = binomial) pelate(y ~ x1, treat ~ x1, transform(d, y = values), family = family)
  coded <- haven::labelled(1 - d$event, c(Case = 0, Control = 1))
  for (coding in list(coded, c("control", "case")[d$event + 1], c("controls", "cancer")[d$event + 1])) {
    expect_same_result(risk(coding), risk(d$event))
  }
  expect_notice(risk(coded, gaussian), "labelled", "\"Control\" is the higher")
})
