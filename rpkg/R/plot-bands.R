# Curves with their pointwise intervals inside their simultaneous bands.

effect_curve_plot <- function(fit) {
  require_curves(fit)
  rows <- banded_rows(fit, "effect")
  plot <- bands_plot(if (has_curves(fit)) as_steps(rows, nlevels(rows$term)) else rows, fit)
  plot +
    reference_line(y = shown_effect(0, fit$effect), linetype = "dotted") +
    (if (fit$effect != "difference") ggplot2::scale_y_log10(labels = plain_numbers)) +
    ggplot2::labs(
      y = effect_label(fit),
      subtitle = if (has_dose(fit)) sentence_case(levels(rows$term)),
      caption = bands_caption(fit, "Dotted: no effect.")
    )
}

mean_curve_plot <- function(fit) {
  if (!has_basis(fit)) {
    pel_abort("unsupported", "type = \"curve\" needs a fit with `curve`, and this one has none.")
  }
  rows <- banded_rows(fit, "means")
  note <- if (are_impossible_risks(rows$estimate, fit)) impossible_risks_note
  bands_plot(rows, fit) +
    ggplot2::labs(
      y = paste("Adjusted mean of", outcome_title(fit)), caption = bands_caption(fit, note)
    )
}

# Whatever the curve is over is called `time`, as the steps have it. A panel is one `term`.
banded_rows <- function(fit, what) {
  at <- if (has_curves(fit)) plotted_times(fit)
  rows <- as.data.frame(pel_curve(fit, at, what))
  band <- without_notices(pel_curve(fit, at, what, simultaneous = TRUE))
  shown <- lapply(c(rows[limit_columns], band[c("lower", "upper")]), shown_effect, fit$effect)
  names(shown) <- c(limit_columns, "band_lower", "band_upper")
  sources <- fit$basis$sources
  points <- rows[1L + seq_len(max(1L, length(sources)))]
  main <- if (has_basis(fit)) match(main_source(sources), names(sources)) else 1L
  varying <- Filter(function(values) any(values != values[1L]), points[-main])
  panels <- c(
    if (!length(varying) || any(rows$term != rows$term[1L])) list(rows$term),
    unname(Map(paste, names(varying), "=", varying))
  )
  along <- points[[main]]
  if (is.character(along) || is.logical(along)) along <- in_order(along)
  panel <- valid_text(do.call(paste, c(panels, sep = ", ")))
  data.frame(shown, time = along, term = in_order(panel))
}

bands_plot <- function(rows, fit) {
  blue <- plot_colours[["blue"]]
  band <- ggplot2::aes(ymin = .data$band_lower, ymax = .data$band_upper)
  pointwise <- ggplot2::aes(ymin = .data$lower, ymax = .data$upper)
  layers <- if (is.factor(rows$time)) {
    list(
      ggplot2::geom_linerange(band, colour = blue, alpha = 0.3, linewidth = 3),
      ggplot2::geom_pointrange(pointwise, colour = blue)
    )
  } else {
    list(
      ggplot2::geom_ribbon(band, fill = blue, alpha = 0.2),
      ggplot2::geom_ribbon(pointwise, fill = blue, alpha = 0.2),
      ggplot2::geom_line(colour = blue)
    )
  }
  along <- if (has_basis(fit)) {
    column_title(main_source(fit$basis$sources), fit$inputs$data)
  } else {
    time_axis_title(fit)
  }
  new_plot(rows, ggplot2::aes(.data$time, .data$estimate)) +
    layers +
    term_panels(rows$term) +
    ggplot2::labs(title = effect_title(fit), x = along)
}

bands_caption <- function(fit, ...) {
  pointwise <- paste0("Dark: pointwise ", as_percent(fit$level), " intervals.")
  caption(pointwise, "Light: the simultaneous band.", ...)
}
