# Rows from elsewhere, in `target` and in `at`, are coded as the study's columns are before any term is computed.

staged_data <- function(n = 500, seed = 1) {
  d <- toy_data(n, seed)
  d$age <- round(20 + 60 * d$x2)
  d$stage <- cut(d$age, c(0, 40, 60, 100), c("low", "mid", "high"), ordered_result = TRUE)
  d$day <- as.Date("2020-01-01") + 20 * d$age
  d$y <- d$y + d$treat * d$age / 15
  d
}

older_people <- function() subset(staged_data(400, 2), age > 32)

effect_in <- function(outcome, target, data = staged_data()) {
  quietly(pelate(outcome, treat ~ x1, data, target = target, inference = "sandwich"))$estimate
}

curve_fit <- function(curve, data = staged_data()) {
  quietly(pelate(y ~ x1 + age, treat ~ x1, data, curve = curve, inference = "sandwich"))
}

test_that("a target's categories are the study's, however they are stored", {
  target <- older_people()
  stored <- list(
    as.character(target$stage), factor(as.character(target$stage)), paste0(" ", toupper(target$stage)),
    factor(target$stage, rev(levels(target$stage)), ordered = TRUE)
  )
  for (outcome in c(y ~ I(stage >= "mid"), y ~ as.integer(stage), y ~ I(stage == "high"), y ~ stage)) {
    for (stage in stored) {
      expect_equal(effect_in(outcome, replace(target, "stage", list(stage))), effect_in(outcome, target))
    }
  }
})

test_that("a target that lacks a level does not shift the codes of the others", {
  d <- transform(staged_data(), text = as.character(stage))
  d$code <- as.integer(factor(d$text))
  target <- d[d$text != "high", ]
  expect_equal(effect_in(y ~ as.integer(factor(text)), target, d), effect_in(y ~ code, target, d))
})

test_that("a target of one sex is the same as a factor and as a number", {
  d <- transform(staged_data(), male = as.integer(x1 > 0), sex = factor(x1 > 0))
  men <- d[d$male == 1, ]
  expect_equal(effect_in(y ~ age + sex, droplevels(men), d), effect_in(y ~ age + male, men, d), tolerance = 1e-6)
})

test_that("labels decide what a target's codes mean", {
  skip_if_not_installed("haven")
  d <- staged_data()
  target <- older_people()
  expected <- effect_in(y ~ I(age > 60), target)
  d$senior <- haven::labelled(1 + (d$age > 60), c(no = 1, yes = 2))
  is_senior <- target$age > 60
  stored <- list(
    haven::labelled(2 - is_senior, c(Yes = 1, No = 2)), ifelse(is_senior, "yes", "no"), 1 + is_senior,
    haven::labelled(ifelse(is_senior, "a", "b"), c(yes = "a", no = "b"))
  )
  for (senior in stored) {
    target$senior <- senior
    for (outcome in c(y ~ senior, y ~ factor(senior), y ~ I(senior == 2))) {
      expect_equal(effect_in(outcome, target, d), expected)
    }
  }
  target$senior <- stored[[1]]
  expect_equal(effect_in(y ~ senior, target, haven::as_factor(d)), expected)
  target$senior <- haven::labelled(2 - is_senior, c(old = 1, young = 2))
  expect_refusal(effect_in(y ~ senior, target, d), "data", "`senior` has the label.*same labels")
})

test_that("a target's numbers are put into the study's units", {
  d <- staged_data()
  target <- older_people()
  expected <- effect_in(y ~ age, target)
  d$scaled <- scale(d$age)
  target$scaled <- scale(target$age)
  d$lived <- as.difftime(d$age, units = "weeks")
  target$lived <- as.difftime(7 * target$age, units = "days")
  expect_equal(effect_in(y ~ scaled, target, d), expected)
  expect_equal(effect_in(y ~ lived, target, d), expected)
  for (day in list(format(target$day), as.POSIXct(format(target$day), "Asia/Tokyo"))) {
    expect_equal(effect_in(y ~ day, replace(target, "day", list(day))), expected)
  }
})

