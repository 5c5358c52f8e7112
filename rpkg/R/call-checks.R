# Checks of single arguments. Each returns the value in its plain form, or names the argument and what it was given.

refuse_argument <- function(name, wanted, value, hint = "") {
  pel_abort("argument", backtick(name), " must be ", wanted, ", not ", describe_value(value), ".", hint)
}

is_string <- function(value) is.character(value) && length(value) == 1L && !is.na(value)

is_number <- function(value) is.numeric(value) && length(value) == 1L && is.finite(value)

check_choice <- function(value, name, choices) {
  if (is.factor(value)) value <- as.character(value) # as expand.grid() makes them
  if (!is_string(value) || !value %in% choices) {
    hint <- if (is_string(value)) suggest(value, choices, quoted) else ""
    refuse_argument(name, paste("one of", enumerate(quoted(choices), Inf, "or")), value, hint)
  }
  unname(value)
}

check_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) refuse_argument(name, "TRUE or FALSE", value)
  isTRUE(value)
}

check_number <- function(value, name) {
  if (!is_number(value)) refuse_argument(name, "one finite number", value)
  as.double(value)
}

check_finite_numbers <- function(value, name) {
  if (!is.numeric(value) || !length(value) || !all(is.finite(value))) refuse_argument(name, "finite numbers", value)
  as.double(value)
}

check_count <- function(value, name, least = 1) {
  if (!is_number(value) || value != round(value) || value < least) {
    refuse_argument(name, paste("a whole number of at least", least), value)
  }
  if (value > .Machine$integer.max) {
    pel_abort("limit", backtick(name), " is ", format_count(value), ", which is beyond the limits in ?pel_java_info.")
  }
  as.integer(value)
}

check_share <- function(value, name) {
  if (!is_number(value) || value <= 0 || value > 1) refuse_argument(name, "a number above 0 and at most 1", value)
  as.double(value)
}

check_level <- function(value, name = "level") {
  if (!is_number(value) || value <= 0 || value >= 1) {
    percent <- is_number(value) && value > 1 && value < 100
    hint <- if (percent) paste0(" For ", value, "%, write ", value / 100, ".") else ""
    refuse_argument(name, "a number between 0 and 1", value, hint)
  }
  as.double(value)
}

# What other packages call our arguments. The nearest spelling would often lead to another analysis.
foreign_hints <- c(
  weightit = " To use the scores of a WeightIt object w, write `propensity = w$ps`; `weights` are sampling weights.",
  ps = " Scores go in `propensity`.", ps.estimate = " Scores go in `propensity`.",
  out.estimate = " Predicted outcomes go in `predictions`.", s.weights = " Sampling weights go in `weights`.",
  focal = " The target arm of the ATT goes in `treated`.",
  vcov = " The variance is chosen by `inference` and `cluster`."
)

# Refuses whatever arrived in `...`, without evaluating it. `dots` is substitute(list(...)).
check_no_dots <- function(dots, caller, known = character(), hint = NULL) {
  if (length(dots) == 1L) return(invisible())
  name <- c(names(dots)[-1L], "")[1L]
  given <- paste0(name, if (nzchar(name)) " = ", describe_value(dots[[2L]]))
  if (caller == "pelate()" && name %in% names(foreign_hints)) hint <- foreign_hints[[name]]
  if (!caller %in% c("pelate()", "pel_control()") && name %in% refit_arguments()) hint <- refit_hint
  hint <- hint %||% suggest(name, known)
  pel_abort("argument", caller, " has no use for the argument ", backtick(given), ".", hint)
}

# Arguments with which other models' methods give other numbers.
refit_arguments <- function() {
  c(
    setdiff(names(formals(pelate)), c("...", "data", "progress")), "type", "vcov", "vcov.", "vcov_args", "robust",
    "se", "se.type", "se_type", "clusters", "adjust", "conf.method", "conf.type"
  )
}

refit_hint <- " A fit's settings are fixed. Change them with update(), as in update(fit, cluster = ~ site)."

# For methods to which other packages send arguments meant for other models: refuses those that ask for other numbers.
check_idle_dots <- function(dots, caller, also = character()) {
  asked <- names(dots) %in% c(refit_arguments(), also) & !vapply(as.list(dots), is.null, NA)
  if (any(asked)) check_no_dots(dots[c(1L, which(asked))], caller)
}

# A given seed leaves R's generator alone; without one, set.seed() decides.
resolve_seed <- function(seed) {
  if (is.null(seed)) return(as.double(sample.int(.Machine$integer.max, 1L)))
  if (!is_number(seed) || seed != round(seed) || abs(seed) > 2^53) refuse_argument("seed", "a whole number", seed)
  as.double(seed)
}

# All processors unless the user says otherwise, and at most two where R CMD check asks for that.
resolve_threads <- function(threads) {
  threads <- if (is.null(threads)) as.integer(engine_info()$processors) else check_count(threads, "threads")
  limited <- !tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_")) %in% c("", "false")
  if (limited) min(threads, 2L) else threads
}

need_package <- function(name, purpose) {
  if (!requireNamespace(name, quietly = TRUE)) {
    pel_abort(
      "package", "The package ", name, " is needed for ", purpose, ". Install it with install.packages(\"", name, "\")."
    )
  }
}

`%||%` <- function(value, fallback) if (is.null(value)) fallback else value
