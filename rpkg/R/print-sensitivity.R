# A sensitivity analysis in sentences and as a plot.

#' @export
print.pelate_sensitivity <- function(x, digits = 3L, ...) {
  about <- attr(x, "about")
  if (is.null(about) || !nrow(x) || !all(sensitivity_columns %in% names(x))) return(NextMethod())
  shown <- function(values) {
    trimws(formatC(shown_effect(values, about$effect), digits, format = "fg", big.mark = ","))
  }
  paragraphs <- vapply(split(as.data.frame(x), in_order(x$term)), function(rows) {
    paste(c(
      paste0("The estimate of ", rows$term[1L], " is ", shown(rows$estimate[1L]), "."),
      robustness_sentence(rows[1L, ], about), bound_sentences(rows[!is.na(rows$bias), ], shown),
      e_value_sentence(rows[1L, ], digits)
    ), collapse = " ")
  }, "")
  assumed <- if (!anyNA(about$unit)) {
    paste0(
      "The bounds take the models as right for the measured covariates, and the errors that the ",
      "confounder causes in ",
      "them as correlated by ", format(abs(about$rho)), if (abs(about$rho) == 1) ", the worst case",
      "."
    )
  }
  writeLines(
    utils::head(
      unlist(lapply(valid_text(c(paragraphs, assumed)), function(text) c(strwrap(text), ""))), -1L
    )
  )
  invisible(x)
}

sensitivity_columns <- c(
  "term", "estimate", "bias", "lower", "upper", "robustness", "robustness_interval", "conf_lower",
  "conf_upper",
  "confounder", "r2_outcome", "r2_treatment"
)

rounded_percent <- function(shares) as_percent(signif(shares, 2L))

robustness_sentence <- function(row, about) {
  if (is.na(row$robustness)) return(NULL)
  interval <- paste("the", as_percent(about$level), "interval")
  paste0(
    "To explain it away, a hidden confounder would have to account for at least ",
    rounded_percent(row$robustness),
    " of the outcome's residual variance or of the weights' mean square; ",
    if (row$robustness_interval == 0) paste(interval, "already includes no effect."),
    if (row$robustness_interval > 0) {
      paste(
        rounded_percent(row$robustness_interval), "of both could make", interval,
        "include no effect."
      )
    }
  )
}

bound_sentences <- function(rows, shown) {
  if (!nrow(rows)) return(NULL)
  shares <- paste(rounded_percent(rows$r2_outcome), "and", rounded_percent(rows$r2_treatment))
  like <- paste0("as strong as ", rows$confounder, " (", shares, ")")
  who <- ifelse(nzchar(rows$confounder), like, paste("with shares of", shares))
  paste0(
    "One ", who, " would leave the estimate between ", shown(rows$lower), " and ",
    shown(rows$upper),
    ", and the interval within ", shown(rows$conf_lower), " to ", shown(rows$conf_upper), "."
  )
}

e_value_sentence <- function(row, digits) {
  if (is.na(row[["e_value"]] %||% NA)) return(NULL)
  paste0(
    "The E-value is ", format(row$e_value, digits = digits), " (",
    format(row$e_value_interval, digits = digits),
    " for the interval): a confounder whose risk ratios with treatment and with outcome are both ",
    "below that could not ",
    "explain the ratio away."
  )
}

#' @rdname pel_sensitivity
#' @param x A result of `pel_sensitivity()`.
#' @param ... Must be empty.
#' @export
plot.pelate_sensitivity <- function(x, ...) {
  check_no_dots(substitute(list(...)), "plot()", hint = "")
  need_package("ggplot2", "plots")
  check_columns(x, sensitivity_columns, "pel_sensitivity()")
  about <- attr(x, "about")
  if (is.null(about) || anyNA(about$unit)) {
    pel_abort("unsupported", "This result has no bounds to draw.")
  }
  x <- as.data.frame(x)
  x$term <- in_order(x$term)
  top <- min(0.9, 1.3 * max(0.02, x$robustness, x$r2_outcome, x$r2_treatment, na.rm = TRUE))
  lines <- do.call(
    rbind, lapply(split(x, x$term), function(rows) bound_contours(rows[1L, ], about, top))
  )
  points <- x[!is.na(x$bias), ]
  points$label <- sprintf(
    "  %s", replace(valid_text(points$confounder), !nzchar(points$confounder), "Stated")
  )
  red <- plot_colours[["vermilion"]]
  mapping <- ggplot2::aes(.data$r2_treatment, .data$r2_outcome, label = .data$label)
  new_plot(lines, mapping) +
    ggplot2::geom_line(
      ggplot2::aes(group = .data$bias, colour = .data$kind, linetype = .data$kind)
    ) +
    ggplot2::geom_text(
      data = lines[lines$r2_treatment == top, ], hjust = 1, vjust = -0.4, size = 3
    ) +
    ggplot2::geom_point(data = points, colour = plot_colours[["blue"]], size = 2.5) +
    ggplot2::geom_text(data = points, colour = plot_colours[["blue"]], hjust = 0, size = 3.5) +
    term_panels(lines$term) +
    ggplot2::scale_colour_manual(
      values = c(other = "grey60", null = red, limit = red), guide = "none"
    ) +
    ggplot2::scale_linetype_manual(
      values = c(other = "solid", null = "solid", limit = "dashed"), guide = "none"
    ) +
    ggplot2::scale_x_continuous(labels = as_percent) +
    ggplot2::scale_y_continuous(labels = as_percent) +
    ggplot2::coord_cartesian(xlim = c(0, top), ylim = c(0, top)) +
    ggplot2::labs(
      title = effect_title(about),
      subtitle = "The estimate, moved towards no effect as far as a confounder could",
      x = "Share of the weights' mean square", y = "Share of the residual variance",
      caption = caption("Red: the estimate reaches no effect.", "Dashed: the interval does.")
    )
}

# The pairs of shares that give each of a few biases.
bound_contours <- function(row, about, top) {
  unit <- about$unit[match(as.character(row$term), about$terms)]
  critical <- c(
    abs(row$estimate), unit * confounding_factor(row$robustness_interval, row$robustness_interval)
  )
  others <- pretty(c(0, unit * confounding_factor(top, top)), 6L)
  levels <- data.frame(
    bias = c(critical, others), kind = c("null", "limit", rep("other", length(others)))
  )
  apart <- levels$kind != "other" | vapply(
    levels$bias, function(bias) min(abs(bias - critical)), 1
  ) > others[2L] / 4
  lines <- merge(levels[levels$bias > 0 & apart, ], data.frame(r2_treatment = top * (1:200 / 200)))
  lines$r2_outcome <- (lines$bias / unit)^2 * (1 - lines$r2_treatment) / lines$r2_treatment
  moved <- shown_effect(row$estimate - sign(row$estimate) * lines$bias, about$effect)
  data.frame(lines, term = row$term, label = plain_numbers(signif(moved, 2L)))
}
