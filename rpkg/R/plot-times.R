# The adjusted curves of times to an event.

survival_plot <- function(fit) {
  if (is.null(fit$horizon)) {
    pel_abort(
      "unsupported", "type = \"survival\" needs an outcome such as Surv(time, status), and this ",
      "fit has none."
    )
  }
  labels <- arm_labels(fit)
  points <- data.frame(
    time = fit$means$horizon,
    estimate = fit$means$estimate,
    lower = fit$means$lower,
    upper = fit$means$upper,
    arm = factor(labels, labels),
    subgroup = in_order(valid_text(paste(fit$labels$by, "=", fit$means$subgroup)))
  )
  start <- points[points$time == points$time[1L], ]
  start$time <- 0
  start[c("estimate", "lower", "upper")] <- as.double(fit$measure == "survival")
  mapping <- ggplot2::aes(
    .data$time, .data$estimate, ymin = .data$lower, ymax = .data$upper, colour = .data$arm,
    fill = .data$arm
  )
  new_plot(rbind(start, points), mapping) +
    ggplot2::geom_ribbon(colour = NA, alpha = 0.2) +
    ggplot2::geom_line() +
    ggplot2::geom_point(ggplot2::aes(shape = .data$arm), points) +
    (if (!is.null(fit$labels$by)) ggplot2::facet_wrap(ggplot2::vars(.data$subgroup))) +
    ggplot2::scale_colour_manual(
      NULL, values = arm_colours(length(labels)), aesthetics = c("colour", "fill")
    ) +
    ggplot2::scale_shape_manual(NULL, values = arm_shapes(length(labels))) +
    ggplot2::labs(
      title = effect_title(fit),
      subtitle = valid_text(paste("Event:", fit$labels$event)),
      x = "Time",
      y = paste("Adjusted", measure_label(fit)),
      caption = caption(
        paste0("Points: the horizons, each with its ", as_percent(fit$level), " interval."),
        "Lines only join them; more horizons give a finer curve."
      )
    )
}
