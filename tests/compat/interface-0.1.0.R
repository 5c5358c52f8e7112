# What a program written against pelate 0.1.0 may rely on. It passes with that release, and must with every later one.
# A new release gets a file of its own; this one is never changed.
library(testthat)
library(pelate)

words <- function(...) strsplit(paste(...), " ", fixed = TRUE)[[1L]]
d <- pel_data(200, seed = 1)
model <- function(data = d, ...) pelate(y ~ x1 + x3, treat ~ x1 + x3, data, ...)
fit <- model(inference = "bootstrap", B = 99, seed = 1)

test_that("the released arguments come first, in order, and new ones only after the dots", {
  released <- list(
    pelate = words(
      "outcome treatment data method inference family link estimand effect treated calibrate weights cluster trim",
      "propensity predictions subset na.action level B seed resamples threads backend progress control ..."
    ),
    pel_balance = "fit", pel_compare = words("outcome treatment data ... method inference"),
    pel_control = words("tolerance max_iterations exact_jackknife_limit"), pel_data = words("n t rho theta seed"),
    pel_java_info = character(), pel_means = words("fit level"), pel_replicates = "fit", pel_test = words("fit null"),
    pel_study = words("n t rho scenario nsim B seed theta method inference level checkpoint threads backend progress"),
    augment.pelate = words("x data ..."), coef.pelate = words("object ..."), glance.pelate = words("x ..."),
    confint.pelate = words("object parm level ..."), formula.pelate = words("x model ..."),
    nobs.pelate = words("object ..."), plot.pelate = words("x type ..."), plot.pelate_comparison = words("x ..."),
    plot.pelate_study = words("x type ..."), print.pelate = words("x digits ..."),
    print.summary.pelate = words("x digits ..."), profile.pelate = words("fitted theta ..."),
    summary.pelate = words("object ..."), tidy.pelate = words("x conf.int conf.level exponentiate ..."),
    update.pelate = words("object formula. ... evaluate"), vcov.pelate = words("object ..."),
    weights.pelate = words("object ...")
  )
  for (name in names(released)) {
    now <- as.character(names(formals(asNamespace("pelate")[[name]])))
    expect_identical(now[seq_along(released[[name]])], released[[name]], label = name)
    expect_true(all(which(!now %in% c(released[[name]], "...")) > match("...", now, 0L)), label = name)
  }
  exported <- c(grep(".", names(released), fixed = TRUE, invert = TRUE, value = TRUE), "augment", "glance", "tidy")
  expect_identical(setdiff(exported, getNamespaceExports("pelate")), character())
})

test_that("the defaults are as released, and arguments work by position and by short names", {
  settings <- words("method inference family link estimand effect level")
  expect_identical(unname(model()[settings]), list("mcp", "jackknife", "gaussian", "logit", "ATE", "difference", 0.95))
  expect_identical(unname(unlist(pel_control()[1:3])), c(1e-8, 200, 1000))
  by_position <- pelate(y ~ x1, treat ~ x1, d, "aipw2", "sandwich", gaussian, "probit", "ATT", "ratio", 1)
  short <- pelate(y ~ x1, treat ~ x1, d = d, me = "aipw2", i = "sandwich", f = gaussian, li = "probit", es = "ATT",
    ef = "ratio", le = 0.95, r = NULL, b = "threads"
  )
  expect_identical(confint(short), confint(by_position))
})

test_that("results have the released columns, in order", {
  starts_with <- function(table, ...) expect_identical(names(table)[seq_along(words(...))], words(...))
  starts_with(pel_means(fit), "arm label estimate std_error lower upper")
  expect_identical(row.names(pel_means(fit)), c("treated", "control"))
  starts_with(
    pel_balance(fit), "covariate treated_before control_before treated_after control_after smd_before smd_after",
    "variance_ratio_before variance_ratio_after"
  )
  starts_with(pel_replicates(fit), "estimate statistic status")
  starts_with(profile(fit), "theta statistic p_value")
  starts_with(tidy(fit, conf.int = TRUE), "term estimate std.error statistic p.value conf.low conf.high")
  starts_with(
    glance(fit), "method inference estimand effect n.treated n.control ess.treated ess.control nobs df.residual"
  )
  starts_with(
    augment(fit), "y treat x1 x3 .propensity .weight .influence .fitted_treated .fitted_control .fitted .resid"
  )
  starts_with(pel_test(fit), "statistic parameter p.value conf.int estimate null.value alternative method data.name")
  starts_with(summary(fit), "coefficients means diagnostics fit")
  comparison <- pel_compare(y ~ x1, treat ~ x1, d, method = "mcp")
  starts_with(comparison, "method inference effect estimate std_error lower upper p_value status")
  study <- pel_study(100, nsim = 2, seed = 1, method = "pel")
  starts_with(
    study, "n t rho scenario theta method inference rb_percent mse coverage length rejection failed rb_percent_se",
    "mse_se coverage_se length_se rejection_se level"
  )
  starts_with(d, "y treat x1 x2 x3")
  for (table in list(pel_means(fit), pel_balance(fit), comparison, study)) expect_s3_class(table, "data.frame")
  expect_s3_class(comparison, "pelate_comparison")
  expect_s3_class(study, "pelate_study")
  expect_s3_class(pel_test(fit), "htest")
  expect_identical(dimnames(confint(fit)), list("ATE", c("2.5 %", "97.5 %")))
  expect_identical(colnames(coef(summary(fit))), c("Estimate", "Std. Error", "2.5 %", "97.5 %", "p-value"))
})

