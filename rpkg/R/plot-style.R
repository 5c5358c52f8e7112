# What the plots share: colours, theme, labels and binning. ggplot2 is only suggested, so `.data`
# cannot be imported.

utils::globalVariables(".data")

# From Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
plot_colours <- c(
  blue = "#0072B2",
  vermilion = "#D55E00",
  green = "#009E73",
  orange = "#E69F00",
  purple = "#CC79A7",
  sky = "#56B4E9", black = "#000000"
)

arm_colours <- function(count = 2L) rep_len(unname(plot_colours[c(2:1, 3:7)]), count)

arm_shapes <- function(count) rep_len(c(17, 16, 15, 4, 3), count)

# A panel for each term, if there are several.
term_panels <- function(terms) {
  if (nlevels(terms) > 1L) ggplot2::facet_wrap(ggplot2::vars(.data$term))
}

new_plot <- function(data, mapping) {
  ggplot2::ggplot(data, mapping) +
    ggplot2::theme_minimal() +
    ggplot2::theme(
      legend.position = "bottom",
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      panel.grid.minor = ggplot2::element_blank(),
      plot.title.position = "plot",
      plot.caption.position = "plot",
      plot.caption = ggplot2::element_text(hjust = 0, colour = "grey30"),
      panel.spacing = ggplot2::unit(1, "lines")
    )
}

# Inference has the same colour and shape in every plot.
inference_scales <- function(shown) {
  by_inference <- function(values) stats::setNames(utils::head(values, 4L), inference_choices)
  list(
    ggplot2::scale_colour_manual(NULL, values = by_inference(plot_colours), breaks = unique(shown)),
    ggplot2::scale_shape_manual(
      NULL, values = by_inference(c(16, 17, 15, 4)), breaks = unique(shown)
    )
  )
}

reference_line <- function(x = NULL, y = NULL, linetype = "dashed") {
  if (is.null(y)) {
    return(ggplot2::geom_vline(xintercept = x, linetype = linetype, colour = "grey40"))
  }
  ggplot2::geom_hline(yintercept = y, linetype = linetype, colour = "grey40")
}

effect_axis <- function(effect) {
  if (effect == "difference") {
    ggplot2::scale_x_continuous()
  } else {
    ggplot2::scale_x_log10(breaks = ratio_breaks, labels = plain_numbers)
  }
}

# Round ratios over the whole of a logarithmic axis, from the finest series that is not crowded.
ratio_breaks <- function(limits) {
  if (limits[2L] / limits[1L] < 2) return(pretty(limits))
  decades <- 10^seq(floor(log10(limits[1L])), ceiling(log10(limits[2L])))
  for (steps in list(c(1, 1.5, 2, 3, 5, 7), c(1, 2, 5), c(1, 3), 1)) {
    breaks <- c(outer(steps, decades))
    breaks <- breaks[breaks >= limits[1L] & breaks <= limits[2L]]
    if (length(breaks) <= 8L) break
  }
  breaks
}

# `about` is a fit, or the part of one that a comparison keeps.
effect_title <- function(about) {
  question <- paste("Effect of", treatment_title(about), "on", outcome_title(about))
  if (has_dose(about)) return(valid_text(question))
  valid_text(paste0(question, " (", about$estimand, ")"))
}

effect_axis_title <- function(about) {
  if (has_basis(about) || has_dose(about)) return("Coefficient of the curve")
  labels <- about$labels
  treated <- if (length(labels$treated) == 1L) paste(" =", labels$treated)
  comparison <- paste0(labels$treatment, treated, " against ", labels$control)
  valid_text(paste0(effect_label(about), ", ", comparison))
}

# For each arm: "Treated (smoke = 1)", or with three or more arms "dose = high".
arm_labels <- function(fit) {
  if (has_dose(fit)) return("All")
  values <- paste(fit$labels$treatment, "=", fit$arms$labels)
  if (length(values) == 2L) values <- paste0(c("Treated", "Control"), " (", values, ")")
  valid_text(values)
}

# The two sides of every term.
side_labels <- function(fit) {
  labels <- arm_labels(fit)
  if (arm_count(fit) == 2L) labels else c("The term's arm", labels[fit$arms$reference])
}

term_title <- function(fit, term) {
  paste0(effect_title(fit), if (!has_one_term(fit)) paste(":", term_names(fit)[term]))
}

other_terms_note <- function(fit) if (!has_one_term(fit)) "`term` chooses another term."

score_axis_title <- function(fit) {
  if (has_dose(fit)) return(valid_text(paste("Expected", treatment_title(fit))))
  if (arm_count(fit) > 2L) {
    return("Probability of the term's arm, given that it is that or the reference")
  }
  treated <- paste(fit$labels$treatment, "=", fit$labels$treated)
  valid_text(paste("Propensity score: probability of", treated))
}

# Notes share a line only if it fits a narrow figure.
caption <- function(...) {
  notes <- c(...)
  paste(strwrap(notes, 100L), collapse = if (sum(nchar(notes)) < 98L) " " else "\n")
}

# Histograms are binned here, so that a plot of ten million rows is as small and quick as one of a
# hundred.
even_breaks <- function(values, bins = 40L) {
  ends <- range(values)
  if (diff(ends) <= 1e-9 * max(abs(ends))) {
    size <- if (ends[1L] == 0) 1 else abs(ends[1L])
    ends <- ends[1L] + c(-0.05, 0.05) * size
  }
  seq(ends[1L], ends[2L], length.out = bins + 1L)
}

bin_shares <- function(values, breaks, weights = NULL) {
  bins <- length(breaks) - 1L
  bin <- findInterval(values, breaks, all.inside = TRUE)
  totals <- tabulate(bin, bins)
  if (!is.null(weights)) totals[totals > 0L] <- rowsum(weights, bin)
  data.frame(left = breaks[-bins - 1L], right = breaks[-1L], share = totals / sum(totals))
}

histogram_bars <- function(...) {
  mapping <- ggplot2::aes(xmin = .data$left, xmax = .data$right, ymin = 0, ymax = .data$share)
  ggplot2::geom_rect(mapping, colour = NA, alpha = 0.7, ...)
}

check_columns <- function(table, columns, source) {
  absent <- setdiff(columns, names(table))
  if (length(absent)) {
    pel_abort(
      "argument", "`x` lacks ", enumerate(backtick(absent)), ". Keep all the columns of ", source,
      "."
    )
  }
  if (nrow(table) == 0L) pel_abort("argument", "`x` has no rows to plot.")
}
