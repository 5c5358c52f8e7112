# Small, tied, heavy-tailed, nearly separated and oddly scaled data, with options drawn at random.
awkward_case <- function() {
  pick <- function(...) list(...)[[sample.int(...length(), 1)]]
  n <- pick(6, 7, 8, 10, 12, 15, 20, 30, 50, 80, 150)
  column <- function() pick(rnorm(n), rt(n, 1), round(rnorm(n)), rbinom(n, 1, 0.15), rexp(n)^3)
  rescale <- function(x) x * 10^pick(-9, -3, 0, 0, 3, 9)
  x <- column()
  family <- pick("gaussian", "gaussian", "binomial", "poisson")
  data <- data.frame(
    x1 = rescale(x), x2 = rescale(column()), group = sample(c("a", "b", "rare"), n, TRUE, c(10, 10, 1)),
    treat = rbinom(n, 1, plogis(pick(0, 0.5, 1, 6) * tanh(x) + pick(0, 0, -1))),
    y = switch(family, gaussian = rescale(x + column()), binomial = rbinom(n, 1, plogis(x - 1)), poisson = rpois(n, 2))
  )
  arms <- n >= 30 && pick(FALSE, TRUE)
  if (arms) data$treat <- data$treat * sample.int(2, n, TRUE)
  data$half <- sample(c("p", "q"), n, TRUE)
  case <- awkward_options(data, family, n, pick)
  if (arms) case <- with_three_arms(case)
  c(case, list(by = if (n >= 20) pick(NULL, NULL, ~half)))
}

with_three_arms <- function(case) {
  case$treatment <- update(case$treatment, factor(treat) ~ .)
  case$link <- "logit"
  if (case$estimand %in% c("ATT", "ATC")) case[c("estimand", "treated")] <- list("ATT", max(case$data$treat))
  case
}

awkward_options <- function(data, family, n, pick) {
  method <- pick("mcp", "mcp", "pel", "mr", "ipw1", "ipw2", "aipw1", "aipw2")
  list(
    outcome = pick(y ~ 1, y ~ x1, y ~ x1, y ~ x1 + x2, y ~ x1 + group),
    treatment = pick(treat ~ 1, treat ~ x1, treat ~ x1, treat ~ x1 + x2, treat ~ x2 + group),
    data = data, method = method, family = family, link = pick("logit", "logit", "probit"),
    inference = pick("jackknife", "jackknife", "sandwich", "bootstrap", if (method == "mcp") "plugin" else "sandwich"),
    estimand = if (method == "mr") "ATE" else pick("ATE", "ATE", "ATE", "ATT", "ATC", "ATO"),
    effect = switch(family, gaussian = "difference", poisson = "ratio", pick("difference", "ratio", "odds_ratio")),
    weights = pick(NULL, NULL, NULL, rexp(n)), cluster = pick(NULL, NULL, NULL, sample.int(n %/% 2, n, TRUE)),
    trim = pick(NULL, NULL, NULL, NULL, c(0.1, 0.9)), calibrate = if (method == "mcp") pick(NULL, NULL, ~x2),
    B = 39, seed = 1
  )
}

# The names of the promises that a fit breaks.
broken_promises <- function(fit) {
  totals <- tapply(fit$weights, fit$cell, sum)
  calibrated <- fit$method == "mcp" && fit$estimand == "ATE"
  imbalance <- function(cell) {
    prediction <- fit$predictions[, arm_of(fit, cell)]
    in_group <- fit$cell - arm_of(fit) == cell - arm_of(fit, cell)
    target <- weighted.mean(prediction, (fit$sampling_weights %||% 1) * in_group)
    abs(sum((fit$weights * prediction)[fit$cell == cell]) - target) / max(abs(prediction), abs(fit$y))
  }
  # What has no estimate must say why, and then promises nothing more.
  is_explained <- nzchar(cell_reasons(fit))
  terms <- term_cells(fit)
  given <- !is_explained[terms$cell] & !is_explained[terms$reference]
  limits <- confint(fit)[given, , drop = FALSE]
  p_value <- tidy(fit)$p.value[given & fit$std_error > 0]
  codes <- fit$diagnostics$notices$code
  kept <- c(
    finite = any(given) && all(is.finite(c(fit$estimate[given], fit$std_error[given]))),
    warned = (all(given) || "not_estimable" %in% codes) && (all(fit$std_error[given] > 0) || "constant_arm" %in% codes),
    # An augmented or unnormalised estimate can leave the outcome's range, which its limits never do.
    interval = all(limits[, 1] <= fit$estimate[given] & fit$estimate[given] <= limits[, 2]) || "range" %in% codes,
    means = !anyNA(fit$means[!is_explained, ]),
    positive = all(fit$weights >= 0) && (!fit$traits$likelihood || fit$estimand != "ATE" || all(fit$weights > 0)),
    normalised = fit$method %in% c("ipw1", "aipw1") || all(abs(totals - 1) < 1e-7),
    calibrated = !calibrated || max(sapply(which(!is_explained), imbalance)) < 1e-6,
    p_value = all(p_value >= 0 & p_value <= 1)
  )
  names(kept)[!kept %in% TRUE]
}

test_that("awkward data end in a sound result or a named error", {
  count <- if (identical(Sys.getenv("NOT_CRAN"), "true")) 2000 else 100
  named <- c("arms", "outcome", "separation", "calibration", "convergence", "replicates", "unsupported", "formula")
  endings <- vapply(seq_len(count), function(seed) {
    case <- withr::with_seed(seed, awkward_case())
    tryCatch(
      toString(broken_promises(quietly(do.call(pelate, case)))),
      condition = function(condition) if (isTRUE(condition$code %in% named)) "refused" else conditionMessage(condition)
    )
  }, "")
  faults <- which(!endings %in% c("", "refused"))
  expect_identical(sprintf("seed %d: %s", faults, endings[faults]), character())
  expect_gt(mean(endings == ""), 0.4)
})
