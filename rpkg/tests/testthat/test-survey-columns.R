dotted <- function(design) names(quietly(pelate(y ~ ., treat ~ ., design, inference = "sandwich"))$covs)

test_that("a dot keeps covariates that have the names of a design's made-up columns", {
  skip_if_not_installed("survey")
  d <- with(toy_data(), data.frame(y, treat, w, V1 = x1, id = x2, weights = x1^2, order = seq_along(y)))
  design <- survey::svydesign(~1, weights = ~w, data = d)
  expect_identical(dotted(design), c("V1", "id", "weights", "order"))
  expect_message(pelate(y ~ ., treat ~ ., design), "leaves out `w`", class = "pelate_message_dot")
})

test_that("a dot leaves out a design's columns, however the design was given them", {
  skip_if_not_installed("survey")
  d <- transform(toy_data(400), stratum = (site - 1) %/% 4, psu = site %% 4, w = w + x2, size = sqrt(site))
  d <- d[c("y", "treat", "x1", "size", "stratum", "psu", "w")]
  nested <- function(...) survey::svydesign(~psu, strata = ~stratum, nest = TRUE, data = d, ...)
  designs <- list(nested(weights = ~ I(w / 2)), nested(weights = d$w), nested(probs = 1 / d$w))
  designs <- c(designs, list(subset(designs[[1]], x1 > -1)))
  for (design in designs) expect_identical(dotted(design), c("x1", "size"))
  expect_notice(pelate(y ~ ., treat ~ ., nested(weights = ~ sqrt(w))), "dot", "includes `w`")

  d$psu <- 4 * d$stratum + d$psu
  replicated <- survey::as.svrepdesign(nested(weights = ~w))
  expect_identical(dotted(replicated), c("x1", "size"))
  expect_notice(pelate(y ~ ., treat ~ ., replicated), "dot", "leaves out `stratum` and `psu`")
  d[paste0("r", 1:40)] <- stats::weights(replicated, "analysis")
  given <- survey::svrepdesign(data = d, weights = ~w, repweights = "r[0-9]", type = "bootstrap")
  expect_identical(dotted(given), c("x1", "size"))
})

test_that("imputed designs work through with() and MIcombine()", {
  skip_if_not_installed("mitools")
  d <- transform(toy_data(400), stratum = (site - 1) %/% 4)
  copies <- list(d, transform(d, x1 = x1 + x2))
  several <- survey::svydesign(~site, strata = ~stratum, weights = ~w, data = mitools::imputationList(copies))
  fits <- with(several, pelate(y ~ x1, treat ~ x1))
  apart <- vapply(copies, function(data) coef(pelate(y ~ x1, treat ~ x1, toy_design(data = data))), 1)
  expect_equal(unname(coef(mitools::MIcombine(fits))), mean(apart))
  expect_same_result(update(fits[[2]]), fits[[2]])
  expect_refusal(pelate(y ~ x1, treat ~ x1, several), "argument", "MIcombine\\(with\\(")
  expect_refusal(toy_fit(design = toy_design()), "argument", "only one")
})

test_that("a grouped design, and one with infinite degrees of freedom, are accepted", {
  design <- toy_design()
  replicated <- survey::as.svrepdesign(design)
  replicated$degf <- Inf
  fit <- toy_fit(data = replicated, method = "ipw2")
  expect_equal(diff(fit$interval) / 2 / fit$std_error, stats::qnorm(0.975))
  expect_identical(df.residual(fit), Inf)
  as_srvyr_does <- structure(design, class = c("grouped_svy", "tbl_svy", class(design)))
  expect_same_result(toy_fit(data = as_srvyr_does), toy_fit(data = design))
  skip_if_not_installed("srvyr")
  grouped <- srvyr::group_by(srvyr::as_survey(design), group)
  expect_same_result(toy_fit(data = grouped), toy_fit(data = design))
})
