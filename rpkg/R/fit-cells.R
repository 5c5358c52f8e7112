# A fit's cells and terms. A cell is one arm in one subgroup at one point, which is a horizon, a
# quantile, an outcome or a curve's coefficient. A term sets it against the reference arm. A dose
# has one arm, and its terms are its cells after the intercept.

point_columns <- c("horizon", "quantile", "outcome", "coefficient")

# A list of one element, named after the kind of its points; empty for a plain mean or rate.
sample_points <- function(sample, horizon = sample$outcome$horizon) {
  if (!is.null(sample$basis)) return(list(coefficient = sample$basis$names))
  outcome <- sample$outcome
  points <- list(horizon = horizon, quantile = outcome$probs, outcome = colnames(outcome$outcomes))
  without_nulls(points)
}

# A row for each cell, by point, then subgroup, then arm, with a name as its row name.
cell_table <- function(arms, subgroups, points) {
  values <- unlist(points, use.names = FALSE)
  counts <- pmax.int(1L, lengths(list(arms$labels, subgroups$labels, values)))
  index <- arrayInd(seq_len(prod(counts)), counts)
  position <- list(arm = index[, 1L], subgroup = index[, 2L], point = index[, 3L])
  columns <- without_nulls(list(
    arm = arms$names[position$arm],
    label = arms$labels[position$arm],
    subgroup = subgroups$labels[position$subgroup]
  ))
  names <- columns$arm
  if (!is.null(subgroups)) names <- paste0(names, ", ", subgroups$variable, " = ", columns$subgroup)
  columns[names(points)] <- lapply(points, `[`, position$point)
  if (length(values) > 1L) {
    names <- paste0(names, ", ", names(points), " = ", columns[[names(points)]])
  }
  structure(list2DF(columns), row.names = make.unique(names))
}

point_count <- function(fit) nrow(fit$means) %/% max(fit$cell)

has_times <- function(fit) isTRUE(fit$labels$of_times)

has_curves <- function(fit) !is.null(fit[["steps"]])

has_basis <- function(fit) !is.null(fit[["basis"]])

has_dose <- function(fit) !length(fit$labels$control)

# Whether times are followed to their end, so that a censored row counts until it leaves.
follows_to_end <- function(fit) {
  has_curves(fit) || (has_times(fit) && fit$measure %in% c("hazard", "quantile"))
}

term_names <- function(fit) rownames(fit$covariance)

has_one_term <- function(fit) length(fit$estimate) == 1L

arm_count <- function(fit) length(fit$arms$labels)

arm_of <- function(fit, cells = fit$cell) (cells - 1L) %% arm_count(fit) + 1L

# For each term, its `cell` and the `reference` cell, as rows of pel_means().
term_cells <- function(fit) {
  cells <- seq_len(nrow(fit$means))
  if (has_dose(fit)) return(list(cell = cells[-1L], reference = NULL))
  cells <- cells[arm_of(fit, cells) != fit$arms$reference]
  list(cell = cells, reference = cells - arm_of(fit, cells) + fit$arms$reference)
}

# The columns that say where each term belongs: its subgroup and its point, if there are any.
term_places <- function(fit) {
  lapply(pick(as.list(fit$means), c("subgroup", point_columns)), `[`, term_cells(fit)$cell)
}

term_limits <- function(fit) matrix(fit$interval, ncol = 2L)

# The positions of terms that are given by name or by number.
match_terms <- function(fit, terms, name, hint = "") {
  names <- term_names(fit)
  positions <- if (is.numeric(terms)) match(terms, seq_along(names)) else match(terms, names)
  if (!length(positions) || anyNA(positions)) {
    numbers <- if (length(names) == 1L) "1" else paste("1 to", length(names))
    refuse_argument(name, paste(numbers, "or", enumerate(quoted(names), last = "or")), terms, hint)
  }
  positions
}

# Among the rows of a term's two cells, the chance of being in the first: of two arms, the
# propensity score.
pair_scores <- function(fit, term) {
  if (!is.matrix(fit$distance)) return(fit$distance)
  own <- fit$distance[, arm_of(fit, term_cells(fit)$cell[term])]
  own / (own + fit$distance[, fit$arms$reference])
}

term_replicates <- function(fit, term) {
  if (has_one_term(fit)) return(fit$replicates)
  fit$replicates[fit$replicates$term == term_names(fit)[term], ]
}

usable_replicates <- function(fit) sum(term_replicates(fit, 1L)$status == "ok")

# The degrees of freedom of the fit's intervals: Inf, except for a design and under the jackknife of
# clusters.
interval_degrees <- function(fit) fit$curve$curve.degrees

# The rows of each cell, each as often as it is counted.
cell_sizes <- function(fit) as.integer(count_people(fit$cell, fit$frequency, max(fit$cell)))

# The fit with only the cells and terms of its last point, to which its values by row belong.
last_point <- function(fit) {
  if (point_count(fit) < 2L) return(fit)
  cells <- seq_len(nrow(fit$means)) > nrow(fit$means) - max(fit$cell)
  terms <- cells[term_cells(fit)$cell]
  by_cell <- c("arm_sizes", "effective_sizes", "follow_up")
  fit$diagnostics[by_cell] <- lapply(fit$diagnostics[by_cell], take_rows, which(cells))
  fit$means <- fit$means[cells, ]
  fit$estimate <- fit$estimate[terms]
  fit$covariance <- fit$covariance[terms, terms, drop = FALSE]
  # The weights of a curve belong to all of its coefficients.
  if (has_basis(fit)) {
    suffix <- paste0(", ", fit$means$coefficient[1L])
    rownames(fit$covariance) <- substr(term_names(fit), 1L, nchar(term_names(fit)) - nchar(suffix))
    fit$means$coefficient <- NULL
  }
  if (!is.null(fit$horizon)) fit$horizon <- max(fit$horizon)
  fit
}
