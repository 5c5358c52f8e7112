# Reading formulas: which variables and terms each model has. Nothing here looks at a value.

# The models of a call, each a list of: role, formula (with `.` written out), variables (expressions, by label) and
# terms (for each term, its variables' labels with 1 for contrasts and 2 for a dummy for every level).
read_models <- function(formulas, data, reserved) {
  responses <- c(all.vars(formulas$outcome[[1L]][[2L]]), all.vars(formulas$treatment[[1L]][[2L]]))
  dot_names <- if (!is.null(data)) setdiff(names(data), c(responses, reserved))
  roles <- rep(names(formulas), lengths(formulas))
  Map(read_model, unlist(unname(formulas), recursive = FALSE), roles, list(dot_names))
}

is_formula <- function(x, sides) inherits(x, "formula") && length(x) == sides + 1L

# One formula or a list of them, as a list in which each has the response of the first.
formula_list <- function(value, name) {
  formulas <- if (is.list(value) && !is.object(value)) unname(value) else list(value)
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

calibrate_list <- function(calibrate) {
  if (is.null(calibrate)) return(list())
  if (!is_formula(calibrate, 1L) || !length(all.vars(calibrate))) {
    refuse_argument("calibrate", "a one-sided formula such as ~ age + sex", calibrate)
  }
  list(calibrate)
}

make_formula <- function(left, right, env) {
  structure(as.call(c(as.name("~"), left, right)), class = "formula", .Environment = env %||% globalenv())
}

label_of <- function(expression) if (is.name(expression)) as.character(expression) else deparse1(expression)

read_model <- function(formula, role, dot_names) {
  right <- formula[[length(formula)]]
  if ("." %in% all.vars(right)) right <- do.call(substitute, list(right, list(. = dot_terms(dot_names))))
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
  if (length(names)) Reduce(function(sum, name) call("+", sum, name), lapply(names, as.name)) else 1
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

# The names that an expression looks up. In d$age that is d alone.
free_names <- function(expression) {
  if (is.name(expression)) return(setdiff(as.character(expression), ""))
  if (!is.call(expression) || head_of(expression) %in% c("::", ":::", "function")) return(character())
  parts <- if (head_of(expression) %in% c("$", "@")) list(expression[[2L]]) else as.list(expression)[-1L]
  unique(as.character(unlist(lapply(parts, free_names))))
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

# No model may hold the outcome or the treatment. A change score such as I(after - before) may be adjusted for one of
# its parts, so a response counts as held only when all its columns are.
check_leakage <- function(model, responses, constants) {
  columns <- lapply(model$variables, columns_within)
  for (name in names(responses)) {
    own <- setdiff(columns_within(responses[[name]]), constants)
    if (length(own) && all(own %in% unlist(columns))) {
      refuse_leak(names(columns)[vapply(columns, function(used) any(used %in% own), TRUE)], name, model$role)
    }
  }
}

refuse_leak <- function(terms, response, role) {
  reason <- switch(
    paste(response, role),
    "outcome treatment" = "the propensity model may use only what was known before treatment",
    "treatment outcome" = "outcome models are fitted in each arm, so they already allow for it and its interactions",
    "covariates must be known before treatment"
  )
  pel_abort(
    "formula", "The ", backtick(role), " formula has the ", response, " among its covariates, in ",
    enumerate(backtick(terms)), ". Remove it: ", reason, "."
  )
}
