# Reading formulas: which variables and terms each model has.

# The models of a call, each a list of: role, formula (with `.` written out), variables (expressions, by label) and
# terms (for each term, its variables' labels with 1 for contrasts and 2 for a dummy for every level). `others` are the
# evaluated responses and arguments, whose columns `.` leaves out.
read_models <- function(formulas, data, others) {
  roles <- rep(names(formulas), lengths(formulas))
  formulas <- unlist(unname(formulas), recursive = FALSE)
  dot <- if (!is.null(data) && any(vapply(formulas, has_dot, NA))) dot_columns(data, others)
  warn_about_dot(dot$doubts, formulas)
  Map(read_model, formulas, roles, list(dot$names))
}

formula_roles <- c("outcome", "treatment", "calibrate", "by", "dropout")

is_formula <- function(x, sides) inherits(x, "formula") && length(x) == sides + 1L

# Text or a call that spells a formula becomes one, as in lm(). Anything else comes back as it is.
as_formula <- function(value, env) {
  several <- (is.list(value) && !is.object(value)) || (is.character(value) && length(value) > 1L)
  if (several) return(lapply(unname(value), as_formula, env))
  code <- if (is_string(value)) tryCatch(str2lang(value), error = function(error) NULL) else value
  if (inherits(code, "formula") || head_of(code) != "~") return(value)
  make_formula(if (length(code) == 3L) code[[2L]], code[[length(code)]], env)
}

# An argument that holds formulas. Text belongs where the argument was written, or failing that with the `caller`.
# A plain formula or NULL leaves `quosure` unevaluated, which spares a new process the loading of rlang.
formula_argument <- function(expression, quosure, value, caller) {
  if (is.null(expression) || head_of(expression) == "~") return(as_formula(value, caller))
  env <- rlang::quo_get_env(quosure)
  as_formula(value, if (identical(env, emptyenv())) caller else env)
}

# `by` may also be a column's name, as text or bare.
by_formula <- function(expression, quosure, value, caller) {
  value <- tryCatch(formula_argument(expression, quosure, value, caller), error = function(error) {
    if (rlang::quo_is_symbol(quosure)) label_of(rlang::quo_get_expr(quosure)) else stop(error)
  })
  if (is_string(value)) make_formula(NULL, as.name(value), caller) else value
}

# One formula or a list of them, as a list in which each has the response of the first.
formula_list <- function(value, name) {
  if (!name %in% c("outcome", "treatment")) return(one_sided_list(value, name))
  formulas <- if (is.list(value) && !is.object(value)) value else list(value)
  example <- if (name == "outcome") "y ~ age + sex" else "treat ~ age + sex"
  if (!length(formulas) || !is_formula(formulas[[1L]], 2L)) {
    refuse_argument(name, paste0("a formula such as ", example, ", or a list of formulas"), value)
  }
  response <- formulas[[1L]][[2L]]
  lapply(formulas, function(formula) {
    if (!inherits(formula, "formula")) refuse_argument(name, "a list of formulas only", formula)
    if (length(formula) == 3L && !identical(formula[[2L]], response)) {
      pel_abort(
        "formula", "The formulas in ", backtick(name), " must share one left-hand side, but they have ",
        backtick(label_of(response)), " and ", backtick(label_of(formula[[2L]])), "."
      )
    }
    make_formula(response, formula[[length(formula)]], environment(formula))
  })
}

one_sided_list <- function(value, name) {
  if (is.null(value)) return(list())
  if (!is_formula(value, 1L) || (!length(all.vars(value)) && name != "dropout")) {
    refuse_argument(name, paste("a one-sided formula such as", if (name == "by") "~ sex" else "~ age + sex"), value)
  }
  list(value)
}

make_formula <- function(left, right, env) {
  structure(as.call(c(as.name("~"), left, right)), class = "formula", .Environment = env %||% globalenv())
}

sum_of_terms <- function(terms) Reduce(function(sum, term) call("+", sum, term), terms)

label_of <- function(expression) if (is.name(expression)) as.character(expression) else deparse1(expression)

# The variables of a formula, the response included, by label; if `in_model`, less those that it removes.
formula_variables <- function(formula, in_model = FALSE) {
  terms <- stats::terms(formula, allowDotAsName = TRUE)
  variables <- as.list(attr(terms, "variables"))[-1L]
  if (in_model) variables <- variables[rowSums(matrix(attr(terms, "factors"), length(variables))) > 0]
  stats::setNames(variables, vapply(variables, label_of, ""))
}