test_that("a fit has the documented elements, in their released shapes", {
  holds <- function(list, ...) expect_identical(setdiff(words(...), names(list)), character())
  holds(
    fit, "estimate std_error interval means method inference family link estimand effect level trim seed control call",
    "formulas labels y treat covs weights distance predictions sampling_weights influence rows row_names diagnostics",
    "replicates format_version"
  )
  holds(
    fit$diagnostics, "converged iterations constraint_error arm_sizes clusters score_range effective_sizes notices",
    "largest_weights influential missing_rows trimmed_rows missing_values dropped_columns refits failures"
  )
  holds(
    pel_java_info(), "package_version engine_version r_version java_version java_vendor java_home max_heap free_heap",
    "processors threads max_rows max_columns max_replicates"
  )
  vectors <- fit[words("estimate std_error interval distance influence weights")]
  expect_identical(unname(lengths(vectors)), c(1L, 1L, 2L, 200L, 200L, 200L))
  for (vector in vectors) expect_null(attributes(vector))
  expect_identical(fit$treat, d$treat)
  expect_identical(unlist(fit$labels[1:4]), c(outcome = "y", treatment = "treat", treated = "1", control = "0"))
  expect_identical(colnames(fit$predictions), c("treated", "control"))
  expect_identical(dimnames(fit$diagnostics$score_range), list(c("treated", "control"), c("min", "max")))
  expect_named(fit$diagnostics$arm_sizes, c("treated", "control"))
  expect_named(fit$diagnostics$largest_weights, words("arm row name weight"))
  expect_named(fit$diagnostics$notices, words("code severity message"))
})

test_that("conditions have the released classes", {
  raises <- function(kind, calls) {
    for (code in names(calls)) {
      seen <- character()
      record <- function(condition) seen <<- c(seen, class(condition))
      run <- function() withCallingHandlers(eval(calls[[code]]), condition = record)
      try(suppressMessages(suppressWarnings(run())), silent = TRUE)
      expect_identical(setdiff(paste0("pelate_", kind, c("", paste0("_", code))), seen), character())
    }
  }
  raises("error", alist(
    argument = model(level = 95), unsupported = model(method = "mr", estimand = "ATT"),
    formula = pelate(y ~ offset(x1), treat ~ x1, d), format = coef(replace(fit, "format_version", 99L)),
    checkpoint = pel_study(checkpoint = tempdir()), data = model(d[-3]),
    missing = model(rbind(d, NA), na.action = na.fail),
    text = model(transform(d, x1 = sub(".", ",", x1, fixed = TRUE))), not_finite = model(transform(d, x1 = Inf)),
    identifier = model(transform(d, x1 = paste0("id", 1:200))), arms = model(transform(d, treat = 1:4)),
    outcome = model(family = binomial), separation = model(transform(d, x1 = treat + x1 / 100)),
    calibration = model(transform(d, x2 = treat + x2 / 100), calibrate = ~x2),
    convergence = model(control = pel_control(max_iterations = 1)), limit = model(inference = "bootstrap", B = 2e9),
    replicates = model(inference = "bootstrap", resamples = matrix(1L, 200, 39))
  ))
  raises("warning", alist(
    missing = model(rbind(d, NA)), levels = model(transform(d, x1 = c("a", "A", "b", "c"))),
    overlap = model(transform(d, x1 = x1 + 3 * treat), method = "ipw2"), few_clusters = model(cluster = rep(1:8, 25)),
    influence = model(transform(d, y = replace(y, 1, 1e3))), constant_arm = model(transform(d, y = y * treat)),
    one_arm_column = pelate(y ~ x1, treat ~ 1, transform(d, x1 = x1 * treat)),
    failed_fits = pel_compare(y ~ x1, treat ~ x1, d, calibrate = ~x2),
    failed_replicates = model(inference = "bootstrap", resamples = cbind(1L, sapply(1:39, function(b) c(1:199, b))))
  ))
  raises("message", alist(
    treated = model(transform(d, treat = c("A", "B")[treat + 1])), dropped_column = model(transform(d, x1 = x3)),
    event = model(transform(d, y = c("a", "b")[1 + (y > 6)]), family = binomial), trimmed = model(trim = c(0.3, 0.7)),
    unused = model(B = 99), seed = pel_study(100, nsim = 2, method = "pel", checkpoint = tempfile()),
    changed = local({
      own <- d
      first <- pelate(y ~ x1, treat ~ x1, own)
      own$y <- 0
      update(first)
    })
  ))
})