test_that("what cannot be matched in a target is refused by name", {
  d <- transform(staged_data(), male = as.integer(x1 > 0))
  target <- transform(older_people(), male = 1 + (x1 > 0), text = as.character(stage))
  refused <- function(outcome, target, pattern, code = "data") {
    expect_refusal(effect_in(outcome, target, d), code, pattern)
  }
  refused(y ~ male, target, "`male` has the value 2, but the study has only 0 and 1")
  refused(y ~ age, transform(target, age = replace(age, 3, "n/a")), "`age` holds text, such as \"n/a\"")
  refused(y ~ day, transform(target, day = format(day, "%d/%m/%Y")), "`day` has \"../../20..\", but it is a date")
  refused(y ~ I(stage >= "mid"), transform(target, stage = replace(text, 1, "worst")), "`stage` has \"worst\"")
  elsewhere <- transform(target, group = replace(as.character(group), 1:9, "z"))
  refused(y ~ as.integer(group), elsewhere, "`group` has \"z\"")
  expect_equal(
    effect_in(y ~ I(group == "b"), elsewhere),
    effect_in(y ~ I(group == "b"), transform(elsewhere, group = sub("z", "a", group)))
  )
  refused(y ~ d$age, target, "`d\\$age` does not read a column by its name", "formula")
  d$basis <- stats::poly(d$age, 2)
  target$basis <- stats::poly(target$age, 2)
  refused(y ~ basis, target, "`basis` has other knots or coefficients")
})

test_that("a target that changes nothing, or whose weights are not used, says so", {
  d <- staged_data()
  target <- older_people()
  expect_notice(
    pelate(y ~ 1, treat ~ x1, d, method = "ipw2", target = target), "target", "changes nothing.*`selection`"
  )
  expect_notice(pelate(y ~ age, treat ~ x1, d, target = target, weights = w), "target", "`w` is not used.*svydesign")
  expect_notice(pelate(y ~ age, treat ~ x1, d, target = target, frequency = w), "target", "`w` is not used.*rep\\(")
  expect_notice(pelate(y ~ age, treat ~ x1, d, target = cbind(target, Freq = target$w)), "target", "`Freq`")
  expect_no_notice(pelate(y ~ age, treat ~ x1, d, target = target), "target")
})

test_that("a survey as the target gives its degrees of freedom, and newer designs are refused by name", {
  skip_if_not_installed("survey")
  few <- transform(older_people(), psu = site %% 5)
  design <- survey::svydesign(~psu, weights = ~w, data = few)
  expect_identical(df.residual(quietly(pelate(y ~ age, treat ~ x1, staged_data(), target = design))), 4L)
  crossed <- structure(list(design = design), class = "xdesign")
  expect_refusal(toy_fit(data = crossed), "unsupported", "\"xdesign\" is not supported")
  expect_refusal(toy_fit(target = crossed), "unsupported", "\"xdesign\" is not supported")
})

test_that("a curve's terms are computed on points of the study's class", {
  effect_at <- function(fit, at) pel_curve(fit, at, "effect")$estimate
  by_stage <- curve_fit(~ I(stage >= "mid"))
  expect_equal(effect_at(by_stage, c("low", "mid", "High")), unname(cumsum(coef(by_stage))[c(1, 2, 2)]))
  by_day <- curve_fit(~ I(day >= "2022-09-01"))
  for (at in list(as.Date("2024-01-01"), "2024-01-01", as.POSIXlt("2024-01-01"))) {
    expect_equal(effect_at(by_day, at), sum(coef(by_day)))
  }
  by_code <- curve_fit(~ as.numeric(mg), transform(staged_data(), mg = factor(c(0, 5, 20)[stage])))
  expect_equal(effect_at(by_code, "20"), sum(coef(by_code) * c(1, 3)))
  expect_equal(effect_at(by_code, 20), effect_at(by_code, "20"))
  since <- curve_fit(~ I(day - as.Date("2020-01-01")))
  expect_equal(effect_at(since, as.Date("2022-01-01")), sum(coef(since) * c(1, 731)))
  expect_refusal(effect_at(by_day, "1/1/2024"), "argument", "`day` has \"1/1/2024\"")
})

test_that("dates on a curve are shown as dates", {
  fit <- curve_fit(~day)
  expect_s3_class(pel_curve(fit)$day, "Date")
  expect_match(pel_report(fit)$effects$day, "^202.-..-..$")
  expect_warning(pel_curve(fit, as.Date("2030-01-01")), "run from 2021-", class = "pelate_warning_extrapolation")
  skip_if_not_installed("ggplot2")
  expect_s3_class(ggplot2::layer_scales(plot(fit))$x, "ScaleContinuousDate")
})

test_that("times that miss a point by rounding count there, on a curve and in a hazard ratio", {
  d <- transform(timed_data(), exact = time / 10)
  d$years <- (50 * d$x2 + d$exact) - 50 * d$x2
  on <- function(column, ...) timed_fit(data = cbind(d, t = d[[column]]), outcome = survival::Surv(t, dead) ~ x1, ...)
  at <- c(0.2, 0.1 * 3, 0.7)
  expect_equal(pel_curve(on("years"), at), pel_curve(on("exact"), at))
  expect_equal(pel_curve(on("exact"), at - 1e-12)[-2], pel_curve(on("exact"), at)[-2])
  expect_same_result(on("years"), on("exact"))
  expect_same_result(on("years", measure = "hazard", horizon = 0.3), on("exact", measure = "hazard", horizon = 0.3))
})
