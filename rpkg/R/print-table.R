# Results that are data frames, and print as rounded tables.

as_table <- function(table, ...) {
  structure(table, class = unique(c(..., "pelate_table", class(table))))
}

#' Print a table of results
#'
#' The results of [pel_means()], [pel_balance()], [pel_contrast()] and [pel_compare()] are data
#' frames that print rounded, with headings on two lines where the console is narrow.
#' `as.data.frame()` gives a plain data frame.
#'
#' @param x A table of results.
#' @param digits The number of significant digits to print.
#' @param ... Passed over.
#' @examples
#' print(pel_means(pelate(y ~ x1, treat ~ x1, pel_data(200, seed = 1))), digits = 6)
#' @export
print.pelate_table <- function(x, digits = 3L, ...) {
  if (any(dim(x) == 0L)) return(print(as.data.frame(x), ...))
  # Rows that repeat for each term go under that term's heading.
  repeats_terms <- anyDuplicated(x[["term"]]) && ncol(x) > 2L
  if (repeats_terms) print_by_term(x, digits) else print_rows(x, digits)
  if ("quantile" %in% names(x) && anyNA(x[["estimate"]])) cat(not_reached_note)
  effect <- attr(x, "effect") %||% x[["effect"]][1L] %||% "difference"
  if (effect != "difference" && "estimate" %in% names(x)) {
    ratios <- if (effect == "ratio") "ratios" else "odds ratios"
    cat("These are logarithms of ", ratios, "; exp() gives the ", ratios, ".\n", sep = "")
  }
  invisible(x)
}

not_reached_note <- "Where there is no estimate, the quantile is not reached.\n"

print_rows <- function(x, digits) {
  if (all(is.na(x[["p_value"]]))) x$p_value <- NULL
  text <- Map(format_column, x, names(x), list(x), digits)
  width <- getOption("width")
  lines <- table_lines(text, width)
  if (max(nchar(lines, "width")) > width) lines <- lines_with_notes(text, width)
  fits <- max(nchar(lines, "width")) <= width
  if (fits) writeLines(lines) else print(list2DF(text), row.names = FALSE)
}

# Where even short headings do not fit, a column of text that says the same in every row goes below
# the table.
lines_with_notes <- function(text, width) {
  is_constant_text <- function(column) isTRUE(attr(column, "left") & all(column == column[1L]))
  constant <- vapply(text, is_constant_text, NA)
  if (all(constant) || !any(constant)) return(table_lines(text, width))
  notes <- paste0(names(text)[constant], ": ", vapply(text[constant], `[`, "", 1L), collapse = "; ")
  c(table_lines(text[!constant], width), strwrap(notes, width))
}

print_by_term <- function(x, digits) {
  for (term in unique(x$term)) {
    cat(if (term != x$term[1L]) "\n", term, "\n", sep = "")
    part <- x[x$term == term, !names(x) %in% c("term", "subgroup", point_columns), drop = FALSE]
    print_rows(structure(part, p_floor = attr(x, "p_floor")), digits)
  }
}

format_column <- function(column, name, table, digits) {
  if (!is.numeric(column)) return(structure(valid_text(column), left = TRUE))
  if (is.integer(column)) return(format(column, trim = TRUE))
  is_unreached <- is.infinite(column) & name == "upper" & "quantile" %in% names(table)
  replace(format_numbers(column, name, table, digits), is_unreached, "not reached")
}

format_numbers <- function(column, name, table, digits) {
  if (name == "p_value") return(format_p(column, attr(table, "p_floor")[row.names(table)], digits))
  if (grepl("^(smd|variance_ratio|correlation)_", name)) {
    return(trimws(formatC(column, max(1L, digits - 1L), format = "f")))
  }
  is_estimate <- grepl("^(estimate|std_error|boosted)|lower$|upper$", name)
  places <- if (is_estimate) shared_places(table, digits)
  if (length(places)) return(trimws(formatC(column, places, format = "f")))
  vapply(column, format, "", digits = digits, scientific = 3L)
}

# Estimates and their limits are rounded at one place, which the smallest standard error sets. NULL
# if the errors are too small, or too unlike each other, for that.
shared_places <- function(table, digits) {
  errors <- table[["std_error"]] %||% ((table[["upper"]] - table[["lower"]]) / 4)
  errors <- errors[which(errors > 0 & is.finite(errors))]
  if (!length(errors) || max(errors) > 1e4 * min(errors)) return(NULL)
  places <- digits - 1L - floor(log10(min(errors)))
  if (abs(places) <= 6L) max(0L, places)
}

# A bootstrap cannot give a p-value below its `floor`, so one that is there is only a bound.
format_p <- function(p, floor = NULL, digits = 3L) {
  floor <- rep_len(floor %||% 0, length(p))
  floor[is.na(floor)] <- 0
  unit <- 10^(floor(log10(floor)) - 1)
  bound <- ifelse(floor > 0, ceiling(floor / unit - 1e-9) * unit, 0.001)
  below <- ifelse(floor > 0, p <= floor * (1 + 1e-9), p < bound)
  plain <- function(values, digits) trimws(formatC(values, digits, format = "fg"))
  ifelse(below %in% TRUE, paste("<", plain(bound, 2L)), plain(p, max(2L, digits - 1L)))
}

# The lines of a table. Its headings are broken at "_", and then its longest labels cut, until it
# fits.
table_lines <- function(text, width) {
  layout <- function(headings, text) {
    depth <- max(lengths(headings))
    columns <- Map(function(heading, values) {
      justify <- if (isTRUE(attr(values, "left"))) "left" else "right"
      format(c(character(depth - length(heading)), heading, values), justify = justify)
    }, headings, text)
    sub(" +$", "", do.call(paste, unname(columns)))
  }
  excess <- function(lines) max(nchar(lines, "width")) - width
  lines <- layout(as.list(names(text)), text)
  headings <- strsplit(names(text), "_(?!error|value)", perl = TRUE)
  if (excess(lines) > 0L) lines <- layout(headings, text)
  longest <- max(nchar(text[[1L]]))
  if (excess(lines) > 0L && longest - excess(lines) >= 14L) {
    text[[1L]][] <- shorten(text[[1L]], longest - excess(lines))
    lines <- layout(headings, text)
  }
  lines
}

# Cuts the middle out of a long name, since its end often tells a level or a basis column from the
# next.
shorten <- function(text, most = 40L) {
  length <- nchar(text)
  end <- (most * 3L) %/% 8L
  cut <- paste0(substr(text, 1L, most - end - 3L), "...", substring(text, length - end + 1L))
  ifelse(length > most, cut, text)
}
