# Coding the treatment as arms, and `by` as subgroups.

# Fewer rows than this are more likely a slip than an arm.
least_arm_rows <- 10L

# A list of each row's `arm`, as a position in `labels`, and the `arms`: their `labels`, `codes` and `names`, and the
# positions of the `reference` and of the `target` population, if that is an arm. Two arms are treated, then control.
# `declared` says that the formula wraps the treatment in factor().
code_treatment <- function(x, label, settings, declared) {
  values <- distinct_values(x)
  count <- length(values$labels)
  if (count < 2L || (count > 2L && !is.factor(x))) refuse_arm_count(values, label)
  chosen <- lapply(c(treated = "treated", reference = "reference"), function(name) {
    if (!is.null(settings[[name]])) match_arm(settings[[name]], name, values, label)
  })
  if (count == 2L) return(code_two_arms(values, label, chosen, settings$estimand))
  check_stray_levels(values, label, declared)
  arms <- list(
    labels = values$labels, codes = values$codes, names = values$labels, reference = chosen$reference %||% 1L,
    target = chosen$treated
  )
  list(arm = values$index, arms = arms)
}

refuse_arm_count <- function(values, label) {
  count <- length(values$labels)
  remedy <- if (count < 2L) "An effect needs two arms." else paste0(
    "If each is an arm, write factor(", label, ") in the formula; otherwise recode it, or pick two with `subset`."
  )
  pel_abort(
    "arms", "The treatment ", backtick(label), " must have two values", if (count > 2L) " or be a factor",
    ", but it has ", format_count(count), ": ", describe_counts(values), ". ", remedy
  )
}

code_two_arms <- function(values, label, chosen, estimand) {
  treated <- unique(c(chosen$treated, 3L - chosen$reference))
  if (length(treated) > 1L) {
    both <- quoted(values$labels[treated[1L]])
    pel_abort("argument", "Of two arms, `treated` and `reference` cannot both be ", both, ". Give one of them.")
  }
  choice <- if (length(treated)) list(index = treated) else positive_value(values)
  order <- c(choice$index, 3L - choice$index)
  labels <- values$labels[order]
  if (isFALSE(choice$certain)) {
    pel_inform(
      "treated", "Taking ", quoted(labels[1L]), " as the treated level of ", backtick(label), " and ",
      quoted(labels[2L]), " as the control. Set `treated` to choose."
    )
  }
  list(arm = order[values$index], arms = two_arms(labels, estimand, values$codes[order]))
}

two_arms <- function(labels, estimand, codes = labels) {
  list(
    labels = labels, codes = codes, names = c("treated", "control"), reference = 2L,
    target = switch(estimand, ATT = 1L, ATC = 2L)
  )
}

match_arm <- function(value, name, values, label) {
  if (is.atomic(value) && length(value) == 1L && !is.na(value)) {
    text <- tidy_text(value)
    key <- tolower(values$labels)
    synonyms <- if (tolower(text) %in% yes_words) yes_words else if (tolower(text) %in% no_words) no_words
    matches <- list(values$labels == text, values$codes == text, key == tolower(text), key %in% synonyms)
    found <- Find(function(match) sum(match) == 1L, matches)
    if (!is.null(found)) return(which(found))
  }
  choices <- enumerate(quoted(values$labels), last = "or")
  refuse_argument(name, paste0("a value of ", backtick(label), ", which is ", choices), value)
}

# A typing error or a code for "missing" must not become an arm.
check_stray_levels <- function(values, label, declared) {
  count <- length(values$labels)
  if (count > engine_info()$max_arms) {
    pel_abort(
      if (declared) "limit" else "arms", "The treatment ", backtick(label), " has ", format_count(count), " values: ",
      describe_counts(values), ". The limit is ", engine_info()$max_arms, " arms; merge some, or use `subset`."
    )
  }
  rows <- tabulate(values$index, count)
  key <- tolower(values$labels)
  # Arms such as "dose 10" and "dose 20", or "drug A" and "drug B", differ in little on purpose.
  stem <- gsub("[^[:alpha:]]|\\b[a-z]\\b", "", key)
  digits <- gsub("[^0-9]", "", key)
  distance <- utils::adist(stem)
  spaced_apart <- distance == 0L & utils::adist(gsub("[[:space:]._]", "", key)) == 0L
  alike <- (distance > 0L | spaced_apart) & distance <= pmin(2L, nchar(stem) / 3) & outer(digits, digits, `==`) &
    outer(5L * rows, rows, `<=`)
  marker <- key %in% c(missing_markers, "missing", "unknown", "refused", "don't know", "not recorded")
  stray <- which(marker | rowSums(alike) > 0 | (rows < least_arm_rows & !declared))
  if (!length(stray)) return(invisible())
  text <- paste0(
    "The treatment ", backtick(label), " has ", count, " values: ", describe_counts(values), ". Of these, ",
    enumerate(quoted(values$labels[stray])), " may be a slip or a missing value, and no arm. Correct it, or make it NA"
  )
  if (declared) return(pel_warn("levels", text, " if so."))
  pel_abort("arms", text, "; to keep it, write factor(", label, ") in the formula.")
}

# `columns` are the variables of `by`. Returns each row's `subgroup` as a position in `labels`, and the `variable`.
code_subgroups <- function(columns, arms) {
  if (!length(columns)) return(NULL)
  values <- Map(subgroup_values, columns, names(columns))
  combined <- Reduce(function(index, value) (index - 1) * length(value$labels) + value$index, values, 1)
  present <- sort(unique(combined))
  most <- engine_info()$max_cells %/% arms
  if (length(present) > most) {
    pel_abort(
      "limit", "`by` makes ", count_of(length(present), "subgroup"), ", and with ", arms, " arms the limit is ", most,
      ". Merge some, or fit them apart with `subset`."
    )
  }
  first <- match(present, combined)
  labels <- do.call(paste, c(lapply(unname(values), function(value) value$labels[value$index[first]]), sep = "/"))
  variable <- paste(names(columns), collapse = "/")
  list(subgroup = match(combined, present), labels = make.unique(labels), variable = variable)
}

subgroup_values <- function(x, label) {
  if (NCOL(x) > 1L) pel_abort("formula", "The term ", backtick(label), " of `by` has several columns, not one.")
  values <- if (is.factor(x)) list(index = as.integer(x), labels = levels(x)) else distinct_values(x)
  if (!is.factor(x) && length(values$labels) > 20L) {
    pel_abort(
      "argument", "`by` needs categories, but ", backtick(label), " is a number with ",
      count_of(length(values$labels), "value"), ". Group it with cut(), or wrap it in factor() if each is a subgroup."
    )
  }
  values
}
