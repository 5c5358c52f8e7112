timed <- if (requireNamespace("survival", quietly = TRUE)) timed_data()
alive_or_dead <- function() c("Alive", "Dead")[timed_data()$dead + 1]

# The same status, written in the formula and stored in a Surv column.
with_status <- function(status, stored = FALSE, ...) {
  d <- replace(timed[c("time", "treat", "x1")], "vital", list(status))
  if (!stored) return(pelate(survival::Surv(time, vital) ~ x1, treat ~ x1, d, horizon = 9, ...))
  d$outcome <- survival::Surv(d$time, if (is.factor(status)) status else unclass(status))
  pelate(outcome ~ x1, treat ~ x1, d[names(d) != "vital"], horizon = 9, ...)
}

test_that("the spellings of a status are merged, and its blanks are missing", {
  words <- alive_or_dead()
  clean <- timed_fit(horizon = 9)
  slips <- list(Alive = c("alive", "Alive ", "ALIVE"), Dead = c(" Dead ", "dead", "Dead."))
  for (stored in c(FALSE, TRUE)) {
    for (word in names(slips)) {
      for (slip in slips[[word]]) {
        status <- replace(words, match(word, words), slip)
        expect_same_result(expect_silent(with_status(factor(status, unique(c(slip, "Alive", "Dead"))), stored)), clean)
      }
    }
    blank <- expect_notice(with_status(factor(replace(words, 1, "")), stored), "missing", "1 of 600")
    expect_same_result(blank, timed_fit(data = timed[-1, ], horizon = 9))
  }
  expect_same_result(with_status(addNA(factor(replace(words, 1, NA)))), blank)
})

test_that("levels that contradict their order are refused, with a recoding that gives the right result", {
  dead <- timed_data()$dead == 1
  statuses <- list(
    ifelse(dead, "Dead", "Living"), ifelse(dead, "Dead", rep_len(c("Alive", "Censored"), 600)),
    ifelse(dead, "relapse", "remission"), ifelse(dead, "nonfatal MI", "survived"), ifelse(dead, "Event", "No event"),
    ifelse(dead, "Non-relapse mortality", "Still alive"), ifelse(dead, "died", "lost to follow-up"),
    ifelse(dead, "progression", "progression-free")
  )
  for (status in lapply(statuses, factor)) {
    expect_refusal(with_status(status, stored = TRUE), "outcome", "would be taken for censoring")
    advice <- tryCatch(with_status(status), pelate_error_outcome = conditionMessage)
    recoded <- eval(str2lang(sub(".*Write the status as (.*)[.]$", "\\1", advice)), list(vital = status))
    expect_identical(recoded, dead)
  }
  causes <- factor(timed$cause, labels = c("Still alive", "Relapse", "Non-relapse mortality"))
  expect_refusal(
    with_status(factor(as.character(causes))), "outcome",
    "factor\\(vital, c\\(\"Still alive\", \"Relapse\", \"Non-relapse mortality\"\\)"
  )
  expect_same_result(expect_silent(with_status(causes)), with_status(timed$cause))
})

test_that("levels that leave doubt draw a warning", {
  dead <- timed_data()$dead + 1
  expect_warning(with_status(factor(c("normal", "ill")[dead], c("normal", "ill"))), "\"normal\", the first level")
  for (level in c("withdrawn", "unknown")) {
    status <- factor(replace(alive_or_dead(), 1:30, level))
    expect_warning(with_status(status), paste0(level, ".*for an event"), class = "pelate_warning_event")
  }
  for (first in c("no relapse", "event-free", "Alive without disease", "not dead", "0")) {
    expect_silent(with_status(factor(c(first, "relapse")[dead], c(first, "relapse"))))
  }
})

test_that("labels that swap the event and censoring are refused, wherever the Surv was made", {
  skip_if_not_installed("haven")
  swapped <- haven::labelled(2 - timed_data()$dead, c(Dead = 1, Alive = 2))
  expect_refusal(with_status(swapped), "outcome", "\"Dead\", would be taken for censoring.*vital == 1")
  expect_refusal(with_status(swapped, stored = TRUE), "outcome", "\"Dead\", would be taken for censoring")
  d <- transform(timed, vital = swapped)
  expect_refusal(timed_fit(data = d, outcome = survival::Surv(time, factor(vital)) ~ 1), "outcome", "vital == 1")
  in_order <- haven::labelled(timed$dead + 1, c(Alive = 1, Dead = 2))
  for (stored in c(FALSE, TRUE)) expect_same_result(with_status(in_order, stored), timed_fit(horizon = 9))
})

test_that("a name that says censored is refused, and one that may say so draws a warning", {
  d <- transform(timed_data(), CNSR = 1 - dead, cens = dead)
  fit <- function(outcome) pelate(outcome, treat ~ x1, d, horizon = 9)
  expect_refusal(fit(survival::Surv(time, CNSR) ~ x1), "outcome", "`CNSR`.*CNSR == 0")
  d$stored <- survival::Surv(d$time, d$CNSR)
  expect_refusal(fit(stored ~ x1), "outcome", "`CNSR`")
  expect_same_result(expect_silent(fit(survival::Surv(time, CNSR == 0) ~ x1)), timed_fit(horizon = 9))
  expect_same_result(expect_notice(fit(survival::Surv(time, cens) ~ x1), "event", "cens == 1"), timed_fit(horizon = 9))
  d$stored <- survival::Surv(d$time, 1 - d$CNSR)
  expect_silent(fit(stored ~ x1))
})

test_that("a time's origin may be a covariate, and a dot says that it left it out", {
  d <- transform(timed_data(), entry = round(60 + 5 * x1))
  d <- transform(d, exit = entry + time)
  expected <- timed_fit(data = d, outcome = survival::Surv(time, dead) ~ entry, treatment = treat ~ entry, horizon = 9)
  fit <- function(right) {
    pelate(
      stats::reformulate(right, "survival::Surv(exit - entry, dead)"), stats::reformulate(right, "treat"),
      d[c("entry", "exit", "dead", "treat")], horizon = 9
    )
  }
  expect_same_result(fit("entry"), expected)
  expect_warning(fit("."), "leaves out.*`entry`.*\\. \\+ entry", class = "pelate_warning_dot")
  expect_same_result(expect_silent(fit(c(".", "entry"))), expected)
  for (leak in c("exit", "dead")) expect_refusal(fit(leak), "formula", "has the outcome")
})

test_that("survival with competing events is said to be of any cause", {
  for (measure in c("survival", "rmst")) {
    fit <- with_status(timed_data()$cause, measure = measure)
    expect_match(printout(fit), "Event: any cause (vital = relapse or death)", fixed = TRUE)
  }
})

test_that("a time or a status of the wrong kind is named, with a value and the remedy", {
  d <- transform(timed_data(), text = alive_or_dead(), days = format(1000 * time, big.mark = ","))
  d$date <- as.Date("2020-01-01") + d$time
  fit <- function(outcome) timed_fit(data = d, outcome = outcome, horizon = 9)
  expect_refusal(fit(survival::Surv(time, text) ~ x1), "outcome", "`text` is text.*text == \"Dead\"")
  expect_refusal(fit(survival::Surv(days, dead) ~ x1), "text", "`days`.*\"1,000\".*parse_number")
  expect_refusal(fit(survival::Surv(date, dead) ~ x1), "outcome", "`date`.*2020.*end - start")
  expect_refusal(fit(cbind(time, dead) ~ x1), "formula", "write Surv\\(time, status\\)")
  expect_same_result(fit(survival::Surv(time, text, type = "mstate") ~ x1), timed_fit(horizon = 9))
})
