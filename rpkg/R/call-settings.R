# The settings of one analysis: checked one by one, and then against each other.

# A part for each setting in the table, with its default if it was not given, and two more:
# * `given`: the checked values of those that were given, which is what a fit remembers.
# * `traits`: what the engine says of the method.
new_settings <- function(values, given) {
  c(values[setting_arguments], list(given = given, traits = method_traits(values$method)))
}

# A setting that is NULL has its default. The exception is `na.action`, as in lm().
read_settings <- function(given) {
  if ("na.action" %in% names(given)) given$na.action <- given$na.action %||% "na.pass"
  given <- check_settings(without_nulls(given))
  values <- c(given, default_settings(setdiff(setting_arguments, names(given))))
  inform_of_unused(values, given)
  settled <- c(resampling_settings(values, given), list(threads = resolve_threads(values$threads)))
  new_settings(replace(values, names(settled), settled), given)
}

checked_defaults <- new.env(parent = emptyenv())

# Simulations make thousands of fits, so the defaults that never change are checked only once.
default_settings <- function(names) {
  checked <- function(names) {
    check_settings(lapply(formals(pelate)[names], eval, environment(pelate)))
  }
  changing <- c("na.action", "progress")
  checked_defaults$all <- checked_defaults$all %||% checked(setdiff(setting_arguments, changing))
  c(pick(checked_defaults$all, names), checked(changing[changing %in% names]))
}

check_settings <- function(values) {
  map_named(values, function(value, name) {
    if (!is.null(value)) argument_table[[name]]$check(value, name)
  })
}

# Its description, and whether it has an outcome model, a likelihood and a plug-in variance.
method_traits <- function(method) {
  info <- engine_info()
  position <- match(method, info$methods.name)
  list(
    description = info$methods.description[position],
    outcome_model = info$methods.outcome_model[position] == 1L,
    likelihood = info$methods.likelihood[position] == 1L,
    plugin = info$methods.plugin[position] == 1L
  )
}

not_cross_fitted <- "only a `learner` is cross-fitted"

# The learners that are no regressions, by the role of their model.
asked_learners <- function(settings) {
  Filter(function(learner) !identical(learner, "glm"), settings$learner)
}

asks_for_learner <- function(settings) length(asked_learners(settings)) > 0L

# A setting without a use draws a message, not an error, so that update(fit, inference = "sandwich")
# works on a bootstrap fit.
inform_of_unused <- function(values, given) {
  inform <- function(names, reason) {
    names <- intersect(names, names(given))
    if (!length(names)) return()
    pel_inform("unused", enumerate(backtick(names)), " had no effect: ", reason, ".")
  }
  learns <- asks_for_learner(values)
  if (!learns) inform("repeats", not_cross_fitted)
  if (values$measure != "quantile") inform("probs", "only measure = \"quantile\" has quantiles")
  if (learns && isTRUE(values$check)) inform("check", "only regressions are checked")
  if (values$inference != "bootstrap") {
    idle <- c("B", if (!learns) "seed", "resamples", if (values$backend != "threads") "backend")
    inform(idle, "only inference = \"bootstrap\" resamples the data")
  } else if (!is.null(values$resamples) && !learns) {
    inform("seed", "`resamples` fixes every replicate")
  }
}

# `B`, `seed`, `resamples` and `backend` as they will be used.
resampling_settings <- function(values, given) {
  bootstrap <- values$inference == "bootstrap"
  resamples <- if (bootstrap) values$resamples
  if (!is.null(resamples)) check_resample_count(given[["B"]], resamples)
  if (bootstrap && values$backend == "future" && values$repeats > 1L) {
    pel_abort("unsupported", "`repeats` cannot be used with backend = \"future\". Use threads.")
  }
  needs_seed <- asks_for_learner(values) || (bootstrap && is.null(resamples))
  list(
    B = if (bootstrap) ncol(resamples) %||% values[["B"]],
    seed = if (needs_seed) resolve_seed(values$seed),
    resamples = resamples,
    backend = if (bootstrap) values$backend else "threads"
  )
}

check_resample_count <- function(asked, resamples) {
  if (is.null(asked) || asked == ncol(resamples)) return(invisible())
  pel_abort(
    "argument", "`B` is ", asked, " but `resamples` has ", ncol(resamples),
    " columns. Leave out `B`."
  )
}

# A given seed leaves R's generator alone; without one, set.seed() decides.
resolve_seed <- function(seed) check_seed(seed %||% sample.int(.Machine$integer.max, 1L))

# All processors unless the user says otherwise, and at most two where R CMD check asks for that.
resolve_threads <- function(threads) {
  threads <- check_count(threads %||% engine_info()$processors, "threads")
  limited <- !tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_")) %in% c("", "false")
  if (limited) min(threads, 2L) else threads
}
