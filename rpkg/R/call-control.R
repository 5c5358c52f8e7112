#' Numerical settings
#'
#' Settings for the `control` argument of [pelate()]. The defaults suit nearly all data, so you need
#' this function only when a message points to it, or to reproduce an analysis that used other
#' settings. The first three arguments govern the solvers and the jackknife, and those from
#' `max_trees` to `patience` govern the boosted trees.
#'
#' @param tolerance How closely the working models and the weights must solve their equations, from
#'   1e-12 to 1e-3. The engine works on standardised columns, so this does not depend on the data's
#'   units.
#' @param max_iterations The most iterations that any one solver may take. A fit that needs more
#'   stops with an error of class `pelate_error_convergence`.
#' @param exact_jackknife_limit Up to this many rows (or clusters), the jackknife refits every model
#'   without each in turn. Beyond it, it refits for the most influential ones and approximates the
#'   rest, so that its time grows in proportion to the rows. `Inf` always refits.
#' @param ... Must be empty.
#' @param arm_shares How a likelihood ratio divides a change in the effect among the arms. `"equal"`
#'   is the paper's way. With `"effective"` each arm counts by its effective sample size, so a small
#'   arm takes most of the change and the interval follows its skew. `"auto"` is `"effective"` under
#'   the jackknife and `"equal"` otherwise.
#' @param max_trees,depth,learning_rate,subsample,leaf_size,patience For `learner = "boosting"`: the
#'   most trees in a model, the splits from root to leaf, the share of each tree's fit that is kept,
#'   the share of the rows that it sees (but at most 32,768), the fewest rows in a leaf, and the
#'   trees without a held-out gain after which growing stops.
#' @param bounded_jackknife Whether data of over 8,000 rows get fewer refits, wherever those show
#'   that the rest would barely change the standard error. It applies to the default
#'   `exact_jackknife_limit` only.
#' @param refit Whether learned models get one more, unshrunk, fit on the few terms that predict the
#'   outcome or the treatment best; see [pelate-learners]. Without it, intervals cover too little in
#'   small samples.
#' @return A list of class `pelate_control`.
#' @examples
#' d <- pel_data(200, seed = 1)
#' pelate(y ~ x1 + x2, treat ~ x1 + x2, d, control = pel_control(tolerance = 1e-10))
#' @export
pel_control <- function(tolerance = 1e-8, max_iterations = 200, exact_jackknife_limit = 1000, ...,
                        arm_shares = "auto", max_trees = 2000, depth = 3, learning_rate = 0.1,
                        subsample = 0.5, leaf_size = 10, patience = 30,
                        bounded_jackknife = missing(exact_jackknife_limit), refit = TRUE) {
  check_no_dots(substitute(list(...)), "pel_control()", names(formals(pel_control)))
  if (!is_number(tolerance) || tolerance < 1e-12 || tolerance > 1e-3) {
    refuse_argument("tolerance", "a number from 1e-12 to 1e-3", tolerance)
  }
  limit <- exact_jackknife_limit
  if (identical(limit, Inf)) limit <- .Machine$integer.max
  control <- list(
    tolerance = as.double(tolerance),
    max_iterations = check_count(max_iterations, "max_iterations"),
    exact_jackknife_limit = check_count(limit, "exact_jackknife_limit", least = 0),
    arm_shares = check_choice(arm_shares, "arm_shares", c("auto", "effective", "equal")),
    max_trees = check_count(max_trees, "max_trees", least = 0),
    depth = check_count(depth, "depth"),
    learning_rate = check_share(learning_rate, "learning_rate"),
    subsample = check_share(subsample, "subsample"),
    leaf_size = check_count(leaf_size, "leaf_size"),
    patience = check_count(patience, "patience"),
    bounded_jackknife = check_flag(bounded_jackknife, "bounded_jackknife"),
    refit = check_flag(refit, "refit")
  )
  if (control$depth > 8L) refuse_argument("depth", "at most 8", depth)
  structure(control, class = "pelate_control")
}
