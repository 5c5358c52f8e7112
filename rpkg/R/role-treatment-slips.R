# A typing error, or a code for "missing", must not become an arm.

# An arm of fewer people than this is more likely a slip.
least_arm_size <- 10L

# With factor() in the formula, the treatment is `declared`, and a likely slip is only a warning.
check_stray_levels <- function(categories, declared) {
  is_na_level <- categories$labels == na_level
  if (category_count(categories) == 2L && !any(is_na_level)) {
    return(warn_if_pair_has_marker(categories))
  }
  people <- categories$people
  distance <- typing_distance(categories$words)
  is_rarer <- function(times) outer(times * people, people, `<=`)
  likely <- may_be_missing(categories$words) | rowSums(distance <= 1 & is_rarer(5)) > 0
  if (!declared) likely <- likely | people < least_arm_size
  possible <- rowSums(distance <= 2 & is_rarer(20)) > 0
  if (!any(likely | possible)) return(invisible())
  refused <- any(is_na_level) || (any(likely) && !declared)
  text <- paste0(
    "The treatment ", backtick(categories$label), " has ", length(people), " values: ",
    describe_counts(categories), ". Of these, ",
    enumerate(quoted(categories$labels[likely | possible])),
    " may be a slip or a missing value, and no arm. Correct it, or make it NA"
  )
  if (!refused) return(pel_warn("levels", text, " if so."))
  if (any(is_na_level)) pel_abort("arms", text, "; to keep it, give that level a name.")
  pel_abort("arms", text, "; to keep it, write factor(", categories$label, ") in the formula.")
}

# The keystrokes by which each pair of labels differs, or Inf where they differ on purpose: in a
# code, such as the III of "Stage III", or in a first letter, as "typical" and "atypical" do.
typing_distance <- function(labels) {
  code <- "\\b([IVX]+[a-cA-C]?|[ivx]+|[A-Z]{1,5}|[a-z])\\b|[0-9]+|[+<>=]|-(?!\\p{L})"
  codes <- regmatches(labels, gregexpr(code, labels, perl = TRUE))
  codes <- tolower(vapply(codes, paste, "", collapse = " "))
  letters <- gsub("[^[:alpha:]]", "", tolower(gsub(code, "", labels, perl = TRUE)))
  distance <- utils::adist(letters)
  # Two letters that have changed places are one slip.
  sorted <- vapply(strsplit(letters, ""), function(each) paste(sort(each), collapse = ""), "")
  distance[distance == 2 & outer(sorted, sorted, `==`)] <- 1
  start <- substr(letters, 1L, 1L)
  is_word <- nchar(letters) >= 4L
  comparable <- outer(codes, codes, `==`) & outer(start, start, `==`) & outer(is_word, is_word, `|`)
  replace(distance, !comparable, Inf)
}
