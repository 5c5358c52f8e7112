# The cells and subgroups of a fit that have no estimate, and the words for them.

# The sample without the subgroups that the engine left out. Their rows are unused, so they may join
# any other.
without_omitted_subgroups <- function(sample, reply) {
  if (!length(reply$gaps.subgroups)) return(sample)
  kept <- which(sample$subgroups$labels %in% reply$curve.subgroups)
  sample$subgroups$labels <- sample$subgroups$labels[kept]
  sample$subgroups$subgroup <- match(sample$subgroups$subgroup, kept, nomatch = 1L)
  if (length(sample$target$names)) sample$target$subgroup <- match(sample$target$subgroup, kept)
  sample
}

# A row for each subgroup that was left out: its `position` among them all, the `reason`, and the
# `sizes` of its arms. NULL if there is none.
omitted_subgroups <- function(sample, reply) {
  if (!length(reply$gaps.subgroups)) return(NULL)
  subgroups <- sample$subgroups
  position <- match(reply$gaps.subgroups, subgroups$labels)
  arms <- length(sample$treatment$arms$labels)
  cell <- sample$treatment$arm + arms * (subgroups$subgroup - 1L)
  sizes <- count_people(cell, sample$sampling$people, arms * length(subgroups$labels))
  list2DF(list(
    subgroup = reply$gaps.subgroups, position = position, reason = reply$gaps.reasons,
    sizes = lapply(position, function(k) as.integer(matrix(sizes, arms)[, k]))
  ))
}

# For each cell, why the engine has no estimate for it or for its ratio; otherwise "".
cell_reasons <- function(fit) fit$diagnostics$cell_reasons %||% character(nrow(fit$means))

not_reached_reason <- "The quantile is not reached."

# The same for each term, with the reasons that the estimates themselves show; otherwise NA.
term_reasons <- function(fit) {
  of_cells <- cell_reasons(fit)
  of_cells[cell_gaps(fit) == "Not reached"] <- not_reached_reason
  reasons <- words_by_term(of_cells, fit)
  reasons[!nzchar(reasons)] <- "A ratio is not defined where an arm's value is 0."
  replace(reasons, is.finite(fit$estimate), NA)
}

# What a table shows in the place of each cell's value; "" if it has one.
cell_gaps <- function(fit) {
  words <- ifelse(nzchar(cell_reasons(fit)), "Not estimable", "Not reached")
  ifelse(is.na(fit$means$estimate), words, "")
}

# The same for each term, in case it has no estimate.
term_gaps <- function(fit) {
  words <- words_by_term(cell_gaps(fit), fit)
  ifelse(is.na(words) | !nzchar(words), "Not defined", words)
}

# A term has the words of its own cell, or if those are empty, of its reference.
words_by_term <- function(of_cells, fit) {
  cells <- term_cells(fit)
  ifelse(nzchar(of_cells[cells$cell]), of_cells[cells$cell], of_cells[cells$reference])
}

# A sentence for each reason.
gap_sentences <- function(fit) {
  omitted <- fit$diagnostics$omitted_subgroups
  c(
    sprintf("%s = %s is left out. %s", fit$labels$by, omitted$subgroup, omitted$reason),
    setdiff(cell_reasons(fit), "")
  )
}
