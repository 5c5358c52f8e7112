# What `.` stands for in a formula: the columns that have no other role.

# `roles` are the evaluated responses and arguments, by name. Returns the `names` that `.` takes, and `doubts`: for each
# role whose share of the columns is not obvious, the `columns` in question, how many may go `unnamed`, and a `text`.
dot_columns <- function(data, roles) {
  roles <- Filter(Negate(is.null), roles[names(roles) != "subset"])
  claims <- Map(claim_columns, roles, names(roles), list(data))
  taken <- unlist(lapply(claims, `[[`, "taken"))
  doubts <- Filter(Negate(is.null), lapply(claims, function(claim) {
    if (!claim$kept || !all(claim$doubt$columns %in% taken)) claim$doubt
  }))
  list(names = setdiff(names(data), taken), doubts = doubts)
}

claim_columns <- function(variable, role, data) {
  drawn_on <- intersect(variable$columns, names(data))
  parts <- if (length(dim(variable$value)) == 2L) as.list(as.data.frame(variable$value)) else list(variable$value)
  copies <- names(Filter(function(column) any(vapply(parts, same_values, NA, column)), data))
  named <- intersect(drawn_on, copies)
  if (role %in% c("outcome", "treatment", "cluster") && length(drawn_on)) {
    is_cluster <- role == "cluster"
    obvious <- length(drawn_on) == 1L && (!is_cluster || splits_alike(variable$value, data[[drawn_on]]))
    obvious <- obvious || !is.null(variable$event)
    doubt <- if (!obvious) dot_doubt(drawn_on, "leaves out", role, "put a confounder back", "+", 1L - is_cluster)
    return(list(taken = drawn_on, kept = FALSE, doubt = doubt))
  }
  if (length(drawn_on) > length(named)) {
    doubt <- dot_doubt(setdiff(drawn_on, named), "includes", role, "leave it out", "-", 0L)
    return(list(taken = named, kept = TRUE, doubt = doubt))
  }
  list(taken = if (length(named)) named else copies, kept = FALSE)
}

dot_doubt <- function(columns, verb, role, purpose, sign, unnamed) {
  text <- paste0(
    "In the formulas `.` ", verb, " ", enumerate(backtick(columns)), ", from which ", backtick(role),
    " is computed. To ", purpose, ", write as in . ", sign, " ", columns[length(columns)], "."
  )
  list(columns = columns, unnamed = unnamed, text = text)
}

# Whether rows with the same value in `given` have the same value in `other`.
splits_alike <- function(given, other) same_values(other[match(given, given)], other)

has_dot <- function(formula) "." %in% all.vars(formula[[length(formula)]])

# A formula that adds or removes a column by name has settled the doubt about it.
warn_about_dot <- function(doubts, formulas) {
  written <- lapply(Filter(has_dot, formulas), function(formula) all.vars(formula[[length(formula)]]))
  for (doubt in doubts) {
    unsettled <- vapply(written, function(names) sum(!doubt$columns %in% names) > doubt$unnamed, NA)
    if (any(unsettled)) pel_warn("dot", doubt$text)
  }
}

dot_terms <- function(names) {
  if (is.null(names)) pel_abort("formula", "A formula with `.` needs `data`. Give it, or name the covariates.")
  # Reading a formula takes time in the square of its terms, so the engine gets to refuse very wide data first.
  if (length(names) > 500L && length(names) > engine_info()$max_columns) {
    engine_call("check_size", list(
      rows = 1, columns = length(names), model_columns = 0, models = 1, inference = "sandwich"
    ))
  }
  if (anyNA(names) || !all(nzchar(names))) {
    pel_abort("data", "`data` has a column without a name, which `.` cannot use. Name it or remove it.")
  }
  if (length(names)) sum_of_terms(lapply(names, as.name)) else 1
}
