# Arguments that arrive in `...`. None is passed over if it asks for something.

# What other packages call our arguments. The nearest spelling would often lead to another analysis.
foreign_hints <- c(
  weightit = paste(
    " To use the scores of a WeightIt object w, write `propensity = w$ps`;",
    "`weights` are sampling weights."
  ),
  ps = " Scores go in `propensity`.",
  ps.estimate = " Scores go in `propensity`.",
  out.estimate = " Predicted outcomes go in `predictions`.",
  s.weights = " Sampling weights go in `weights`.",
  offset = " For rates, add offset(log(time)) to the outcome's formula, with family = poisson.",
  focal = " The target arm of the ATT goes in `treated`.",
  vcov = " The variance is chosen by `inference` and `cluster`."
)

refit_hint <- paste(
  " A fit's settings are fixed.",
  "Change them with update(), as in update(fit, cluster = ~ site)."
)

# Arguments with which other models' methods give other numbers.
refit_arguments <- function() {
  of_other_packages <- c(
    "type", "vcov", "vcov.", "vcov_args", "robust", "se", "se.type", "se_type", "clusters",
    "adjust", "conf.method", "conf.type"
  )
  c(setdiff(names(argument_table), c("data", "progress")), of_other_packages)
}

# Refuses whatever arrived in `...`, without evaluating it. `dots` is substitute(list(...)).
check_no_dots <- function(dots, caller, known = character(), hint = NULL) {
  if (length(dots) == 1L) return(invisible())
  name <- c(names(dots)[-1L], "")[1L]
  given <- paste0(name, if (nzchar(name)) " = ", describe_value(dots[[2L]]))
  reads_a_fit <- !caller %in% c("pelate()", "pel_control()")
  if (caller == "pelate()" && name %in% names(foreign_hints)) hint <- foreign_hints[[name]]
  if (reads_a_fit && name %in% refit_arguments()) hint <- refit_hint
  hint <- hint %||% suggest(name, known)
  pel_abort("argument", caller, " has no use for the argument ", backtick(given), ".", hint)
}

# For methods to which other packages send arguments meant for other models. It refuses those that
# ask for other numbers.
check_idle_dots <- function(dots, caller, also = character()) {
  asked <- names(dots) %in% c(refit_arguments(), also) & !vapply(as.list(dots), is.null, NA)
  if (any(asked)) check_no_dots(dots[c(1L, which(asked))], caller)
}
