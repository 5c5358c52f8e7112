# Tables of formatted text, for the console and for documents, and the rounding that they share.

# `columns` is a named list of text. The `notes` go beneath the table.
formatted_table <- function(columns, caption, notes = NULL) {
  table <- list2DF(lapply(without_nulls(columns), function(column) valid_text(unname(column))))
  structure(table, caption = caption, notes = notes, class = c("pelate_formatted", "data.frame"))
}

#' @export
print.pelate_formatted <- function(x, ...) {
  writeLines(strwrap(valid_text(attr(x, "caption"))))
  print(as.data.frame(x), right = FALSE, row.names = FALSE)
  writeLines(strwrap(valid_text(paste(attr(x, "notes"), collapse = " "))))
  invisible(x)
}

#' @exportS3Method knitr::knit_print
knit_print.pelate_formatted <- function(x, ...) { # nolint: object_name_linter.
  knitr::asis_output(paste0("\n\n", markdown_table(x), "\n\n"))
}

# Pandoc turns one pipe table into Word, HTML or LaTeX. The dashes set each column's share of the
# page, so they follow its longest word and the length of its cells.
markdown_table <- function(table) {
  widths <- mapply(function(heading, cells) {
    longest_word <- max(nchar(unlist(strsplit(c(heading, cells), " ", fixed = TRUE))), 1L)
    max(longest_word + 2L, min(24L, ceiling(0.7 * max(nchar(cells), 0L))))
  }, names(table), table)
  line <- function(cells) paste0("| ", do.call(paste, c(unname(cells), sep = " | ")), " |")
  caption <- attr(table, "caption")
  notes <- attr(table, "notes")
  lines <- c(
    line(as.list(as_literal(names(table)))),
    line(as.list(paste0(":", strrep("-", 4L * widths)))),
    line(lapply(table, as_literal)),
    if (length(caption)) c("", paste("Table:", as_literal(caption))),
    if (length(notes)) c("", as_literal(paste(notes, collapse = " ")))
  )
  paste(lines, collapse = "\n")
}

# Text in which nothing can be read as Markdown, HTML or TeX. A backslash would not do, since
# R Markdown takes one before a bracket for the start of a formula.
as_literal <- function(text) {
  text <- gsub("[[:space:]]+", " ", valid_text(text))
  marks <- gregexpr("[!-+:-@\\[-`{-~/.-]", text, perl = TRUE)
  regmatches(text, marks) <- lapply(regmatches(text, marks), function(found) {
    sprintf("&#%d;", vapply(found, utf8ToInt, 1L))
  })
  text
}

# A table for a paper has commas between thousands, so its decimal mark is a point whatever the
# option OutDec says.
with_decimal_points <- function(code) {
  previous <- options(OutDec = ".")
  on.exit(options(previous))
  code
}

# Rounded at the place that gives `scale`, such as a standard error, two significant digits.
rounded_like <- function(values, scale) {
  size <- ifelse(is.finite(scale) & scale > 0, scale, 1)
  places <- pmin(12, pmax(0, 1L - floor(log10(size))))
  # Adding 0 turns the -0 that rounding can leave into 0.
  text <- mapply(function(value, places) {
    formatC(round(value, places) + 0, places, format = "f", big.mark = ",", decimal.mark = ".")
  }, values, places)
  ifelse(is.na(values), "", trimws(as.character(text)))
}

# "1.2 (0.8 to 1.7)", with all three rounded alike. Only a quantile has a limit that is infinite.
with_interval <- function(estimate, limits, scale) {
  shown <- function(values) replace(rounded_like(values, scale), is.infinite(values), "not reached")
  text <- paste0(shown(estimate), " (", shown(limits[, 1L]), " to ", shown(limits[, 2L]), ")")
  ifelse(is.na(estimate), "Not defined", text)
}

# A fit's effects, or a table's, as a reader wants them: ratios as ratios, and risks in percent.
# Differences are rounded alike within each of the `units`, such as outcomes.
formatted_effects <- function(estimate, limits, std_error, effect, of_risks, units = NULL) {
  if (effect != "difference") {
    places <- pmin(0.1, pmax(exp(estimate) * std_error, 0.001) * 10, exp(limits[, 1L]))
    return(with_interval(exp(estimate), exp(limits), places))
  }
  factor <- if (of_risks) 100 else 1
  finest <- function(errors) min(errors[which(errors > 0)], if (of_risks) 1 else Inf)
  scale <- stats::ave(factor * std_error, units %||% rep(1L, length(estimate)), FUN = finest)
  with_interval(factor * estimate, factor * limits, scale)
}

interval_heading <- function(quantity, level) paste0(quantity, " (", as_percent(level), " CI)")
