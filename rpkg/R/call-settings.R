# The options of pelate() that do not depend on the data.

inference_choices <- c("jackknife", "sandwich", "bootstrap", "plugin")

method_choices <- function() engine_info()$methods.name

# What the engine says of a method: its description, and whether it has an outcome model, a likelihood and a plug-in.
method_traits <- function(method) {
  traits <- c("description", "outcome_model", "likelihood", "plugin")
  values <- lapply(engine_info()[paste0("methods.", traits)], `[`, match(method, method_choices()))
  stats::setNames(c(values[1L], lapply(values[-1L], as.logical)), traits)
}

#' Numerical settings
#'
#' Settings of the solvers, for the `control` argument of [pelate()]. The defaults suit nearly all data.
#'
#' @param tolerance How closely the working models and the weights must solve their equations, from 1e-12 to 1e-3.
#'   The engine works on standardised columns, so this does not depend on the data's units.
#' @param max_iterations The most iterations that any one solver may take. A fit that needs more stops with an error of
#'   class `pelate_error_convergence`.
#' @param exact_jackknife_limit Up to this many rows (or clusters), the jackknife refits every model without each in
#'   turn. Beyond it, it refits for the most influential ones and approximates the rest, so that its time grows in
#'   proportion to the rows. `Inf` always refits.
#' @param ... Must be empty.
#' @param arm_shares How a likelihood ratio divides a change in the effect among the arms. `"equal"` is the paper's
#'   way. With `"effective"` each arm counts by its effective sample size, so a small arm takes most of the change and
#'   the interval follows its skew. `"auto"` is `"effective"` under the jackknife and `"equal"` otherwise.
#' @param max_trees,depth,learning_rate,subsample,leaf_size,patience For `learner = "boosting"`: the most trees in a
#'   model, the splits from root to leaf, the share of each tree's fit that is kept, the share of the rows that it sees
#'   (but at most 32,768), the fewest rows in a leaf, and the trees without a held-out gain after which growing stops.
#' @param bounded_jackknife Whether data of over 8,000 rows get fewer refits, wherever those show that the rest would
#'   barely change the standard error. It applies to the default `exact_jackknife_limit` only.
#' @return A list of class `pelate_control`.
#' @examples
#' d <- pel_data(200, seed = 1)
#' pelate(y ~ x1 + x2, treat ~ x1 + x2, d, control = pel_control(tolerance = 1e-10))
#' @export
pel_control <- function(tolerance = 1e-8, max_iterations = 200, exact_jackknife_limit = 1000, ...,
                        arm_shares = "auto", max_trees = 2000, depth = 3, learning_rate = 0.1, subsample = 0.5,
                        leaf_size = 10, patience = 30, bounded_jackknife = missing(exact_jackknife_limit)) {
  check_no_dots(substitute(list(...)), "pel_control()", names(formals(pel_control)))
  if (!is_number(tolerance) || tolerance < 1e-12 || tolerance > 1e-3) {
    refuse_argument("tolerance", "a number from 1e-12 to 1e-3", tolerance)
  }
  bounded_jackknife <- check_flag(bounded_jackknife, "bounded_jackknife")
  if (identical(exact_jackknife_limit, Inf)) exact_jackknife_limit <- .Machine$integer.max
  control <- list(
    tolerance = as.double(tolerance),
    max_iterations = check_count(max_iterations, "max_iterations"),
    exact_jackknife_limit = check_count(exact_jackknife_limit, "exact_jackknife_limit", least = 0),
    arm_shares = check_choice(arm_shares, "arm_shares", c("auto", "effective", "equal")),
    max_trees = check_count(max_trees, "max_trees", least = 0), depth = check_count(depth, "depth"),
    learning_rate = check_share(learning_rate, "learning_rate"), subsample = check_share(subsample, "subsample"),
    leaf_size = check_count(leaf_size, "leaf_size"), patience = check_count(patience, "patience"),
    bounded_jackknife = bounded_jackknife
  )
  if (control$depth > 8L) refuse_argument("depth", "at most 8", depth)
  structure(control, class = "pelate_control")
}

# `given` holds the arguments of pelate() by name.
fit_settings <- function(given) {
  settings <- list(
    method = check_choice(given$method, "method", method_choices()),
    inference = check_choice(given$inference, "inference", inference_choices),
    family = family_name(given$family),
    link = check_choice(given$link, "link", c("logit", "probit")),
    estimand = check_choice(given$estimand, "estimand", c("ATE", "ATT", "ATC", "ATO")),
    effect = check_choice(given$effect, "effect", c("difference", "ratio", "odds_ratio")),
    treated = given$treated, reference = given$reference,
    na_action = given$na.action, horizon = check_horizon(given$horizon),
    measure = if (!is.null(given$measure)) check_choice(given$measure, "measure", c("risk", "survival", "rmst")),
    level = check_level(given$level),
    trim = check_trim(given$trim),
    control = check_control(given$control),
    progress = check_flag(given$progress, "progress"),
    threads = if (!is.null(given$threads)) check_count(given$threads, "threads")
  )
  settings$traits <- method_traits(settings$method)
  settings$learner <- check_learner(given$learner)
  learns <- !all(vapply(settings$learner, identical, NA, "glm"))
  if (!learns && !is.null(given$folds)) inform_unused("folds", "only a `learner` is cross-fitted")
  settings$folds <- check_count(given$folds %||% 5L, "folds", least = 2)
  # A learner needs the seed whatever the inference.
  seed <- if (learns) resolve_seed(given$seed)
  if (learns) given$seed <- if (settings$inference == "bootstrap" && is.null(given$resamples)) seed
  settings <- c(settings, bootstrap_settings(given, settings$inference == "bootstrap"))
  if (learns) settings$seed <- seed
  settings
}

