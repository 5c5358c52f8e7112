# A sensitivity analysis in sentences.

sensitivity_columns <- c(
  "term", "estimate", "bias", "lower", "upper", "robustness", "robustness_interval", "conf_lower",
  "conf_upper", "confounder", "r2_outcome", "r2_treatment"
)

#' @export
print.pelate_sensitivity <- function(x, digits = 3L, ...) {
  about <- attr(x, "about")
  if (is.null(about) || !nrow(x) || !all(sensitivity_columns %in% names(x))) return(NextMethod())
  by_term <- split(as.data.frame(x), in_order(x$term))
  paragraphs <- c(vapply(by_term, term_paragraph, "", about, digits), assumption_sentence(about))
  write_paragraphs(paragraphs)
  invisible(x)
}

write_paragraphs <- function(paragraphs) {
  lines <- unlist(lapply(valid_text(paragraphs), function(text) c(strwrap(text), "")))
  writeLines(utils::head(lines, -1L))
}

term_paragraph <- function(rows, about, digits) {
  shown <- function(values) {
    trimws(formatC(shown_effect(values, about$effect), digits, format = "fg", big.mark = ","))
  }
  sentences <- c(
    paste0("The estimate of ", rows$term[1L], " is ", shown(rows$estimate[1L]), "."),
    robustness_sentence(rows[1L, ], about),
    bound_sentences(rows[!is.na(rows$bias), ], shown),
    shift_sentences(rows[!duplicated(rows$confounder), ], shown),
    e_value_sentence(rows[1L, ], digits)
  )
  paste(sentences, collapse = " ")
}

assumption_sentence <- function(about) {
  if (anyNA(about$unit)) return(NULL)
  paste0(
    "The bounds take the models as right for the measured covariates, and the errors that the ",
    "confounder causes in them as correlated by ", format(abs(about$rho)),
    if (abs(about$rho) == 1) ", the worst case", "."
  )
}

rounded_percent <- function(shares) as_percent(signif(shares, 2L))

robustness_sentence <- function(row, about) {
  if (is.na(row$robustness)) return(NULL)
  interval <- paste("the", as_percent(about$level), "interval")
  of_interval <- if (row$robustness_interval == 0) {
    paste(interval, "already includes no effect.")
  } else {
    share <- rounded_percent(row$robustness_interval)
    paste(share, "of both could make", interval, "include no effect.")
  }
  paste0(
    "To explain it away, an unmeasured confounder would have to account for at least ",
    rounded_percent(row$robustness), " (the robustness value) of both the outcome's residual ",
    "variance and the weights' mean square, or for more of one if less of the other; ", of_interval
  )
}

bound_sentences <- function(rows, shown) {
  if (!nrow(rows)) return(NULL)
  shares <- paste(
    rounded_percent(rows$r2_outcome), "for the outcome and", rounded_percent(rows$r2_treatment),
    "for the treatment"
  )
  like <- paste0(strength_phrase(rows$confounder, rows[["k"]] %||% 1), " (", shares, ")")
  who <- ifelse(nzchar(rows$confounder), like, paste("with shares of", shares))
  bounded <- paste0(
    "would leave the estimate between ", shown(rows$lower), " and ", shown(rows$upper),
    ", and the interval within ", shown(rows$conf_lower), " to ", shown(rows$conf_upper), "."
  )
  paste("One", who, ifelse(is.finite(rows$bias), bounded, "could move the estimate any distance."))
}

shift_sentences <- function(rows, shown) {
  rows <- rows[!is.na(rows[["shift"]] %||% rep(NA, nrow(rows))), ]
  if (!nrow(rows)) return(NULL)
  without <- shown(rows$estimate + rows$shift)
  paste0("Leaving out ", rows$confounder, " itself moves the estimate to ", without, ".")
}

e_value_sentence <- function(row, digits) {
  if (is.na(row[["e_value"]] %||% NA)) return(NULL)
  paste0(
    "The E-value is ", format(row$e_value, digits = digits), " (",
    format(row$e_value_interval, digits = digits), " for the interval): a confounder whose risk ",
    "ratios with treatment and with outcome are both below that could not explain the estimate ",
    "away."
  )
}