read_model <- function(formula, role, dot_names) {
  right <- formula[[length(formula)]]
  if (has_dot(formula)) right <- do.call(substitute, list(right, list(. = dot_terms(dot_names))))
  check_powers(right)
  env <- environment(formula)
  terms <- tryCatch(stats::terms(make_formula(NULL, right, env)), error = function(error) {
    pel_abort("formula", "The ", backtick(role), " formula cannot be read: ", conditionMessage(error), ".")
  })
  variables <- as.list(attr(terms, "variables"))[-1L]
  names(variables) <- vapply(variables, label_of, "")
  lapply(variables, check_honoured)
  codes <- matrix(attr(terms, "factors"), length(variables), dimnames = list(names(variables), NULL))
  in_model <- rowSums(codes) > 0
  list(
    role = role, formula = make_formula(if (length(formula) == 3L) formula[[2L]], right, env),
    variables = variables[in_model], removed = variables[!in_model], intercept = attr(terms, "intercept") == 1L,
    terms = lapply(seq_len(ncol(codes)), function(j) stats::setNames(codes[, j], names(variables))[codes[, j] > 0L])
  )
}

# The name of the function that an expression calls, without its package, or "".
head_of <- function(expression) {
  if (!is.call(expression)) return("")
  head <- expression[[1L]]
  if (head_of(head) %in% c("::", ":::")) head <- head[[3L]]
  if (is.name(head)) as.character(head) else ""
}

# The calls inside an expression, itself included, entering only calls to `through` (all of them if that is NULL).
# A loop, because a formula with a thousand terms is a thousand calls deep.
calls_within <- function(expression, through = NULL) {
  found <- list(expression)
  done <- 0L
  while (done < length(found)) {
    done <- done + 1L
    if (is.null(through) || head_of(found[[done]]) %in% through) {
      parts <- as.list(found[[done]])[-1L]
      found <- c(found, parts[vapply(parts, is.call, TRUE)])
    }
  }
  Filter(is.call, found)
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
        "formula", "In a formula, ", backtick(label_of(part)), " is not a power: R would drop the exponent. Write I(",
        label_of(part), ")."
      )
    }
  }
}

# Terms that mean something special to other modelling functions, and would pass here for ordinary covariates.
check_honoured <- function(variable) {
  remedy <- switch(
    head_of(variable),
    offset = "Use it as an ordinary covariate, or divide the outcome by the exposure.",
    `|` = , `||` = , cluster = , frailty = , Error = "For grouped data use `cluster = ~ group`.",
    strata = "Use factor() for a covariate, or `subset` for one stratum.",
    s = , te = , ti = , t2 = , lo = , pspline = , ridge = "Penalties are not fitted; splines::ns() gives a curve.",
    weights = "Use the argument `weights`."
  )
  if (!is.null(remedy)) {
    pel_abort("formula", "pelate cannot honour the term ", backtick(label_of(variable)), ". ", remedy)
  }
}

# The column that w, d$w or d[["w"]] stands for, or NULL for any other expression.
column_named <- function(expression) {
  if (is.name(expression)) return(as.character(expression))
  by_name <- head_of(expression) == "$" || (head_of(expression) == "[[" && is_string(expression[[3L]]))
  if (by_name) as.character(expression[[3L]])
}

# The columns that an expression draws on, for telling whether two expressions share one.
columns_within <- function(expression) {
  if (!is.null(column_named(expression))) return(setdiff(column_named(expression), ""))
  if (head_of(expression) %in% c("[", "[[", "@")) return(label_of(expression))
  if (is.call(expression)) unique(unlist(lapply(as.list(expression)[-1L], columns_within)))
}

# `~ site` and "site" both stand for a column.
column_formula <- function(value, name, data, env) {
  if (is_string(value)) {
    value <- if (value %in% names(data) || !grepl("^\\s*~", value)) make_formula(NULL, as.name(value), env) else value
    value <- as_formula(value, env)
  }
  if (!inherits(value, "formula")) return(NULL)
  operator <- if (name == "cluster") head_of(value[[length(value)]]) else ""
  if (length(value) != 2L || operator %in% c("+", "*", ":", "/", "|")) {
    hint <- switch(
      operator,
      `:` = " For one cluster for each combination, write ~ interaction(a, b).",
      `/` = " For nested groups, give the outer one.",
      if (nzchar(operator)) " Two-way clustering is not supported: give the variable with the fewer, larger groups."
    )
    refuse_argument(name, "a one-sided formula with one variable", value, hint)
  }
  value
}
