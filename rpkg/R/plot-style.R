# What the plots share: colours, theme, labels and binning. ggplot2 is only suggested, so `.data` cannot be imported.

utils::globalVariables(".data")

# From Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
plot_colours <- c(
  blue = "#0072B2", vermilion = "#D55E00", green = "#009E73", orange = "#E69F00", purple = "#CC79A7",
  sky = "#56B4E9", black = "#000000"
)

arm_colours <- unname(plot_colours[c("vermilion", "blue")])

new_plot <- function(data, mapping) {
  ggplot2::ggplot(data, mapping) +
    ggplot2::theme_minimal() +
    ggplot2::theme(
      legend.position = "bottom", panel.grid.minor = ggplot2::element_blank(), plot.title.position = "plot",
      plot.caption.position = "plot", plot.caption = ggplot2::element_text(hjust = 0, colour = "grey30"),
      panel.spacing = ggplot2::unit(1, "lines")
    )
}

# Inference has the same colour and shape in every plot.
inference_scales <- function(shown) {
  by_inference <- function(values) stats::setNames(values[seq_along(inference_choices)], inference_choices)
  list(
    ggplot2::scale_colour_manual(NULL, values = by_inference(plot_colours), breaks = unique(shown)),
    ggplot2::scale_shape_manual(NULL, values = by_inference(c(16, 17, 15, 4)), breaks = unique(shown))
  )
}

reference_line <- function(x = NULL, y = NULL, linetype = "dashed") {
  if (is.null(y)) return(ggplot2::geom_vline(xintercept = x, linetype = linetype, colour = "grey40"))
  ggplot2::geom_hline(yintercept = y, linetype = linetype, colour = "grey40")
}

# Ratios are estimated as logarithms, and drawn as ratios on a logarithmic axis.
shown_effect <- function(values, effect) if (effect == "difference") values else exp(values)

effect_axis <- function(effect) {
  if (effect == "difference") ggplot2::scale_x_continuous() else ggplot2::scale_x_log10(labels = plain_numbers)
}

plain_numbers <- function(values) trimws(formatC(values, digits = 4L, format = "fg"))

as_percent <- function(shares) paste0(signif(100 * abs(shares), 6L), "%")

# `about` is a fit, or the part of one that a comparison keeps.
effect_title <- function(about) {
  valid_text(paste0("Effect of ", about$labels$treatment, " on ", about$labels$outcome, " (", about$estimand, ")"))
}

effect_axis_title <- function(about) {
  labels <- about$labels
  valid_text(paste0(effect_label(about), ", ", labels$treatment, " = ", labels$treated, " against ", labels$control))
}

# Treated, then control.
arm_labels <- function(fit) {
  levels <- c(fit$labels$treated, fit$labels$control)
  valid_text(paste0(c("Treated", "Control"), " (", fit$labels$treatment, " = ", levels, ")"))
}

score_axis_title <- function(fit) {
  valid_text(paste0("Propensity score: probability of ", fit$labels$treatment, " = ", fit$labels$treated))
}

# Notes share a line only if it fits a narrow figure.
caption <- function(...) {
  notes <- c(...)
  paste(strwrap(notes, 100L), collapse = if (sum(nchar(notes)) < 98L) " " else "\n")
}

# Histograms are binned here, so that a plot of ten million rows is as small and quick as one of a hundred.
even_breaks <- function(values, bins = 40L) {
  ends <- range(values)
  if (diff(ends) <= 1e-9 * max(abs(ends))) ends <- ends[1L] + c(-0.05, 0.05) * if (ends[1L] == 0) 1 else abs(ends[1L])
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
    pel_abort("argument", "`x` lacks ", enumerate(backtick(absent)), ". Keep all the columns of ", source, ".")
  }
  if (nrow(table) == 0L) pel_abort("argument", "`x` has no rows to plot.")
}
