#' Missing outcomes and times to an event
#'
#' Both are handled by a model for the chance that a row's outcome is seen. The rows that are seen are weighted by its
#' inverse, and the others stay in the propensity model and the target population. Every inference counts its
#' estimation.
#'
#' # Missing outcomes
#' `dropout = ~ age + sex` fits one logit on the arm and those terms, which may interact with the treatment. It assumes
#' that, given them, being missing says nothing of the outcome. `"mcp"` is then consistent if the outcome model is
#' right, or if both other models are. Rows with a missing covariate are still dropped.
#'
#' # Times to an event
#' The outcome is [survival::Surv()] of right-censored times, and `horizon` says when the arms are compared. A status
#' that is a factor has censoring as its first level, the event as its second, and competing events after that.
#'
#' | `measure` | The mean of each arm | Outcome model |
#' |---|---|---|
#' | `"risk"` | The chance of the event by the horizon | logistic |
#' | `"survival"` | The chance of no event of any cause by then | logistic |
#' | `"rmst"` | The mean time without an event of any cause, up to then | linear |
#'
#' Without `dropout`, censoring must be unrelated to the covariates, and has a weighted Kaplan-Meier estimate in each
#' cell; `"ipw2"` then gives the weighted Kaplan-Meier or Aalen-Johansen estimate of the outcome. With `dropout` it has
#' a Cox model stratified by arm. `"mcp"` is consistent if the censoring model and either other model are right.
#'
#' Each horizon adds its terms, and `plot(fit, "survival")` draws them. [weights()] then has a column for each; other
#' values by row, and the balance, are those of the last. A contrast across horizons gets a Wald interval.
#'
#' @name pelate-times
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' pelate(Surv(rfstime, status) ~ age + nodes, hormon ~ age + nodes, gbsg, horizon = 1095)
#'
#' d <- pel_data(400, seed = 1)
#' d$y[seq(1, 400, by = 5)] <- NA
#' pelate(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, d, dropout = ~ x1 + x2)
NULL

check_horizon <- function(horizon) {
  if (is.null(horizon)) return(NULL)
  if (!is.numeric(horizon) || !length(horizon) || !all(is.finite(horizon) & horizon > 0)) {
    refuse_argument("horizon", "one or more times above 0, in the units of the outcome", horizon)
  }
  sort(unique(as.double(horizon)))
}

# The response, with a Surv outcome as a plain matrix of times and statuses, and the label of its `event`.
read_times <- function(response) {
  value <- response$value
  if (!inherits(value, "Surv")) return(response)
  if (!attr(value, "type") %in% c("right", "mright")) {
    pel_abort(
      "outcome", backtick(response$label), " is of the type ", quoted(attr(value, "type")), ", but only ",
      "right-censored times can be used. Give Surv(time, status), with a row for each unit, timed from treatment."
    )
  }
  status <- written_status(response)
  response$value <- matrix(as.double(unclass(value)), ncol = 2L)
  if (any(is.na(response$value[, 2L]) & !is.na(status$value %||% NA))) {
    pel_abort(
      "outcome", "Surv() cannot read the status ", backtick(status$label), ", which is not 0 and 1, or 1 and 2. ",
      "For competing events make it a factor whose first level is censoring; or compare it, as in status == 1."
    )
  }
  check_first_level(status)
  response$event <- describe_status(status, attr(value, "states"))
  response
}

# The status as it was before Surv() coded it, if the formula shows it.
written_status <- function(response) {
  if (head_of(response$expression) != "Surv") return(NULL)
  call <- match.call(survival::Surv, response$expression)
  status <- call$event %||% call$time2
  if (!is.null(status)) evaluate_variable(status, response$data, response$env)
}

# Surv() takes a factor's first level for censoring, whatever it says.
check_first_level <- function(status) {
  first <- levels(status$value)[1L]
  if (is.null(first) || grepl("^(0$|cens|alive|no)", tolower(valid_text(first)))) return(invisible())
  pel_inform(
    "event", "Taking ", quoted(first), ", the first level of ", backtick(status$label), ", for censoring. ",
    "For another, use relevel()."
  )
}

