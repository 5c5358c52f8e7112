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
  lines <- do.call(rbind, lapply(split(x, x$term), bound_contours, about, top))
  points <- confounder_points(x)
  red <- plot_colours[["vermilion"]]
  blue <- plot_colours[["blue"]]
  colours <- c(other = "grey60", null = red, limit = red)
  dashes <- c(other = "solid", null = "solid", limit = "dashed")
  contour <- ggplot2::aes(group = .data$bias, colour = .data$kind, linetype = .data$kind)
  line_ends <- lines[lines$r2_treatment == top, ]
  new_plot(lines, ggplot2::aes(.data$r2_treatment, .data$r2_outcome, label = .data$label)) +
    ggplot2::geom_line(contour) +
    ggplot2::geom_text(data = line_ends, hjust = 1, vjust = -0.4, size = 3) +
    ggplot2::geom_point(data = points, colour = blue, size = 2.5) +
    ggplot2::geom_text(data = points, colour = blue, hjust = 0, size = 3.5) +
    term_panels(lines$term) +
    ggplot2::scale_colour_manual(values = colours, guide = "none") +
    ggplot2::scale_linetype_manual(values = dashes, guide = "none") +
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

confounder_points <- function(table) {
  points <- table[!is.na(table$bias), ]
  k <- points[["k"]] %||% 1
  multiple <- ifelse(k %in% c(1, NA), "", paste(plain_numbers(k), "x "))
  names <- ifelse(nzchar(points$confounder), valid_text(points$confounder), "Stated")
  points$label <- sprintf("  %s%s", multiple, names)
  points
}

# The pairs of shares that give each of a few biases, for the `rows` of one term.
bound_contours <- function(rows, about, top) {
  row <- rows[1L, ]
  unit <- about$unit[match(as.character(row$term), about$terms)]
  bias_at <- function(share) unit * confounding_factor(share, share)
  critical <- c(null = abs(row$estimate), limit = bias_at(row$robustness_interval))
  others <- pretty(c(0, bias_at(top)), 6L)
  is_apart <- vapply(others, function(bias) min(abs(bias - critical)) > others[2L] / 4, NA)
  levels <- data.frame(
    bias = c(critical, others[is_apart]),
    kind = c(names(critical), rep("other", sum(is_apart)))
  )
  lines <- merge(levels[levels$bias > 0, ], data.frame(r2_treatment = top * (1:200 / 200)))
  lines$r2_outcome <- (lines$bias / unit)^2 * (1 - lines$r2_treatment) / lines$r2_treatment
  moved <- shown_effect(row$estimate - sign(row$estimate) * lines$bias, about$effect)
  data.frame(lines, term = row$term, label = plain_numbers(signif(moved, 2L)))
}
