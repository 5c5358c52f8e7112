# Turning one column, of whatever class, into plain numbers or a factor, and checking it for its role.

# A column as a factor, or as numbers or logical values in a vector or a matrix.
plain_column <- function(value, label, size) {
  if (inherits(value, "POSIXlt")) value <- as.POSIXct(value)
  if (is.data.frame(value)) value <- as.matrix(list2DF(lapply(value, settle_input)))
  if (!typeof(value) %in% c("double", "integer", "logical", "character") || length(dim(value)) > 2L) {
    pel_abort("data", backtick(label), " must hold numbers, text or a factor, but it is of type ", typeof(value), ".")
  }
  if (NROW(value) != size) {
    pel_abort(
      "data", backtick(label), " has ", count_of(NROW(value), "value"), " but the data have ", count_of(size, "row"),
      ". It needs one for each row, before any are dropped."
    )
  }
  if (!is_text(value)) return(settle_input(value))
  if (NCOL(value) > 1L) pel_abort("data", backtick(label), " has several columns of text. Convert them to numbers.")
  tidy_factor(apply_text_labels(value))
}

# haven can label text as well as numbers.
apply_text_labels <- function(x) {
  if (is.factor(x)) return(x)
  labels <- attr(x, "labels")
  x <- as.vector(unclass(settle_input(x)))
  position <- match(x, labels)
  if (is.null(labels)) x else ifelse(is.na(position), x, names(labels)[position])
}

plain_variable <- function(variable, size) plain_column(variable$value, variable$label, size)

plain_argument <- function(value, name, row_names) {
  if (name == "cluster" && inherits(value, "integer64")) {
    need_package("bit64", "columns of class integer64")
    value <- as.character(value) # long identifiers do not fit in a double
  }
  if (inherits(value, "weightit")) refuse_argument(name, "one value for each row", value, foreign_hints[["weightit"]])
  if (is.function(value) || (NCOL(value) != 1L && !name %in% supplied_arguments)) {
    refuse_argument(name, "one value for each row", value)
  }
  if (name != "cluster") value <- align_rows(value, name, row_names)
  plain_column(value, name, length(row_names))
}

finish_covariate <- function(value, variable, rows, size) {
  label <- variable$label
  as_it_came <- !is.null(column_named(variable$expression))
  if (is.factor(value)) {
    origin <- if (!as_it_came) "declared" else text_origin(variable$value)
    value <- drop_unused_levels(value)
    check_categories(value, label, origin)
    return(value)
  }
  # Knots and the like come from the rows analysed, as if the others had never been there.
  if (inherits(variable$value, c("basis", "poly")) && !as_it_came && length(rows) != size) {
    return(basis_on_rows(variable, rows, size))
  }
  if (as_it_came) check_numeric_covariate(value, label)
  value
}

# The basis alone is made again, from its first argument as computed on all rows: a lag in there needs the others.
basis_on_rows <- function(variable, rows, size) {
  inner <- variable$expression[[2L]]
  value <- if (is.call(inner)) evaluate_in_data(inner, variable$data, variable$env)$value
  if (is.atomic(value) && NROW(value) == size && !anyNA(take_rows(value, rows))) {
    variable$expression[[2L]] <- take_rows(bare_input(value), rows)
  }
  evaluate_on_rows(variable, rows, size)
}

check_numeric_covariate <- function(value, label) {
  if (is.matrix(value)) return(invisible())
  check_not_identifier(unclass(value), label)
  labels <- attr(value, "labels")
  if (length(labels) > 2L && all(unclass(value) %in% labels) && sum(labels %in% unclass(value)) > 2L) {
    pel_inform(
      "labelled", backtick(label), " has labelled codes, such as ", quoted(names(labels)[1L]),
      ", and is used as a number. If they are categories, wrap it in factor() in the formula."
    )
  }
}

finish_weights <- function(weights, row_names) {
  if (!is.null(weights)) as.double(check_numbers(weights, "weights", function(x) x >= 0, "0 or more", row_names))
}

check_numbers <- function(value, name, valid, wanted, row_names) {
  if (is.factor(value)) refuse_argument(name, "numbers", levels(value)[1L], " It holds text; convert it.")
  value <- unclass(value)
  wrong <- which(!valid(value))
  if (length(wrong)) {
    refuse_argument(name, wanted, value[[wrong[1L]]], see_rows(row_names[unique((wrong - 1L) %% NROW(value) + 1L)]))
  }
  value
}

number_clusters <- function(cluster) {
  cluster <- as.vector(unclass(cluster))
  if (!is.null(cluster)) match(cluster, unique(cluster))
}
