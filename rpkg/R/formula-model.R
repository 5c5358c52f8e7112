# Reading a formula as a model: which variables and terms it has.

# * `role`: the argument that it came from, such as "outcome" or "dropout".
# * `formula`: with `.` written out.
# * `variables`: the expressions that its terms use, by label. `removed` are those that it only
#   takes away, as in `. - id`.
# * `terms`: for each term, its variables' labels, with the code 1 for contrasts and 2 for a dummy
#   for every level, as in terms().
# * `sources`: its variables and its response once they have been evaluated, by label.
# * `is_implied`: whether it follows from a `target`, and has no formula of the user's.
# * `moments`: for a target's means, one from new_moment() for each term.
new_model <- function(role, formula, variables, removed, intercept, terms, sources = list(),
                      is_implied = FALSE, moments = NULL) {
  list(
    role = role, formula = formula, variables = variables, removed = removed,
    intercept = intercept, terms = terms, sources = sources, is_implied = is_implied,
    moments = moments
  )
}

# `formulas` are by role, and `.` stands for the columns `dot_names`.
read_models <- function(formulas, dot_names) {
  roles <- rep(names(formulas), lengths(formulas))
  Map(read_model, join_lists(formulas), roles, list(dot_names))
}

read_model <- function(formula, role, dot_names) {
  right <- right_side(formula)
  if (role == "outcome" && head_of(right) == "|") refuse_two_part_formula(formula)
  if (has_dot(formula)) right <- do.call(substitute, list(right, list(. = dot_terms(dot_names))))
  check_powers(right)
  env <- environment(formula)
  terms <- tryCatch(stats::terms(make_formula(NULL, right, env)), error = function(error) {
    reason <- conditionMessage(error)
    pel_abort("formula", "The ", backtick(role), " formula cannot be read: ", reason, ".")
  })
  variables <- by_label(as.list(attr(terms, "variables"))[-1L])
  # The outcome's offset is read with its response, as a time at risk.
  is_offset <- role == "outcome" & seq_along(variables) %in% attr(terms, "offset")
  lapply(variables[!is_offset], check_honoured)
  codes <- matrix(attr(terms, "factors"), length(variables))
  in_model <- rowSums(codes) > 0
  term_codes <- function(j) stats::setNames(codes[, j], names(variables))[codes[, j] > 0L]
  new_model(
    role = role,
    formula = make_formula(left_side(formula), right, env),
    variables = variables[in_model],
    removed = variables[!in_model],
    intercept = attr(terms, "intercept") == 1L,
    terms = lapply(seq_len(ncol(codes)), term_codes)
  )
}

# A formula's right-hand side without offsets, or any term with a variable that `is_unwanted`.
terms_without <- function(formula, is_unwanted) {
  model <- read_model(formula, "outcome", NULL)
  unwanted <- vapply(model$variables, is_unwanted, NA)
  kept <- Filter(function(term) !any(unwanted[names(term)]), model$terms)
  sum_of_terms(c(1, lapply(kept, function(term) interaction_of(model$variables[names(term)]))))
}

interaction_of <- function(variables) {
  Reduce(function(left, right) call(":", left, right), variables)
}

model_roles <- function(models) vapply(models, `[[`, "", "role")

models_of <- function(models, roles) models[model_roles(models) %in% roles]

# The labels of the variables that the models of these roles use.
role_variables <- function(models, roles) {
  unique(names(unlist(lapply(unname(models_of(models, roles)), `[[`, "terms"))))
}

# The formulas that the user wrote, by role, as a fit keeps them.
model_formulas <- function(models) {
  models <- Filter(function(model) !model$is_implied, models)
  formulas <- lapply(models, function(model) detach_formula(model$formula))
  split(formulas, factor(model_roles(models), formula_roles))
}

# In a formula age^2 is plain age, which nobody who writes it intends.
check_powers <- function(right) {
  if (!"^" %in% all.names(right)) return(invisible())
  operators <- c("+", "-", "*", "/", ":", "^", "(", "%in%")
  for (part in calls_within(right, operators)) {
    base <- if (head_of(part) == "^") part[[2L]]
    while (head_of(base) == "(") base <- base[[2L]]
    if (!is.null(base) && !head_of(base) %in% operators) {
      pel_abort(
        "formula", "In a formula, ", backtick(label_of(part)), " is not a power: ",
        "R would drop the exponent. Write I(", label_of(part), ")."
      )
    }
  }
}

offset_remedy <- paste(
  "For rates, add offset(log(time)) to the outcome's formula, with family = poisson. Otherwise",
  "use it as an ordinary covariate."
)

# Terms that mean something special to other modelling functions would pass here for covariates.
check_honoured <- function(variable) {
  remedy <- switch(
    head_of(variable),
    offset = offset_remedy,
    `|` = , `||` = , cluster = , frailty = ,
    Error = "For grouped data use `cluster = ~ group`.",
    strata = "Use factor() for a covariate, or `subset` for one stratum.",
    s = , te = , ti = , t2 = , lo = , pspline = ,
    ridge = "Penalties are not fitted; splines::ns() gives a curve.",
    weights = "Use the argument `weights`."
  )
  if (is.null(remedy)) return(invisible())
  term <- backtick(label_of(variable))
  pel_abort("formula", "pelate cannot honour the term ", term, ". ", remedy)
}

# The form of ivreg and its like: outcome ~ treatment | instrument.
refuse_two_part_formula <- function(formula) {
  pel_abort(
    "formula", "pelate cannot honour the `|` in ", backtick(label_of(right_side(formula))), ". ",
    "For an instrument, fit pelate(cbind(outcome, treatment) ~ x, instrument ~ x), and give that ",
    "fit to pel_ratio(). For grouped data use `cluster = ~ group`."
  )
}
