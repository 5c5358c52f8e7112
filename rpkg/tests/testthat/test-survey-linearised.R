# Designs that no refit can represent, against the survey package.

survey_data <- function(name, set = "api") {
  testthat::skip_if_not_installed("survey")
  place <- new.env()
  utils::data(list = set, package = "survey", envir = place)
  d <- place[[name]]
  if (set == "api") transform(d, y = d$api00, treat = as.numeric(d$awards == "Yes")) else d
}

expect_as_svyglm <- function(design, in_domain) {
  ours <- quietly(pelate(y ~ 1, treat ~ 1, design, method = "ipw2"))
  theirs <- survey::svyglm(y ~ treat, design)
  testthat::expect_equal(c(ours$estimate, ours$std_error), unname(c(coef(theirs)[2], survey::SE(theirs)[2])))
  testthat::expect_equal(df.residual(ours), survey::degf(design))
  domain <- suppressWarnings(do.call(subset, list(design, in_domain)))
  theirs <- suppressWarnings(survey::svyglm(y ~ treat, domain))
  # The design is gone, so update() must use the fit's own.
  rm(design)
  for (ours in list(quietly(update(ours, subset = in_domain)), quietly(update(ours, data = domain)))) {
    testthat::expect_equal(ours$std_error, survey::SE(theirs)[[2]])
    testthat::expect_equal(df.residual(ours), survey::degf(domain))
  }
}

test_that("several stages, and calibrated or raked weights, give the standard error of svyglm()", {
  two_stages <- survey_data("apiclus2")
  expect_as_svyglm(survey::svydesign(~ dnum + snum, fpc = ~ fpc1 + fpc2, data = two_stages), two_stages$stype == "E")
  d <- survey_data("apiclus1")
  design <- survey::svydesign(~dnum, weights = ~pw, fpc = ~fpc, data = d)
  types <- data.frame(stype = c("E", "H", "M"), Freq = c(4421, 755, 1018))
  targets <- data.frame(sch.wide = c("No", "Yes"), Freq = c(1072, 5122))
  expect_as_svyglm(survey::postStratify(design, ~stype, types), d$meals > 40)
  expect_as_svyglm(survey::calibrate(design, ~ stype + api99, c(6194, 755, 1018, 3914069)), d$meals > 40)
  expect_as_svyglm(survey::rake(design, list(~stype, ~sch.wide), list(types, targets)), d$meals > 40)
})

test_that("so do sampling by size, two phases, and lonely PSUs", {
  d <- transform(survey_data("election_pps", "election"), y = Nader, treat = as.numeric(Bush > Kerry))
  for (pps in list("brewer", "overton", survey::HR())) {
    expect_as_svyglm(survey::svydesign(~1, fpc = ~p, data = d, pps = pps), d$Nader > 0)
  }
  d <- transform(toy_data(), id = seq_along(y), second = x2 > 0.2 + 0.2 * event)
  for (method in c("full", "approx")) {
    phases <- survey::twophase(list(~id, ~id), list(NULL, ~event), subset = ~second, data = d, method = method)
    ours <- quietly(pelate(y ~ 1, treat ~ 1, phases, method = "ipw2"))
    expect_equal(ours$std_error, survey::SE(survey::svyglm(y ~ treat, phases))[[2]])
  }
  expect_as_svyglm(phases, d$x1[d$second] > -1)
  d <- transform(survey_data("apistrat"), stratum = replace(as.character(stype), 1, "solo"))
  for (option in c("adjust", "average")) {
    withr::local_options(survey.lonely.psu = option)
    expect_as_svyglm(survey::svydesign(~1, strata = ~stratum, weights = ~pw, fpc = ~fpc, data = d), d$meals > 30)
  }
})

test_that("a PSU that is alone only in the domain is adjusted if the option asks for that", {
  design <- toy_design()
  withr::local_options(survey.lonely.psu = "adjust", survey.adjust.domain.lonely = TRUE)
  ours <- expect_notice(pelate(y ~ 1, treat ~ 1, design, subset = site > 3), "design", "only one PSU")
  expect_equal(ours$std_error, survey::SE(suppressWarnings(survey::svyglm(y ~ treat, subset(design, site > 3))))[[2]])
})

test_that("negative replicate weights, rows of weight 0 and domains of replicate designs are taken", {
  skip_if_not_installed("survey")
  d <- toy_data()
  weights <- withr::with_seed(1, d$w * matrix(stats::rexp(300 * 20), 300))
  replicated <- function() survey::svrepdesign(data = d, repweights = weights, weights = ~w, type = "bootstrap")
  weights[3, 7] <- -2
  ours <- expect_notice(pelate(y ~ 1, treat ~ 1, replicated(), method = "ipw2"), "design", "negative replicate")
  influence <- (2 * d$treat - 1) * weights(ours) * (d$y - pel_means(ours)$estimate[2 - d$treat]) / d$w
  expect_equal(ours$std_error, unname(survey::SE(survey::svytotal(influence, replicated()))))
  weights[3, 7] <- 2
  d$w[1:30] <- 0
  means <- survey::svyby(~y, ~treat, replicated(), survey::svymean, covmat = TRUE)
  expected <- c(survey::SE(survey::svycontrast(means, c(-1, 1))))
  expect_equal(quietly(pelate(y ~ 1, treat ~ 1, replicated(), method = "ipw2"))$std_error, expected, tolerance = 1e-6)
  design <- survey::as.svrepdesign(toy_design())
  expect_same_result(toy_fit(data = design, subset = site > 9), toy_fit(data = subset(design, site > 9)))
})

test_that("a linearised fit says so, keeps no data but its own, and is pooled over imputations", {
  d <- transform(toy_data(400), unit = seq_along(y), sites = 50, units = 900, secret = "private")
  skip_if_not_installed("survey")
  staged <- function(data) survey::svydesign(~ site + unit, fpc = ~ sites + units, data = data)
  fit <- expect_notice(pelate(y ~ x1, treat ~ x1, staged(d)), "design", "jackknife cannot represent.*later stages")
  expect_identical(fit$inference, "sandwich")
  expect_match(printout(fit), "survey package's formula")
  expect_length(grepRaw("private", serialize(fit, NULL)), 0)
  expect_warning(quiet <- update(fit, inference = "bootstrap", data = staged(d)), class = "pelate_warning_design")
  expect_same_result(quiet, fit)
  skip_if_not_installed("mitools")
  designs <- staged(mitools::imputationList(list(d, d)))
  pooled <- mitools::MIcombine(quietly(with(designs, pelate(y ~ x1, treat ~ x1))))
  expect_equal(c(vcov(pooled)), fit$std_error^2)
})

test_that("negative sampling weights are refused with a remedy", {
  design <- survey::calibrate(toy_design(), ~x1, c(800, 900))
  expect_refusal(toy_fit(data = design), "unsupported", "negative sampling weights.*raking")
})