check_control <- function(control) {
  known <- setdiff(names(formals(pel_control)), "...")
  if (!is.list(control) || length(intersect(names(control), known)) != length(control)) {
    unknown <- setdiff(names(control), known)
    hint <- if (length(unknown)) paste0(" It has no setting ", backtick(unknown[1L]), ".", suggest(unknown[1L], known))
    refuse_argument("control", "a result of pel_control()", control, hint)
  }
  do.call(pel_control, unclass(control))
}

check_trim <- function(trim) {
  if (is.null(trim)) return(NULL)
  valid <- is.numeric(trim) && length(trim) == 2L && isTRUE(trim[1L] >= 0 & trim[1L] < trim[2L] & trim[2L] <= 1)
  if (!valid) refuse_argument("trim", "the lowest and highest score to keep, such as c(0.05, 0.95)", trim)
  as.double(trim)
}

# A quasi family has the estimating equations of its namesake, and no inference here uses the dispersion.
family_name <- function(family) {
  links <- c(gaussian = "identity", binomial = "logit", poisson = "log")
  if (is.function(family)) family <- tryCatch(family(), error = function(error) family)
  name <- if (inherits(family, "family")) family$family else family
  if (is_string(name)) name <- sub("^quasi(binomial|poisson)$", "\\1", name)
  name <- check_choice(name, "family", names(links))
  if (inherits(family, "family") && family$link != links[[name]]) {
    pel_abort(
      "unsupported", "`family` ", name, " works with the ", links[[name]], " link only, not ", quoted(family$link),
      ". For a ratio of means use `effect = \"ratio\"`; for a probit propensity model, `link = \"probit\"`."
    )
  }
  name
}

# Options of the bootstrap are checked even where they have no use. There they draw a message, not an error, so that
# update(fit, inference = "sandwich") works. `given$B` is NULL unless the user gave it.
bootstrap_settings <- function(given, bootstrap) {
  settings <- list(
    B = if (!is.null(given[["B"]])) check_count(given[["B"]], "B"),
    seed = if (!is.null(given$seed)) resolve_seed(given$seed),
    resamples = given$resamples,
    backend = check_choice(given$backend, "backend", c("threads", "future"))
  )
  if (!bootstrap) {
    set <- c(lengths(settings[c("B", "seed", "resamples")]) > 0L, backend = settings$backend != "threads")
    if (any(set)) inform_unused(names(set)[set], "only inference = \"bootstrap\" resamples the data")
    return(list(B = NULL, seed = NULL, resamples = NULL, backend = "threads"))
  }
  if (!is.null(settings$resamples)) return(resample_settings(settings))
  settings[c("B", "seed")] <- list(settings[["B"]] %||% 1000L, resolve_seed(settings$seed))
  settings
}

resample_settings <- function(settings) {
  resamples <- settings$resamples
  if (!is.matrix(resamples) || !is.numeric(resamples) || !length(resamples)) {
    refuse_argument("resamples", "a matrix of row numbers with one column for each replicate", resamples)
  }
  if ((settings[["B"]] %||% ncol(resamples)) != ncol(resamples)) {
    pel_abort("argument", "`B` is ", settings$B, " but `resamples` has ", ncol(resamples), " columns. Leave out `B`.")
  }
  if (!is.null(settings$seed)) inform_unused("seed", "`resamples` fixes every replicate")
  settings[c("B", "seed")] <- list(ncol(resamples), NULL)
  settings
}

inform_unused <- function(names, reason) {
  pel_inform("unused", enumerate(backtick(names)), " had no effect: ", reason, ".")
}

check_resamples <- function(resamples, rows) {
  if (is.null(resamples)) return(NULL)
  if (nrow(resamples) != rows) {
    pel_abort(
      "argument", "`resamples` has ", count_of(nrow(resamples), "row"), " but must have ", format_count(rows),
      ", one for each row of the data that is left after `subset` and missing values."
    )
  }
  whole <- is.integer(resamples) || isTRUE(all(resamples == trunc(resamples)))
  if (!whole || !isTRUE(min(resamples) >= 1 && max(resamples) <= rows)) {
    wrong <- resamples[!resamples %in% seq_len(rows)][1L]
    refuse_argument("resamples", paste("row numbers from 1 to", format_count(rows)), wrong)
  }
  if (is.integer(resamples)) unclass(resamples) else as.integer(resamples)
}
