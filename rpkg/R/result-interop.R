#' A fit in other packages
#'
#' pelate needs none of these packages. Its methods for them are registered when they are loaded.
#'
#' * mice: `pool()` applies Rubin's rules, with the degrees of freedom of [df.residual()].
#' * survey and mitools: `with()` fits each of a list of imputed designs, and `MIcombine()` pools
#'   them.
#' * cobalt: `bal.tab()`, `love.plot()` and `get.w()` give the figures of [pel_balance()], with
#'   `binary = "std"`. A target's rows are one more group, with which each arm is compared.
#' * marginaleffects: `hypotheses()` gives Wald intervals and tests for functions of [coef()].
#' * parameters: `model_parameters()`, `ci()` and `p_value()` give pelate's own interval and test.
#'   `p_adjust`, `keep` and `drop` work as for other models.
#' * modelsummary, texreg and broom.helpers: `modelsummary()`, `screenreg()` and `tidy_plus_plus()`
#'   put the same into tables.
#' * insight: `get_parameters()`, `get_varcov()`, `model_info()` and others answer what those
#'   packages ask of a model.
#'
#' cobalt multiplies weights by sampling weights, so it is given the sampling weights as `s.weights`
#' and the final weights divided by them. `get.w(fit, s.weights = TRUE)` gives the final weights
#' themselves.
#'
#' A table cannot be given another variance, as by `vcov = "HC3"`. Use [update.pelate()] for that.
#'
#' @name pelate-interop
#' @examplesIf requireNamespace("parameters", quietly = TRUE)
#' parameters::model_parameters(pelate(y ~ x1 + x3, treat ~ x1 + x3, pel_data(200, seed = 1)))
NULL

# nolint start: object_name_linter, object_length_linter.

#' @exportS3Method cobalt::bal.tab
bal.tab.pelate <- function(x, ..., s.weights = NULL, s.d.denom = NULL) {
  fit <- current_fit(x, "x")
  sampled <- fit$sampling_weights
  given <- if (is_string(s.weights)) fit$inputs$data[[s.weights]] else s.weights
  if (length(given) != length(fit$y)) given <- given[fit$rows]
  agree <- isTRUE(all.equal(as.double(given / sum(given)), sampled / sum(sampled)))
  if (!is.null(s.weights) && !agree) {
    pel_abort(
      "argument", "`s.weights` are not the sampling weights of the fit. Leave them out, since the ",
      "fit brings its own, or refit with update(fit, weights =)."
    )
  }
  parts <- cobalt_parts(fit)
  defaults <- without_nulls(pick(parts, c("s.d.denom", "cluster", "distance", "focal")))
  defaults$s.d.denom <- s.d.denom %||% defaults$s.d.denom
  parts <- parts[c("treat", "covs", "weights", "s.weights")]
  given <- list(...)
  do.call(cobalt::bal.tab, c(list(parts), given, defaults[!names(defaults) %in% names(given)]))
}

#' @exportS3Method cobalt::get.w
get.w.pelate <- function(x, s.weights = FALSE, ...) {
  fit <- current_fit(x, "x")
  by_data_row(fit, fit$weights / ((if (!isTRUE(s.weights)) fit$sampling_weights) %||% 1), 0)
}

# marginaleffects moves each of these in turn, and one NaN would spread to every standard error.
#' @exportS3Method marginaleffects::get_coef
get_coef.pelate <- function(model, ...) coef(model)[!is.na(coef(model))]

#' @exportS3Method marginaleffects::set_coef
set_coef.pelate <- function(model, coefs, ...) {
  model <- current_fit(model, "model")
  model$estimate[!is.na(model$estimate)] <- unname(coefs)
  model
}

#' @exportS3Method marginaleffects::get_predict
get_predict.pelate <- function(model, newdata, ...) {
  pel_abort(
    "unsupported", "A fit is a marginal effect already, and has no predictions to average. Use ",
    "marginaleffects::hypotheses() or pel_means()."
  )
}

#' @exportS3Method insight::get_parameters
get_parameters.pelate <- function(x, ...) {
  data.frame(Parameter = names(coef(x)), Estimate = unname(coef(x)))
}

#' @exportS3Method insight::find_parameters
find_parameters.pelate <- function(x, flatten = FALSE, ...) {
  if (flatten) names(coef(x)) else list(conditional = names(coef(x)))
}

#' @exportS3Method insight::get_varcov
get_varcov.pelate <- function(x, ...) {
  check_idle_dots(evaluated_dots(...), "get_varcov()")
  vcov(x)
}

