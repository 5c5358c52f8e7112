# A fit's cells and terms. A cell is one arm in one subgroup at one horizon; a term sets it against the reference arm.

# A row for each cell, by horizon, then subgroup, then arm, with a name as its row name.
cell_table <- function(arms, subgroups, horizon) {
  groups <- max(1L, length(subgroups$labels))
  table <- list2DF(list(arm = rep(arms$names, groups), label = rep(arms$labels, groups)))
  table$subgroup <- rep(subgroups$labels, each = length(arms$labels))
  names <- if (is.null(subgroups)) table$arm else paste0(table$arm, ", ", subgroups$variable, " = ", table$subgroup)
  if (length(horizon) > 1L) names <- paste0(names, ", horizon = ", rep(horizon, each = nrow(table)))
  times <- rep(horizon, each = nrow(table))
  if (length(horizon)) table <- list2DF(c(lapply(table, rep, length(horizon)), list(horizon = times)))
  structure(table, row.names = make.unique(names))
}

term_names <- function(fit) rownames(fit$covariance)

has_one_term <- function(fit) length(fit$estimate) == 1L

arm_count <- function(fit) length(fit$arms$labels)

arm_of <- function(fit, cells = fit$cell) (cells - 1L) %% arm_count(fit) + 1L

# For each term, its `cell` and the `reference` cell, as rows of pel_means().
term_cells <- function(fit) {
  cells <- seq_len(nrow(fit$means))
  cells <- cells[arm_of(fit, cells) != fit$arms$reference]
  list(cell = cells, reference = cells - arm_of(fit, cells) + fit$arms$reference)
}

# The columns that say where each term belongs: its subgroup and its horizon, if there are any.
term_places <- function(fit) {
  as.list(fit$means[term_cells(fit)$cell, intersect(c("subgroup", "horizon"), names(fit$means)), drop = FALSE])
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

# Among the rows of a term's two cells, the chance of being in the first: of two arms, the propensity score.
pair_scores <- function(fit, term) {
  if (!is.matrix(fit$distance)) return(fit$distance)
  own <- fit$distance[, arm_of(fit, term_cells(fit)$cell[term])]
  own / (own + fit$distance[, fit$arms$reference])
}

term_replicates <- function(fit, term) {
  if (has_one_term(fit)) fit$replicates else fit$replicates[fit$replicates$term == term_names(fit)[term], ]
}

usable_replicates <- function(fit) sum(term_replicates(fit, 1L)$status == "ok")

# The degrees of freedom of the fit's intervals: Inf, except for a design and under the jackknife of clusters.
interval_degrees <- function(fit) fit$curve$curve.degrees
