# Taking formulas and expressions apart, and putting them together. Nothing here evaluates them.

is_formula <- function(x, sides) inherits(x, "formula") && length(x) == sides + 1L

is_formula_list <- function(x) is_plain_list(x) && all(vapply(x, inherits, NA, "formula"))

make_formula <- function(left, right, env) {
  call <- as.call(c(as.name("~"), left, right))
  structure(call, class = "formula", .Environment = env %||% globalenv())
}

left_side <- function(formula) if (length(formula) == 3L) formula[[2L]]

right_side <- function(formula) formula[[length(formula)]]

has_dot <- function(formula) "." %in% all.vars(right_side(formula))

sum_of_terms <- function(terms) Reduce(function(sum, term) call("+", sum, term), terms)

label_of <- function(expression) {
  if (is.name(expression)) as.character(expression) else deparse1(expression)
}

by_label <- function(expressions) stats::setNames(expressions, vapply(expressions, label_of, ""))

# The variables of a formula, the response included, by label. With `in_model`, it leaves out the
# response and those that the formula removes.
formula_variables <- function(formula, in_model = FALSE) {
  terms <- stats::terms(formula, allowDotAsName = TRUE)
  variables <- by_label(as.list(attr(terms, "variables"))[-1L])
  if (!in_model) return(variables)
  variables[rowSums(matrix(attr(terms, "factors"), length(variables))) > 0]
}

# The name of the function that an expression calls, without its package, or "".
head_of <- function(expression) {
  if (!is.call(expression)) return("")
  head <- expression[[1L]]
  if (head_of(head) %in% c("::", ":::")) head <- head[[3L]]
  if (is.name(head)) as.character(head) else ""
}

is_factor_call <- function(expression) {
  head_of(expression) %in% c("factor", "as.factor", "ordered", "as_factor")
}

# The calls inside an expression, itself included. It enters only calls to `through`, or all of them
# if that is NULL. This is a loop because a formula with a thousand terms is a thousand calls deep.
calls_within <- function(expression, through = NULL) {
  found <- list(expression)
  done <- 0L
  while (done < length(found)) {
    done <- done + 1L
    if (is.null(through) || head_of(found[[done]]) %in% through) {
      parts <- as.list(found[[done]])[-1L]
      found <- c(found, parts[vapply(parts, is.call, NA)])
    }
  }
  Filter(is.call, found)
}

# The column that w, d$w or d[["w"]] stands for, or NULL for any other expression.
column_named <- function(expression) {
  if (is.name(expression)) return(as.character(expression))
  head <- head_of(expression)
  if (head == "$" || (head == "[[" && is_string(expression[[3L]]))) as.character(expression[[3L]])
}

# The columns that an expression draws on, for telling whether two expressions share one.
columns_within <- function(expression) {
  if (!is.null(column_named(expression))) return(setdiff(column_named(expression), ""))
  if (head_of(expression) %in% c("[", "[[", "@")) return(label_of(expression))
  if (is.call(expression)) unique(unlist(lapply(as.list(expression)[-1L], columns_within)))
}

# Cuts a formula loose from the frame of any function, which a saved fit must not bring along.
detach_formula <- function(formula) {
  environment(formula) <- topenv(environment(formula) %||% globalenv())
  formula
}
