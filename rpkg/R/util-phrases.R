# The pieces that messages and printouts are made of.

# Text that is safe to search and to send to Java. Bytes that are not valid in their encoding
# become <e9> and the like.
valid_text <- function(x) {
  x <- as.character(x)
  # The C locale has no letters beyond ASCII, so such bytes came from elsewhere, likely as UTF-8.
  if (in_c_locale() && length(x)) Encoding(x)[Encoding(x) == "unknown"] <- "UTF-8"
  iconv(enc2utf8(x), "UTF-8", "UTF-8", sub = "byte")
}

in_c_locale <- function() Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")

backtick <- function(x) paste0("`", x, "`")

quoted <- function(x) encodeString(as.character(x), quote = "\"")

format_count <- function(x) formatC(x, format = "f", digits = 0, big.mark = ",", decimal.mark = ".")

plain_numbers <- function(values) trimws(formatC(values, digits = 4L, format = "fg"))

as_percent <- function(shares) paste0(signif(100 * abs(shares), 6L), "%")

sentence_case <- function(text) paste0(toupper(substr(text, 1L, 1L)), substring(text, 2L))

count_of <- function(count, noun) {
  paste0(format_count(count), " ", noun, ifelse(count == 1, "", "s"))
}

# "a, b and c", or "a, b and 7 more".
enumerate <- function(items, most = 6L, last = "and") {
  if (length(items) > most) {
    items <- c(items[seq_len(most - 1L)], paste(format_count(length(items) - most + 1L), "more"))
  }
  count <- length(items)
  if (count < 2L) return(paste(items, collapse = ""))
  paste(toString(items[-count]), last, items[count])
}

name_rows <- function(names) paste(if (length(names) == 1L) "row" else "rows", enumerate(names))

see_rows <- function(names) if (length(names)) paste0(" See ", name_rows(names), ".")

# A value as the user might have typed it, or its kind if that would be long.
describe_value <- function(value) {
  if (is_nearly_whole(value)) return(format(value, digits = 17L))
  is_short <- is.atomic(value) && !is.object(value) && length(value) <= 5L
  if (is.null(value) || is.language(value) || is_short) return(deparse1(value, control = NULL))
  paste0("an object of class ", class(value)[1L], " and length ", format_count(length(value)))
}

# A number that misses a whole one by rounding must not be shown as that whole number.
is_nearly_whole <- function(value) {
  is_number(value) && value != round(value) && signif(value, 15L) == round(value)
}

# " Did you mean ...?" for the candidate closest to a misspelt word, or "".
suggest <- function(word, candidates, mark = backtick) {
  distance <- utils::adist(valid_text(word), valid_text(candidates), ignore.case = TRUE)
  close <- which(distance <= min(2, nchar(valid_text(word)) / 3))
  if (!length(close)) return("")
  paste0(" Did you mean ", mark(candidates[close[which.min(distance[close])]]), "?")
}
