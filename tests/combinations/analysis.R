# From a few features to a call of pelate(), and its fit.

# NULL if the features are alternatives, such as two estimands.
combine <- function(names) {
  chosen <- unname(features[names])
  parts <- do.call(c, lapply(chosen, `[[`, "parts"))
  arguments <- do.call(c, lapply(chosen, `[[`, "arguments"))
  settings <- c(names(parts), names(arguments))
  if (anyDuplicated(settings[settings != "seed"])) return(NULL)
  analysis <- utils::modifyList(plain_analysis, as.list(parts))
  # A coding has more to get wrong in a binary outcome, and odds need one.
  if (is.null(parts$outcome) && any(c("labelled", "text", "odds_ratio") %in% names)) analysis$outcome <- "event"
  c(analysis, list(arguments = arguments[!duplicated(names(arguments))]))
}

responses <- alist(
  y = y, event = event, count = count, both = cbind(stats::plogis(y - 5), count > 1),
  times = survival::Surv(time, dead), causes = survival::Surv(time, cause)
)

analysis_call <- function(analysis, d) {
  covariates <- if (analysis$dot) quote(.) else quote(x1 + x2 + group)
  arguments <- analysis$arguments
  if (analysis$outcome == "event") arguments$family <- "binomial"
  if (analysis$treatment == "dose" && identical(arguments$estimand, "ATT")) {
    arguments$treated <- if (is.factor(d$dose)) levels(d$dose)[2] else "some"
  }
  offset <- if (analysis$outcome == "count") call("+", covariates, quote(offset(log(years))))
  outcome <- call("~", responses[[analysis$outcome]], if (is.null(offset)) covariates else offset)
  treatment <- call("~", as.name(analysis$treatment), covariates)
  as.call(c(quote(pelate), outcome, treatment, quote(given_data), arguments, threads = 1))
}

# `rows` puts the sample in another order.
fit_analysis <- function(analysis, rows = seq_len(nrow(whole_sample))) {
  d <- whole_sample[rows, ]
  if (!is.null(analysis$arguments$dropout)) d[d$gap, c("y", "event", "count")] <- NA
  d <- with_supplied_values(d, if (analysis$treatment == "dose") 3 else 2, analysis$outcome != "y")
  if (!is.null(analysis$arguments$na.action)) d$group[d$x2 > 0.9] <- NA
  d <- codings[[analysis$coding]](d)
  call <- analysis_call(analysis, d)
  in_design <- if (analysis$sampling != "frame") c("site", "stratum", "w")
  if (analysis$dot) d <- d[intersect(names(d), c("x1", "x2", "group", all.vars(call), in_design))]
  other_rows <- d[as.vector(d$x1) + d$x2 > 0, ]
  eval(call, list(given_data = as_sampled(d, analysis$sampling), other_rows = other_rows), globalenv())
}

whole_sample <- draw_sample()
