# Methods for the package parameters. Each argument that its generics document is honoured, or is
# refused by name.

# nolint start: object_name_linter.

#' @exportS3Method parameters::model_parameters
model_parameters.pelate <- function(model, ci = model$level, exponentiate = FALSE, ...,
                                    p_adjust = NULL, keep = NULL, drop = NULL) {
  given <- Filter(Negate(isFALSE), list(...))
  check_idle_dots(as.call(c(quote(list), given)), "model_parameters()", unhonoured_parameters)
  level <- ci %||% model$level
  ratio <- model$effect != "difference"
  exponentiate <- isTRUE(exponentiate) || (ratio && identical(exponentiate, "nongaussian"))
  rows <- tidy(model, conf.int = TRUE, conf.level = level, exponentiate = exponentiate)
  rows <- rows[kept_parameters(rows$term, keep, drop), ]
  p_adjust <- check_choice(p_adjust %||% "none", "p_adjust", stats::p.adjust.methods)
  table <- data.frame(
    Parameter = rows$term,
    Coefficient = rows$estimate,
    SE = rows$std.error * if (exponentiate) rows$estimate else 1,
    CI = level,
    CI_low = rows$conf.low,
    CI_high = rows$conf.high,
    p = stats::p.adjust(rows$p.value, p_adjust)
  )
  about <- list(
    class = c("parameters_model", "see_parameters_model", "data.frame"),
    ci = level,
    model_class = "pelate",
    exponentiate = exponentiate,
    p_adjust = if (p_adjust != "none") p_adjust,
    pretty_names = stats::setNames(nm = rows$term),
    no_caption = TRUE,
    coefficient_name = paste0(if (ratio && !exponentiate) "Log ", effect_label(model))
  )
  do.call(structure, c(list(table), about, pick(given, c("digits", "ci_digits", "p_digits"))))
}

#' @exportS3Method parameters::ci
ci.pelate <- function(x, ci = x$level, ...) {
  at_level <- function(level) parameter_columns(x, c("CI", "CI_low", "CI_high"), ci = level, ...)
  do.call(rbind, lapply(ci, at_level))
}

#' @exportS3Method parameters::standard_error
standard_error.pelate <- function(model, ...) parameter_columns(model, "SE", ...)

#' @exportS3Method parameters::p_value
p_value.pelate <- function(model, ...) parameter_columns(model, "p", ...)

# nolint end

# These ask for other intervals, other estimates, or figures that a fit does not have.
unhonoured_parameters <- c(
  "ci_method", "bootstrap", "standardize", "dof", "summary", "include_info"
)

parameter_columns <- function(.fit, .columns, ...) {
  data.frame(unclass(model_parameters.pelate(.fit, ...))[c("Parameter", .columns)])
}

# `keep` and `drop` are regular expressions, of which a term must match any and none.
kept_parameters <- function(terms, keep, drop) {
  matches <- function(patterns) grepl(paste(patterns, collapse = "|"), terms, perl = TRUE)
  kept <- (is.null(keep) | matches(keep)) & (is.null(drop) | !matches(drop))
  if (any(kept)) return(kept)
  pel_abort("argument", "`keep` and `drop` leave none of the terms ", enumerate(quoted(terms)), ".")
}
