test_that("the table describes every argument of pelate(), and no other", {
  expect_setequal(names(argument_table), setdiff(names(formals(pelate)), "..."))
})

routes <- alist(
  pelate(y ~ x1, treat ~ x1, d),
  update(pelate(y ~ x1, treat ~ x1, d)),
  pel_compare(y ~ x1, treat ~ x1, d, method = "mcp", inference = c("jackknife", "sandwich")),
  (function(...) pelate(y ~ x1, treat ~ x1, d, ...))()
)
scored_doses <- transform(dose_data(), score = stats::plogis(x1 / 2 - 0.2))

# The estimates of pelate(), update() and pel_compare() with one more argument, which is given as code.
by_each_route <- function(name, code, env = parent.frame()) {
  env <- list2env(list(d = scored_doses), parent = env)
  lapply(routes, function(call) {
    call[[name]] <- code
    unique(signif(quietly(eval(call, env))$estimate, 10))
  })
}

test_that("every argument takes the same forms in pelate(), update() and pel_compare()", {
  columns <- c(
    by = "sex", dropout = "x2", calibrate = "x2", weights = "w", cluster = "site", frequency = "w", propensity = "score"
  )
  for (name in names(columns)) {
    column <- columns[[name]]
    stored <- stats::reformulate(column)
    forms <- list(as.name(column), column, paste("~", column), quote(column), quote(stored))
    forms <- c(forms, call("$", quote(d), column))
    expected <- by_each_route(name, call("~", as.name(column)))
    expect_length(unique(expected), 1)
    for (form in forms) expect_equal(by_each_route(name, form), expected)
  }
  expect_equal(by_each_route("subset", quote(~ x2 > 0.2)), by_each_route("subset", quote(x2 > 0.2)))
  expect_equal(by_each_route("by", c("sex", "group")), by_each_route("by", quote(sex + group)))
})

test_that("a bare column wins over a function or a stray value of its name", {
  d <- transform(dose_data(), class = sex)
  expected <- pelate(y ~ x1, treat ~ x1, d, by = ~sex)
  sex <- "f"
  expect_same_result(pelate(y ~ x1, treat ~ x1, d, by = sex), expected)
  expect_same_result(pelate(y ~ x1, treat ~ x1, d, by = class), expected)
  expect_same_result(with(d, pelate(y ~ x1, treat ~ x1, by = sex)), expected)
  expect_refusal(update(expected, by = sxe), "data", "`sxe` is not a column")
  expect_refusal(update(expected, dropout = TRUE), "argument", "`dropout` must be a one-sided formula")
})

test_that("a dot leaves out a matrix of supplied values", {
  d <- toy_data()[c("y", "treat", "x1")]
  d$scores <- cbind(stats::plogis(d$x1 / 2), stats::plogis(-d$x1 / 2))
  expect_named(expect_silent(pelate(y ~ ., treat ~ ., d, propensity = scores))$covs, "x1")
})

test_that("values to test are matched to the terms by name", {
  fit <- dose_fit()
  null <- coef(fit) + c(0, 0.3)
  expect_identical(pel_test(fit, rev(null)), pel_test(fit, unname(null)))
  pairs <- with(pel_contrast(fit), stats::setNames(estimate, term))
  expect_equal(pel_test(fit, rev(pairs), "pairwise")$p.value, 1)
  expect_refusal(pel_test(fit, null[2]), "argument", "`null` must be named after each of \"low vs none\"")
  expect_equal(pel_test(toy_fit(), confint(toy_fit())[1, ][1])$p.value, 0.05, tolerance = 1e-5)
})

test_that("methods honour or refuse the arguments that their generics document", {
  fit <- dose_fit()
  expect_identical(row.names(as.data.frame(fit, row.names = c("a", "b"))), c("a", "b"))
  skip_if_not_installed("parameters")
  table <- function(...) parameters::model_parameters(fit, ...)
  expect_equal(table(p_adjust = "bonferroni")$p, stats::p.adjust(table()$p, "bonferroni"))
  expect_identical(c(table(keep = "^high")$Parameter, table(drop = "^high")$Parameter), rev(names(coef(fit))))
  expect_identical(attr(table(digits = 5), "digits"), 5)
  expect_identical(table(bootstrap = FALSE, verbose = FALSE), table())
  expect_refusal(table(bootstrap = TRUE), "argument", "bootstrap")
  expect_refusal(table(standardize = "refit"), "argument", "standardize")
  expect_refusal(table(ci_method = "wald"), "argument", "ci_method")
  expect_refusal(table(p_adjust = "tukey"), "argument", "`p_adjust`")
  expect_refusal(parameters::ci(fit, dof = 3), "argument", "dof")
})
