# The variance of a linearised design: the engine gives its influence values, and the survey package
# gives the covariance of their totals.

# The request with that covariance and its degrees of freedom, if the design needs them.
with_design_covariance <- function(request, sample, settings) {
  samples <- sample$sampling$design$samples
  if (is.null(samples)) return(request)
  reply <- engine_call("influence", request, settings$progress, sample$rows$names)
  influence <- do.call(cbind, reply_columns(reply, "influence"))
  weights <- sample$sampling$weights
  in_study <- seq_len(study_size(sample))
  used <- setdiff(in_study, reply$unused)
  samples[[1L]]$positions <- sample$rows$positions[used]
  samples[[1L]]$cluster <- samples[[1L]]$cluster[used]
  parts <- Map(function(each, rows) {
    sample_totals(each, influence[rows, , drop = FALSE], weights[rows])
  }, samples, list(used, seq_along(weights)[-in_study])[seq_along(samples)])
  totals <- list(
    covariance = Reduce(`+`, lapply(parts, `[[`, "covariance")),
    degrees = min(vapply(parts, `[[`, 1, "degrees"))
  )
  if (totals$degrees < 1) {
    pel_abort(
      "arms", "These rows lie in too few primary units to leave the design any degrees of ",
      "freedom. Use a wider domain, or merge strata."
    )
  }
  request$degrees <- as_degrees(totals$degrees)
  c(request, numbered(split(totals$covariance, col(totals$covariance)), "covariance"))
}

# The covariance of one sample's totals, with its degrees of freedom. Without a design its rows or
# clusters are independent draws.
sample_totals <- function(sample, influence, weights) {
  positions <- sample$positions
  if (is.null(sample$survey)) {
    totals <- rowsum(influence, sample$cluster %||% seq_len(nrow(influence)))
    degrees <- if (is.null(sample$cluster)) Inf else nrow(totals) - 1
    return(list(covariance = nrow(totals) * stats::cov(totals), degrees = degrees))
  }
  # The influence values hold the sampling weights already, and svytotal() applies them again.
  values <- matrix(0, nrow(survey_variables(sample$survey)), ncol(influence))
  values[sort(unique(positions)), ] <- rowsum(influence / weights, positions)
  from_survey_package(domain_totals(sample$survey, values, seq_len(nrow(values)) %in% positions))
}

domain_totals <- function(survey, values, in_domain) {
  need_package("survey", "survey designs")
  domain <- survey_domain(survey, in_domain)
  # Some designs drop the rows outside a domain, and others keep them with the weight 0.
  if (NROW(survey_variables(domain)) < nrow(values)) values <- values[in_domain, , drop = FALSE]
  covariance <- stats::vcov(survey::svytotal(values, domain))
  list(covariance = matrix(covariance, ncol(values)), degrees = survey::degf(domain))
}

# Designs with joint probabilities keep every row of a domain. Their own `[` would also rewrite a
# sparse matrix, which some versions cannot do, and values of 0 outside the domain make needless.
survey_domain <- function(survey, in_domain) {
  if (all(in_domain)) return(survey)
  if (!inherits(survey, c("pps", "twophase2"))) return(survey[in_domain, ])
  survey$prob[!in_domain] <- Inf
  if (is_two_phase(survey)) survey$phase2$prob[!in_domain] <- Inf
  survey
}

# Evaluates `code`, and gives the survey package's conditions the classes of our own.
from_survey_package <- function(code) {
  seen <- character()
  value <- withCallingHandlers(
    code,
    warning = function(warning) {
      seen <<- union(seen, conditionMessage(warning))
      invokeRestart("muffleWarning")
    },
    error = function(error) {
      if (inherits(error, "pelate_error")) return()
      pel_abort(
        "unsupported", "The survey package gives no variance for this design: ",
        conditionMessage(error), ". For a stratum with one PSU, set the option survey.lonely.psu."
      )
    }
  )
  if (length(seen)) pel_warn("design", "The survey package warns: ", enumerate(seen, 3L))
  value
}
