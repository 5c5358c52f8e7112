# The paper's simulation design: one sample from it, or a whole study.

#' A sample from the paper's simulation design
#'
#' Draws a data set with a known average treatment effect, as in section 5 of Huang, Wu and Zeng.
#'
#' The covariates are `x1 = v1`, `x2 = v2 + 0.2 x1` and `x3 = v3 + 0.3 (x1 + x2)`, where `v1` is
#' standard normal, `v2` is Bernoulli(0.6) and `v3` is exponential with mean 1. The log odds of
#' treatment are a constant plus `0.2 x1 + 0.2 x2 - 0.5 x3`. The outcome has mean
#' `4.5 + x1 - 2 x2 + 3 x3` under treatment and `1 + x1 + x2 + 2 x3` under control, with normal
#' errors, so the average effect is 2.88. With `theta`, the two intercepts are `theta + 4.5` and
#' 3.88, as in section 5.2, and the average effect is `theta`.
#'
#' @param n The number of rows.
#' @param t The expected share of treated rows. The paper uses 0.3, 0.5 and 0.7.
#' @param rho The correlation between each potential outcome and its mean given the covariates. The
#'   paper uses 0.3, 0.5 and 0.7.
#' @param theta The true average effect, or `NULL` for the design of section 5.1.
#' @param seed A whole number, which leaves R's random numbers alone. `NULL` draws one from them, so
#'   that [set.seed()] works.
#' @return A data frame with the outcome `y`, the treatment `treat` (1 or 0) and the covariates
#'   `x1`, `x2` and `x3`.
#' @references Huang, Wu and Zeng (2024). Pseudo-empirical likelihood methods for causal inference.
#'   arXiv preprint.
#' @seealso [pel_study()] analyses many such samples.
#' @examples
#' d <- pel_data(400, t = 0.3, rho = 0.7, seed = 1)
#' head(d)
#' pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d)
#' @export
pel_data <- function(n, t = 0.5, rho = 0.5, theta = NULL, seed = NULL) {
  request <- list(
    n = check_count(n, "n"), t = check_level(t, "t"), rho = check_level(rho, "rho"),
    theta = if (!is.null(theta)) check_number(theta, "theta"), seed = resolve_seed(seed)
  )
  list2DF(engine_call("simulate", request)[c("y", "treat", "x1", "x2", "x3")])
}