describe_status <- function(status, states) {
  values <- status$value
  event <- states[1L] %||% if (is.logical(values)) "TRUE" else if (2 %in% values) "2" else "1"
  text <- if (identical(event, "TRUE") && is.call(status$expression)) status$label
  paste0(
    text %||% paste(status$label %||% "status", "=", event),
    if (length(states) > 1L) paste0("; competing: ", enumerate(states[-1L]))
  )
}

# The times and statuses of the rows to analyse; or NULL for any other outcome.
code_times <- function(value, response, settings, row_names) {
  if (is.null(response$event)) {
    if (is.null(settings$horizon) && is.null(settings$measure)) return(NULL)
    pel_abort("unsupported", "`horizon` and `measure` are for an outcome such as Surv(time, status). Leave them out.")
  }
  time <- value[, 1L]
  if (any(time < 0)) {
    pel_abort(
      "outcome", backtick(response$label), " has negative times, in ", name_rows(row_names[time < 0]),
      ". Count time from the start of treatment, or drop those rows."
    )
  }
  if (is.null(settings$horizon)) {
    pel_abort(
      "argument", backtick(response$label), " needs a `horizon`, the time at which the arms are compared. Half of the ",
      "rows are followed for about horizon = ", plain_numbers(signif(stats::median(time), 2L)), "."
    )
  }
  list(
    y = time, event = response$event, status = as.integer(value[, 2L]), horizon = settings$horizon,
    measure = settings$measure %||% "risk"
  )
}

# What the models predict at the last horizon; NA where it is not seen.
outcome_at_horizon <- function(times) {
  last <- max(times$horizon)
  ended <- times$status > 0L & times$y <= last
  y <- switch(times$measure, risk = ended & times$status == 1L, survival = !ended, rmst = pmin(times$y, last))
  replace(as.double(y), times$status == 0L & times$y < last, NA)
}

# The family follows from the measure. The engine refuses one that was given and contradicts it.
times_family <- function(times, family) {
  if (is.null(times) || family != "gaussian" || times$measure == "rmst") family else "binomial"
}

measure_label <- function(about) {
  c(risk = "risk", survival = "survival", rmst = "restricted mean time")[[about$measure]]
}

describe_follow_up <- function(fit) {
  lost <- sum(last_horizon(fit)$diagnostics$follow_up$lost)
  formula <- fit$formulas$dropout
  side <- if (length(formula)) paste0(", ~ ", right_side(formula[[1L]]))
  if (is.null(fit$horizon)) {
    return(if (length(formula)) c(Dropout = paste0(count_of(lost, "outcome"), " missing; logit with the arm", side)))
  }
  model <- if (length(formula)) "Cox model stratified by arm" else "Kaplan-Meier in each cell"
  c(Censoring = paste0(count_of(lost, "row"), " before time ", plain_numbers(max(fit$horizon)), "; ", model, side))
}

follow_up_table <- function(reply, cells, sample) {
  if (is.null(sample$times) && !length(sample$formulas$dropout)) return(NULL)
  columns <- reply_columns(reply, "diagnostics.follow_up")
  names(columns) <- c("events", "lost", if (is.null(sample$times)) "seen" else "at_risk", "lowest_chance")
  columns[1:3] <- lapply(columns[1:3], as.integer)
  structure(list2DF(if (is.null(sample$times)) columns[-1L] else columns), row.names = row.names(cells))
}

# The fit with only the cells and terms of its last horizon, to which its values by row belong.
last_horizon <- function(fit) {
  if (length(fit$horizon) < 2L) return(fit)
  cells <- fit$means$horizon == max(fit$horizon)
  terms <- cells[term_cells(fit)$cell]
  parts <- c("arm_sizes", "effective_sizes", "follow_up")
  fit$diagnostics[parts] <- lapply(fit$diagnostics[parts], take_rows, which(cells))
  fit[c("means", "estimate", "covariance", "horizon")] <- list(
    fit$means[cells, ], fit$estimate[terms], fit$covariance[terms, terms, drop = FALSE], max(fit$horizon)
  )
  fit
}
