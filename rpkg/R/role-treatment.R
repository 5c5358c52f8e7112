# Coding the treatment as arms.

# Two arms are in the order treated, control; more are in the order of their levels.
# * `labels`, `codes`: as in the categories. `names` are those of the arms in tables.
# * `reference`: the position of the arm that the others are compared with.
# * `target`: the position of the arm that is the target population, or NULL.
new_arms <- function(labels, codes, names, reference, target) {
  list(labels = labels, codes = codes, names = names, reference = reference, target = target)
}

two_arms <- function(labels, estimand, codes = labels) {
  target <- switch(estimand, ATT = 1L, ATC = 2L)
  new_arms(labels, codes, names = c("treated", "control"), reference = 2L, target = target)
}

# `arm` is each row's position among the `arms`. A `dose` has one arm.
new_treatment <- function(label, arm, arms, dose = NULL) {
  list(label = label, arm = arm, arms = arms, dose = dose)
}

# `x` is the plain column of the treatment, on the chosen rows.
code_treatment <- function(x, response, settings, people) {
  variable <- response$variable
  check_one_column(x, variable$label)
  declared <- is_factor_call(variable$expression)
  categories <- read_categories(x, variable, people, as_written = declared)
  check_arm_count(categories, is.factor(x), declared)
  check_stray_levels(categories, declared)
  treated <- match_arm(settings$treated, "treated", categories)
  reference <- match_arm(settings$reference, "reference", categories)
  if (category_count(categories) == 2L) {
    return(code_two_arms(categories, treated, reference, settings$estimand))
  }
  labels <- categories$labels
  arms <- new_arms(labels, categories$codes, labels, reference %||% 1L, target = treated)
  new_treatment(variable$label, categories$index, arms)
}

check_arm_count <- function(categories, is_factor, declared) {
  count <- category_count(categories)
  most <- if (is_factor) engine_info()$max_arms else 2L
  if (count %in% 2:most) return(invisible())
  treatment <- paste("The treatment", backtick(categories$label))
  if (count > most && is_factor) {
    pel_abort(
      if (declared) "limit" else "arms", treatment, " has ", format_count(count), " values: ",
      describe_counts(categories), ". The limit is ", most, " arms; merge some, or use `subset`."
    )
  }
  remedy <- if (count < 2L) "An effect needs two arms." else paste0(
    "If each is an arm, write factor(", categories$label, ") in the formula. If it is a dose, add ",
    "curve = ~ ", categories$label, ". Otherwise recode it, or pick two with `subset`."
  )
  pel_abort(
    "arms", treatment, " must have two values", if (count > 2L) " or be a factor", ", but it has ",
    format_count(count), ": ", describe_counts(categories), ". ", remedy
  )
}

code_two_arms <- function(categories, treated, reference, estimand) {
  chosen <- unique(c(treated, 3L - reference))
  if (length(chosen) > 1L) {
    pel_abort(
      "argument", "Of two arms, `treated` and `reference` cannot both be ",
      quoted(categories$labels[treated]), ". Give one of them."
    )
  }
  first <- if (length(chosen)) chosen else guess_treated(categories)
  order <- c(first, 3L - first)
  arms <- two_arms(categories$labels[order], estimand, categories$codes[order])
  new_treatment(categories$label, order[categories$index], arms)
}

guess_treated <- function(categories) {
  guess <- positive_category(categories)
  if (!guess$certain) {
    labels <- quoted(categories$labels[c(guess$index, 3L - guess$index)])
    pel_inform(
      "treated", "Taking ", labels[1L], " as the treated level of ", backtick(categories$label),
      " and ", labels[2L], " as the control. Set `treated` to choose."
    )
  }
  guess$index
}

# The position of the arm that `value` names, by the strictest rule that finds just one.
match_arm <- function(value, name, categories) {
  if (is.null(value)) return(NULL)
  if (is.atomic(value) && length(value) == 1L && !is.na(value)) {
    text <- tidy_text(bare_input(value))
    key <- spelling_key(categories$words)
    synonyms <- Find(function(words) tolower(text) %in% words, list(yes_words, no_words))
    matches <- list(
      categories$labels == text, categories$codes == text, key == spelling_key(text),
      key %in% synonyms
    )
    found <- Find(function(match) sum(match) == 1L, matches)
    if (!is.null(found)) return(which(found))
  }
  choices <- enumerate(quoted(categories$labels), last = "or")
  wanted <- paste0("a value of ", backtick(categories$label), ", which is ", choices)
  refuse_argument(name, wanted, value)
}