#' Run the paper's simulation study
#'
#' Do the 95% intervals hold the true effect in 95% of samples? That share is their *coverage*. This
#' function draws many samples from the design of [pel_data()], analyses each, and reports the bias
#' of the estimators and the coverage, length and power of the intervals. Every combination of `n`,
#' `t`, `rho`, `scenario` and `theta` is one setting. The results depend on the seed, but not on the
#' threads, the backend or interruptions.
#'
#' # Which intervals
#' By default there are eight: the paper's six, and `mcp` with `sandwich` and with `jackknife`.
#'
#' | In the paper | `method` | `inference` |
#' |---|---|---|
#' | IPW2 | `ipw2` | `sandwich` |
#' | PELR | `pel` | `sandwich` |
#' | AIPW2 | `aipw2` | `sandwich` |
#' | AIPW2B | `aipw2` | `bootstrap` |
#' | MCP | `mcp` | `plugin` |
#' | MCPB | `mcp` | `bootstrap` |
#'
#' Give `method` or `inference` alone to keep some of the eight; a method that is not among them
#' gets the jackknife. Give both for every combination of the two, in which `plugin` goes with `mcp`
#' only. Nearly all the time goes to the bootstrap.
#'
#' @inheritParams pel_data
#' @param n,t,rho,theta Vectors of the values that [pel_data()] takes.
#' @param scenario Which working models are right: `"TT"` both, `"TF"` only the propensity model,
#'   `"FT"` only the outcome models. A wrong model leaves out `x3`.
#' @param nsim The number of samples for each setting.
#' @param B The number of bootstrap replicates for each sample.
#' @param method,inference Vectors of the values that [pelate()] takes. See "Which intervals".
#' @param level The confidence level.
#' @param checkpoint The path of a file in which finished work is saved. The same call, with the
#'   same `seed`, goes on from where a killed run stopped. A file that holds another study, or
#'   anything else, is refused and left as it is.
#' @param threads The number of threads. `NULL` uses all processors.
#' @param backend `"threads"`, or `"future"` for the workers of your plan: see [pelate-future].
#' @param progress Whether to show a progress bar.
#' @return A data frame of class `pelate_study`, with one row for each setting, method and
#'   inference, and the seed as its attribute `seed`. Its columns:
#'   * `n`, `t`, `rho`, `scenario`, `theta` (the true effect), `method`, `inference`;
#'   * `rb_percent`, the bias as a percentage of `theta` (`NA` where that is 0), and `mse`, the mean
#'     squared error;
#'   * `coverage` and `rejection`, the shares of intervals that contain `theta` and that exclude 0,
#'     and `length`, their mean length;
#'   * `failed`, the number of samples without a result, which the other columns leave out;
#'   * `rb_percent_se`, `mse_se`, `coverage_se`, `length_se` and `rejection_se`, the Monte Carlo
#'     standard errors;
#'   * `level`.
#' @inherit pel_data references
#' @seealso [plot.pelate_study()], and `vignette("paper-study", package = "pelate")`.
#' @examples
#' study <- pel_study(200, scenario = c("TT", "FT"), nsim = 200, seed = 1, inference = "sandwich")
#' study[c("scenario", "method", "rb_percent", "coverage", "coverage_se", "length")]
#' @export
pel_study <- function(n = 200, t = 0.5, rho = 0.5, scenario = "TT", nsim = 1000,
                      B = 1000, # nolint: object_name_linter.
                      seed = NULL, theta = NULL, method = NULL, inference = NULL, level = 0.95,
                      checkpoint = NULL, threads = NULL, backend = "threads",
                      progress = interactive()) {
  backend <- check_choice(backend, "backend", c("threads", "future"))
  progress <- check_flag(progress, "progress")
  request <- c(
    list(
      n = check_each(n, "n", check_count), t = check_each(t, "t", check_level),
      rho = check_each(rho, "rho", check_level),
      scenario = check_each(scenario, "scenario", check_choice, c("TT", "TF", "FT")),
      theta = if (!is.null(theta)) check_each(theta, "theta", check_number),
      nsim = check_count(nsim, "nsim", 2), B = check_count(B, "B"), level = check_level(level)
    ),
    study_intervals(method, inference),
    list(
      checkpoint = checkpoint_path(checkpoint),
      threads = resolve_threads(threads),
      seed = resolve_seed(seed)
    )
  )
  if (is.null(seed) && !is.null(checkpoint)) {
    pel_inform(
      "seed", "To resume this study from its checkpoint, add seed = ", as.integer(request$seed), "."
    )
  }
  reply <- if (backend == "future") {
    future_study(request, progress)
  } else {
    engine_call("study", request, progress)
  }
  if (reply$arm_shares == "equal" && "jackknife" %in% reply$inference) {
    pel_inform(
      "shares", "pelate 0.1.0 began this study, so its jackknife keeps that release's equal shares."
    )
  }
  study_table(reply, request)
}

study_table <- function(reply, request) {
  measures <- c("rb_percent", "mse", "coverage", "length", "rejection")
  setting <- c("n", "t", "rho", "scenario", "theta", "method", "inference")
  columns <- c(setting, measures, "failed", paste0(measures, "_se"))
  table <- list2DF(lapply(reply[columns], function(values) replace(values, is.na(values), NA)))
  table$level <- request$level
  structure(table, class = c("pelate_study", "data.frame"), seed = request$seed)
}

# The pairs of method and inference to send. Sending none asks for the engine's usual eight.
study_intervals <- function(method, inference) {
  if (is.null(method) && is.null(inference)) return(NULL)
  info <- engine_info()
  usual <- list2DF(list(method = info$study.method, inference = info$study.inference))
  pairs <- cross_intervals(method %||% unique(usual$method), inference %||% inference_choices)
  if (!is.null(method) && !is.null(inference)) return(pairs)
  is_usual <- do.call(paste, pairs) %in% do.call(paste, usual)
  pairs[ifelse(pairs$method %in% usual$method, is_usual, pairs$inference == "jackknife"), ]
}

# Java knows nothing of R's working directory or of "~".
checkpoint_path <- function(path) {
  if (is.null(path)) return(NULL)
  if (!is_string(path) || !nzchar(path)) refuse_argument("checkpoint", "the path of a file", path)
  if (dir.exists(path) || !dir.exists(dirname(path))) {
    pel_abort(
      "checkpoint", "`checkpoint` must name a file in a folder that exists, which ", quoted(path),
      " does not."
    )
  }
  file.path(normalizePath(dirname(path)), basename(path))
}
