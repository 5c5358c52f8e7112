# Checks of single values. Each returns the value in its plain form, or names the argument and what
# it was given.

refuse_argument <- function(name, wanted, value, hint = "") {
  pel_abort(
    "argument", backtick(name), " must be ", wanted, ", not ", describe_value(value), ".", hint
  )
}

is_string <- function(value) is.character(value) && length(value) == 1L && !is.na(value)

is_number <- function(value) is.numeric(value) && length(value) == 1L && is.finite(value)

check_choice <- function(value, name, choices) {
  if (is.factor(value)) value <- as.character(value) # as expand.grid() makes them
  if (!is_string(value) || !value %in% choices) {
    hint <- if (is_string(value)) suggest(value, choices, quoted) else ""
    refuse_argument(name, paste("one of", enumerate(quoted(choices), Inf, "or")), value, hint)
  }
  unname(value)
}

check_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) refuse_argument(name, "TRUE or FALSE", value)
  isTRUE(value)
}

check_number <- function(value, name) {
  if (!is_number(value)) refuse_argument(name, "one finite number", value)
  as.double(value)
}

check_finite_numbers <- function(value, name) {
  if (!is.numeric(value) || !length(value) || !all(is.finite(value))) {
    refuse_argument(name, "finite numbers", value)
  }
  as.double(value)
}

check_count <- function(value, name, least = 1) {
  if (!is_number(value) || value != round(value) || value < least) {
    refuse_argument(name, paste("a whole number of at least", least), value)
  }
  if (value > .Machine$integer.max) {
    pel_abort(
      "limit", backtick(name), " is ", format_count(value),
      ", which is beyond the limits in ?pel_java_info."
    )
  }
  as.integer(value)
}

check_share <- function(value, name) {
  if (!is_number(value) || value <= 0 || value > 1) {
    refuse_argument(name, "a number above 0 and at most 1", value)
  }
  as.double(value)
}

check_level <- function(value, name = "level") {
  if (!is_number(value) || value <= 0 || value >= 1) {
    percent <- is_number(value) && value > 1 && value < 100
    hint <- if (percent) paste0(" For ", value, "%, write ", value / 100, ".") else ""
    refuse_argument(name, "a number between 0 and 1", value, hint)
  }
  as.double(value)
}

check_seed <- function(value, name = "seed") {
  if (!is_number(value) || value != round(value) || abs(value) > 2^53) {
    refuse_argument(name, "a whole number", value)
  }
  as.double(value)
}

inference_choices <- c("jackknife", "sandwich", "bootstrap", "plugin")

method_choices <- function() engine_info()$methods.name

check_method <- function(value, name) check_choice(value, name, method_choices())

# Several outcomes may have a family each.
check_families <- function(value, name) {
  is_several <- is_plain_list(value) || (is.character(value) && length(value) > 1L)
  if (!is_several || !length(value)) return(check_family(value, name))
  unlist(lapply(value, check_family, name))
}

# A quasi family has the estimating equations of its namesake, and no inference here uses the
# dispersion.
check_family <- function(value, name) {
  links <- c(gaussian = "identity", binomial = "logit", poisson = "log")
  if (is.function(value)) value <- tryCatch(value(), error = function(error) value)
  family <- if (inherits(value, "family")) value$family else value
  if (is_string(family)) family <- sub("^quasi(binomial|poisson)$", "\\1", family)
  family <- check_choice(family, name, names(links))
  if (inherits(value, "family") && value$link != links[[family]]) {
    pel_abort(
      "unsupported", "`family` ", family, " works with the ", links[[family]], " link only, not ",
      quoted(value$link), ". For a ratio of means use `effect = \"ratio\"`; ",
      "for a probit propensity model, `link = \"probit\"`."
    )
  }
  family
}

check_trim <- function(value, name) {
  is_pair <- is.numeric(value) && length(value) == 2L
  if (!is_pair || !isTRUE(value[1L] >= 0 & value[1L] < value[2L] & value[2L] <= 1)) {
    refuse_argument(name, "the lowest and highest score to keep, such as c(0.05, 0.95)", value)
  }
  as.double(value)
}

check_na_action <- function(value, name) {
  choices <- c("na.omit", "na.exclude", "na.fail", "na.pass")
  if (is.function(value)) {
    value <- Find(function(choice) identical(value, get(choice)), choices) %||% value
  }
  check_choice(value, name, choices)
}

check_horizon <- function(value, name) {
  wanted <- "one or more times above 0, in the units of the outcome"
  if (!is.numeric(value) || !length(value)) refuse_argument(name, wanted, value)
  # A grid may start at 0.
  wrong <- !is.finite(value) | value < 0 | all(value == 0, na.rm = TRUE)
  if (any(wrong)) refuse_argument(name, wanted, as.double(value[wrong][1L]))
  sort(unique(as.double(value)))
}

check_probs <- function(value, name) {
  if (!is.numeric(value) || !length(value) || !isTRUE(all(value > 0 & value < 1))) {
    refuse_argument(name, "one or more probabilities between 0 and 1, such as 0.5", value)
  }
  sort(unique(as.double(value)))
}

# Returns a learner for each model: "glm", "boosting" or a function.
check_learner <- function(value, name) {
  roles <- c(treatment = "treatment", outcome = "outcome")
  if (!is.list(value)) value <- list(treatment = value, outcome = value)
  if (!length(value) || length(intersect(names(value), roles)) != length(value)) {
    refuse_argument(name, "a list with the names `treatment` and `outcome`", names(value))
  }
  lapply(roles, function(role) {
    learner <- value[[role]] %||% "glm"
    if (is.function(learner)) learner else check_choice(learner, name, c("glm", "boosting"))
  })
}

check_target <- function(value, name) {
  check_design_is_known(value)
  if (inherits(value, c("data.frame", "survey.design", "svyrep.design", "pelate_published"))) {
    return(value)
  }
  has_names <- length(value) > 0L && has_distinct_names(value)
  if (!is.numeric(value) || !has_names || !all(is.finite(value))) {
    wanted <- "a data frame, a survey design, or means with names, such as c(age = 60, male = 0.4)"
    refuse_argument(name, wanted, value, " For a published table, see ?pel_published.")
  }
  stats::setNames(as.double(value), names(value))
}

check_checking <- function(value, name) {
  if (isTRUE(value) || isFALSE(value)) return(isTRUE(value))
  if (!identical(value, "auto")) refuse_argument(name, "\"auto\", TRUE or FALSE", value)
  value
}

check_resamples <- function(value, name) {
  if (!is.matrix(value) || !is.numeric(value) || !length(value)) {
    refuse_argument(name, "a matrix of row numbers with one column for each replicate", value)
  }
  value
}

check_control <- function(value, name) {
  known <- setdiff(names(formals(pel_control)), "...")
  if (!is.list(value) || length(intersect(names(value), known)) != length(value)) {
    unknown <- utils::head(setdiff(names(value), known), 1L)
    hint <- if (length(unknown)) {
      paste0(" It has no setting ", backtick(unknown), ".", suggest(unknown, known))
    }
    refuse_argument(name, "a result of pel_control()", value, hint)
  }
  do.call(pel_control, unclass(value))
}
