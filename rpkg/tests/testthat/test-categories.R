test_that("a word is one category in every role, however it is spelt", {
  d <- transform(dose_data(), ill = c("well", "ill")[event + 1])
  fit <- function(data) pelate(ill ~ x1 + group, dose ~ x1 + group, data, family = binomial, by = ~sex)
  levels(d$group) <- c("north", "east", "south")
  for (column in c("ill", "dose", "group", "sex")) {
    slipped <- d
    values <- as.character(d[[column]])
    values[1:5] <- toupper(values[1:5])
    slipped[[column]] <- factor(values, unique(c(values[1:5], levels(as.factor(d[[column]])))))
    expect_same_result(expect_notice(fit(slipped), "levels", "taken as one category"), fit(d))
  }
})

test_that("codes that differ in letter case stay apart inside factor(), and genotypes always do", {
  d <- dose_data()
  d$arm <- c("B", "a", "A")[d$dose]
  expected <- dose_fit(data = d)
  fit <- expect_silent(pelate(y ~ x1 + x2, factor(arm, c("B", "a", "A")) ~ x1 + x2, d))
  expect_same_result(fit, expected)
  expect_length(coef(expect_silent(pelate(y ~ x1, factor(arm) ~ x1, d))), 2)
  genes <- transform(toy_data(), group = c("AA", "Aa", "aa")[group])
  expect_same_result(expect_notice(pelate(y ~ group, treat ~ 1, genes), "levels", "kept apart"), {
    pelate(y ~ group, treat ~ 1, toy_data())
  })
  d$drug <- replace(c("placebo", "aspirin")[d$treat + 1], which(d$treat == 1)[1:3], "Aspirin")
  expect_same_result(pelate(y ~ x1, factor(drug) ~ x1, d), pelate(y ~ x1, treat ~ x1, d))
})

test_that("a comparison that misses a spelling draws a warning", {
  d <- transform(toy_data(), state = replace(c("well", "ill")[event + 1], 1:9, "Ill"))
  expect_warning(pelate(state == "ill" ~ x1, treat ~ x1, d), "\"Ill\"", class = "pelate_warning_levels")
})

test_that("a missing value is no value of a labelled outcome", {
  skip_if_not_installed("haven")
  d <- toy_data()
  d$event[seq(1, 300, 6)] <- NA
  fit <- function(y, ...) pelate(y ~ x1, treat ~ x1, replace(d, "y", list(y)), dropout = ~x1, ...)
  expected <- fit(d$event, family = binomial)
  codings <- list(
    haven::labelled(1 - d$event, c(Yes = 0, No = 1)), haven::labelled(2 - d$event, c(Yes = 1, No = 2)),
    haven::labelled_spss(replace(2 - d$event, is.na(d$event), 9), c(Yes = 1, No = 2, Refused = 9), na_values = 9),
    addNA(factor(d$event)), replace(c("no", "yes")[d$event + 1], is.na(d$event), " ")
  )
  for (y in codings) expect_same_result(expect_silent(fit(y, family = binomial)), expected)
  expect_warning(fit(codings[[2]]), "\"No\" is the higher", class = "pelate_warning_labelled")
})

test_that("an event that the words speak against draws a warning", {
  d <- transform(toy_data(), vital = c("Living", "Dead")[event + 1])
  fit <- function() pelate(vital ~ x1, treat ~ x1, d, family = binomial)
  expect_warning(fit(), "\"Living\" as the event.*\"Dead\"", class = "pelate_warning_event")
})

test_that("labels still say which arm is treated inside factor()", {
  skip_if_not_installed("haven")
  d <- transform(toy_data(), coded = haven::labelled(2 - treat, c(Yes = 1, No = 2)))
  expect_same_result(expect_silent(pelate(y ~ x1, factor(coded) ~ x1, d)), pelate(y ~ x1, treat ~ x1, d))
})

test_that("a level for missing values is no arm", {
  d <- toy_data()
  with_arm <- function(values) pelate(y ~ x1, arm ~ x1, transform(d, arm = values))
  expect_refusal(with_arm(addNA(replace(factor(d$treat), 1:60, NA))), "arms", "\"<NA>\" may be.*missing value")
  expect_refusal(with_arm(addNA(factor(ifelse(d$treat == 1, "yes", NA)))), "arms", "\"<NA>\"")
  expect_notice(with_arm(c("n/a", "yes")[d$treat + 1]), "levels", "\"n/a\" may stand for a missing value")
})

