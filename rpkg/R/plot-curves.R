# The adjusted curves of times to an event.

survival_plot <- function(fit) {
  if (has_curves(fit)) return(steps_plot(fit))
  if (!has_times(fit) || follows_to_end(fit)) {
    pel_abort(
      "unsupported", "type = \"survival\" needs an outcome such as Surv(time, status), with ",
      "measure = \"risk\", \"survival\" or \"rmst\", and this fit has none."
    )
  }
  points <- with_arms(data.frame(time = fit$means$horizon, fit$means[limit_columns]), fit)
  start <- points[points$time == points$time[1L], ]
  start$time <- 0
  start[limit_columns] <- as.double(fit$measure == "survival")
  curves_plot(rbind(start, points), fit) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$arm), points) +
    ggplot2::scale_shape_manual(NULL, values = arm_shapes(arm_count(fit))) +
    ggplot2::labs(caption = caption(
      paste0("Points: the horizons, each with its ", as_percent(fit$level), " interval."),
      "Lines only join them; leave out `horizon` for the whole curves."
    ))
}

limit_columns <- c("estimate", "lower", "upper")

# `rows` go through the cells of one point again and again.
with_arms <- function(rows, fit) {
  cells <- rep_len(seq_len(max(fit$cell)), nrow(rows))
  labels <- arm_labels(fit)
  rows$arm <- factor(labels[arm_of(fit, cells)], labels)
  rows$panel <- in_order(valid_text(paste(fit$labels$by, "=", fit$means$subgroup[cells])))
  rows
}

curves_plot <- function(rows, fit) {
  mapping <- ggplot2::aes(
    .data$time, .data$estimate, ymin = .data$lower, ymax = .data$upper, colour = .data$arm,
    fill = .data$arm
  )
  new_plot(rows, mapping) +
    ggplot2::geom_ribbon(colour = NA, alpha = 0.2) +
    ggplot2::geom_line() +
    (if (!is.null(fit$labels$by)) ggplot2::facet_wrap(ggplot2::vars(.data$panel))) +
    ggplot2::scale_colour_manual(
      NULL, values = arm_colours(arm_count(fit)), aesthetics = c("colour", "fill")
    ) +
    ggplot2::labs(
      title = effect_title(fit),
      subtitle = valid_text(paste("Event:", fit$labels$event)),
      x = time_axis_title(fit),
      y = paste("Adjusted", measure_label(fit))
    )
}

time_axis_title <- function(fit) sentence_case(fit$labels[["time_unit"]] %||% "time")

# The curves end at the last term, since beyond it an arm has few people left at risk.
plotted_times <- function(fit, most = 1000L) {
  end <- max(fit$horizon)
  times <- sort(unique(c(0, end, unlist(reply_columns(fit$steps, "steps.times")))))
  times <- times[times <= end]
  times[unique(round(seq(1L, length(times), length.out = min(most, length(times)))))]
}

# Each of the `count` curves keeps its values until the next time, and then steps.
as_steps <- function(rows, count) {
  held <- utils::head(rows, -count)
  held$time <- utils::tail(rows$time, -count)
  steps <- rbind(held, rows)
  steps <- steps[order(steps$time), ]
  steps[!is.na(steps$estimate), ]
}

# The numbers at risk are rows of text below 0 on the same axes.
steps_plot <- function(fit) {
  curves <- with_arms(as.data.frame(pel_curve(fit, plotted_times(fit))), fit)
  counts <- with_arms(as.data.frame(pel_curve(fit, c(0, fit$horizon))), fit)
  ticks <- pretty(c(0, max(curves$upper, na.rm = TRUE)))
  ticks <- ticks[ticks <= 1]
  top <- max(ticks, curves$upper, na.rm = TRUE)
  lines <- -top * (0.12 + 0.08 * 0:arm_count(fit))
  counts$estimate <- lines[1L + as.integer(counts$arm)]
  curves_plot(as_steps(curves, max(fit$cell)), fit) +
    ggplot2::annotate(
      "rect", xmin = -Inf, xmax = Inf, ymin = -Inf, ymax = -top / 50, fill = "white"
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = format_count(.data$at_risk)), counts, size = 3, show.legend = FALSE
    ) +
    ggplot2::scale_x_continuous(breaks = c(0, fit$horizon)) +
    ggplot2::scale_y_continuous(
      breaks = c(ticks, lines),
      labels = c(as_percent(ticks), "At risk", shorten(arm_titles(fit), 20L))
    ) +
    ggplot2::labs(caption = caption(
      paste0("Shaded: pointwise ", as_percent(fit$level), " intervals."),
      "The numbers at risk are not weighted."
    ))
}