#' @exportS3Method insight::get_statistic
get_statistic.pelate <- function(x, ...) {
  structure(
    data.frame(Parameter = names(coef(x)), Statistic = tidy(x)$statistic),
    statistic = "chi-squared statistic"
  )
}

#' @exportS3Method insight::model_info
model_info.pelate <- function(x, ...) {
  # insight describes a model by some fifty flags, which a regression with the effect's link has
  # too.
  family <- switch(
    x$effect, difference = gaussian(), ratio = stats::poisson(), odds_ratio = stats::binomial()
  )
  info <- insight::model_info(stats::glm(y ~ 1, family, data.frame(y = 0:1)))
  utils::modifyList(info, list(n_obs = nobs(x)))
}

#' @exportS3Method modelsummary::glance_custom
glance_custom.pelate <- function(x, ...) {
  row <- glance(x)
  round(row[startsWith(names(row), "ess")], 1L)
}

#' @exportS3Method broom.helpers::model_identify_variables
model_identify_variables.pelate <- function(model) {
  # broom.helpers would otherwise look for the terms among the columns of a model matrix.
  terms <- names(coef(model))
  tibble::tibble(
    term = terms, variable = terms, var_class = "numeric", var_type = "continuous", var_nlevels = NA
  )
}

# nolint end

cobalt_parts <- function(fit) {
  if (has_target(fit)) return(cobalt_target_parts(fit))
  list(
    treat = fit$treat,
    covs = fit$covs,
    weights = fit$weights / (fit$sampling_weights %||% 1),
    s.weights = fit$sampling_weights,
    distance = if (!is.matrix(fit$distance)) data.frame(distance = fit$distance),
    s.d.denom = c(fit$arms$names[fit$arms$target], if (has_dose(fit)) "all" else "pooled")[1L],
    cluster = if (!is.null(fit$labels$by)) in_order(fit$means$subgroup)[fit$cell]
  )
}

# The target is one more group, with which cobalt compares each arm.
cobalt_target_parts <- function(fit) {
  if (!length(fit$target$covs)) {
    pel_abort(
      "unsupported", "cobalt compares groups of rows, and this `target` has no rows with ",
      "covariates. Use pel_balance(), or plot(fit, \"balance\")."
    )
  }
  stacked <- with_target_as_arm(fit)
  groups <- make.unique(c("target", fit$arms$names))[c(seq_len(arm_count(fit)) + 1L, 1L)]
  subgroup <- (stacked$cell - 1L) %/% length(groups) + 1L
  list(
    treat = factor_of(arm_of(stacked), groups),
    covs = list2DF(stacked$covs),
    weights = stacked$weights / stacked$sampling_weights,
    s.weights = stacked$sampling_weights,
    s.d.denom = "target",
    focal = "target",
    cluster = if (!is.null(fit$labels$by)) factor_of(subgroup, unique(fit$means$subgroup))
  )
}

# Other packages pass on their own arguments whether or not the user set them, so these must be
# judged by value.
evaluated_dots <- function(...) as.call(c(quote(list), list(...)))

texreg_table <- function(model, ...) {
  rows <- tidy(model, conf.int = TRUE, ...)
  texreg::createTexreg(
    rows$term, rows$estimate, rows$std.error, rows$p.value, rows$conf.low, rows$conf.high,
    gof.names = "Num. obs.", gof = nobs(model), gof.decimal = FALSE
  )
}

# What NAMESPACE cannot say: texreg's generic is S4, marginaleffects has a list of the classes that
# it accepts, and cobalt::bal.plot() reads its object through a generic that is not exported.
register_with_other_packages <- function() {
  when_loaded <- function(package, action) {
    setHook(packageEvent(package, "onLoad"), function(...) action())
    if (isNamespaceLoaded(package)) action()
  }
  when_loaded("texreg", function() {
    where <- new.env(parent = asNamespace("texreg"))
    methods::setPackageName("pelate", where)
    methods::setOldClass("pelate", where = where)
    methods::setMethod(texreg::extract, "pelate", texreg_table, where = where)
  })
  when_loaded("cobalt", function() {
    read_list <- get0("x2base.default", asNamespace("cobalt"), inherits = FALSE)
    read_fit <- function(x, ...) read_list(without_nulls(cobalt_parts(current_fit(x))), ...)
    if (!is.null(read_list)) registerS3method("x2base", "pelate", read_fit, asNamespace("cobalt"))
  })
  when_loaded("marginaleffects", function() {
    options(
      marginaleffects_model_classes = union(getOption("marginaleffects_model_classes"), "pelate")
    )
  })
}