test_that("real names of arms are not taken for slips", {
  d <- withr::with_seed(1, data.frame(y = stats::rnorm(647)))
  with_arms <- function(names) pelate(y ~ 1, arm ~ 1, transform(d, arm = rep(names, c(300, 300, 47))))
  real <- list(
    c("placebo", "SSRI", "SNRI"), c("Stage I", "Stage II", "Stage III"), c("Private", "Medicare", "Medicaid"),
    c("none", "typical", "atypical"), c("none", "prednisone", "prednisolone"), c("unsure", "HER2+", "HER2-"),
    c("placebo", "omeprazole", "esomeprazole")
  )
  for (names in real) expect_length(coef(expect_silent(with_arms(names))), 2)
  for (slip in c("plaecbo", "placbo", "plasebo", "pla cebo")) {
    expect_refusal(with_arms(c("aspirin", "placebo", slip)), "arms", "may be a slip")
  }
})

test_that("categories are counted in people", {
  table <- as.data.frame(datasets::HairEyeColor)
  fit <- function(data, ...) pelate(Sex == "Male" ~ Eye, Hair ~ Eye, data, ...)
  expect_same_result(expect_silent(fit(table, frequency = Freq)), fit(table[rep(1:32, table$Freq), ]), 1e-5)
  emptied <- transform(table, Freq = Freq * (Hair != "Red" & Eye != "Green"))
  expect_same_result(fit(emptied, frequency = Freq), fit(table[rep(1:32, emptied$Freq), ]), 1e-5)
  expect_length(coef(quietly(pelate(Sex == "Male" ~ 1, Hair ~ 1, emptied, frequency = Freq, by = ~Eye))), 6)
  towns <- expand.grid(y = 0:1, treat = 0:1, town = paste("town", 1:30), stringsAsFactors = FALSE)
  expect_equal(nobs(expect_silent(pelate(y ~ town, treat ~ town, towns, frequency = rep(20, 120)))), 2400)
})

test_that("terms that ignore the counts say so", {
  d <- toy_data()
  fit <- function(outcome) pelate(outcome, treat ~ x1 + x2, d, frequency = w)
  expect_warning(fit(y ~ splines::ns(x1, 3)), "knots.*`frequency`", class = "pelate_warning_frequency")
  expect_warning(fit(y ~ I(x1 > median(x1))), class = "pelate_warning_frequency")
  expect_silent(fit(y ~ splines::ns(x1, knots = 0) + poly(x2, 2)))
  expect_refusal(toy_fit(frequency = rep(2, 300) / 49 * 49), "argument", "not 1.9999999999999998.*round\\(\\)")
})

test_that("a copy of the outcome is refused with any learner", {
  d <- transform(toy_data(), label = factor(event, 0:1, c("normal", "low")), logged = log(y), high = y > 6)
  d$kind <- ifelse(d$event == 0, "none", as.character(d$group))
  leaks <- list(event ~ x1 + label, event ~ x1 + kind, y ~ x1 + logged, high ~ x1 + logged)
  for (learner in list("glm", "boosting", regression_learner)) {
    for (leak in leaks) {
      expect_refusal(pelate(leak, treat ~ x1, d, learner = learner), "formula", "predicts it without error")
      outcome <- stats::update(leak, . ~ x1)
      expect_refusal(pelate(outcome, stats::update(leak, treat ~ .), d, learner = learner), "formula", "without error")
    }
  }
  expect_refusal(pelate(y ~ x1, treat ~ x2:ratio, transform(d, ratio = y / x2)), "formula", "`x2:ratio`")
  d <- timed_data()[c("treat", "x1", "dead")]
  d$outcome <- survival::Surv(timed_data()$time, d$dead)
  expect_refusal(pelate(outcome ~ ., treat ~ ., d, horizon = 9), "formula", "`dead`, which predicts it")
})

test_that("rows that repeat a person draw a warning, unless they are clustered", {
  d <- transform(toy_data(), patient_id = rep(1:100, 3))
  fit <- function(data = d, ...) pelate(y ~ x1, treat ~ x1, data, ...)
  expect_warning(fit(), "100 different values in 300 rows.*cluster = ~ patient_id", class = "pelate_warning_repeated")
  expect_silent(fit(cluster = ~patient_id))
  expect_silent(fit(subset = 1:100))
  expect_silent(fit(transform(toy_data(), site_id = site)))
})
