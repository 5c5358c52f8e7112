#' Plot a simulation study
#'
#' Draws the size and power curves of section 5.2 of the paper, or the coverage of the intervals. It
#' needs the package ggplot2.
#'
#' @param x A result of [pel_study()], or some of its rows.
#' @param type `"power"`: how often the hypothesis of no effect is rejected, against the true
#'   effect. At 0 that is the size of the test. `"coverage"`: how often the interval contains the
#'   true effect. The default is `"power"` if `theta` varies and `"coverage"` if not.
#' @inheritParams plot.pelate
#' @inherit plot.pelate return
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' plot(pel_study(n = 100, theta = 0:3, nsim = 100, seed = 1, inference = "sandwich"))
#' plot(pel_study(n = 100, scenario = c("TT", "FT"), nsim = 100, seed = 1, inference = "sandwich"))
#' @export
plot.pelate_study <- function(x, type = NULL, ...) {
  check_no_dots(substitute(list(...)), "plot()", "type")
  settings <- c("n", "t", "rho", "scenario", "theta")
  results <- c("method", "inference", "coverage", "coverage_se", "rejection", "level")
  check_columns(x, c(settings, results), "pel_study()")
  varies <- vapply(x[settings], function(values) any(values != values[1L]), NA)
  type <- type %||% if (varies[["theta"]]) "power" else "coverage"
  type <- check_choice(type, "type", c("power", "coverage"))
  if (type == "power" && !varies[["theta"]]) {
    pel_abort(
      "unsupported", "type = \"power\" needs several true effects. Give pel_study() theta = 0:3, ",
      "say."
    )
  }
  need_package("ggplot2", "plots")
  rows <- as.data.frame(x)
  rows$interval <- in_order(paste(rows$method, rows$inference, sep = ", "))
  rows$models <- in_order(scenario_names[rows$scenario])
  plot <- if (type == "power") power_plot(rows, varies) else coverage_plot(rows, varies)
  plot + ggplot2::labs(subtitle = setting_names(rows[1L, ], setdiff(settings[!varies], "scenario")))
}

scenario_names <- c(
  TT = "Both models right", TF = "Outcome model wrong", FT = "Propensity model wrong"
)

# Seven colours and six shapes give 42 different pairs, more than there are intervals.
study_colours <- function(count) rep_len(unname(plot_colours), count)
study_shapes <- function(count) rep_len(c(16, 2, 0, 4, 5, 3), count)

# "n = 100, t = 0.3" for each row.
setting_names <- function(rows, columns) {
  if (length(columns) == 0L) return(rep("", nrow(rows)))
  parts <- lapply(columns, function(name) paste(name, "=", signif(rows[[name]], 7L)))
  do.call(paste, c(parts, sep = ", "))
}

study_panels <- function(rows, columns) {
  rows$panel <- in_order(gsub(", ", "\n", setting_names(rows, columns), fixed = TRUE))
  list(
    rows = rows,
    facets = list(
      ggplot2::facet_grid(ggplot2::vars(.data$panel), ggplot2::vars(.data$models)),
      ggplot2::theme(strip.text.y = ggplot2::element_text(angle = 0))
    )
  )
}

power_plot <- function(rows, varies) {
  panels <- study_panels(rows, intersect(c("n", "t", "rho"), names(which(varies))))
  count <- nlevels(rows$interval)
  size <- 1 - rows$level[1L]
  mapping <- ggplot2::aes(
    .data$theta, .data$rejection, colour = .data$interval, shape = .data$interval
  )
  new_plot(panels$rows, mapping) +
    reference_line(y = size) +
    ggplot2::geom_line(na.rm = TRUE) +
    ggplot2::geom_point(na.rm = TRUE) +
    panels$facets +
    ggplot2::scale_colour_manual(NULL, values = study_colours(count)) +
    ggplot2::scale_shape_manual(NULL, values = study_shapes(count)) +
    ggplot2::scale_y_continuous(labels = as_percent, limits = c(0, 1)) +
    ggplot2::labs(
      title = "Size and power of the test of no effect",
      x = "True effect",
      y = "Share of samples rejecting",
      caption = paste0("Dashed: the nominal size, ", as_percent(size), ".")
    )
}

coverage_plot <- function(rows, varies) {
  panels <- study_panels(rows, intersect(c("n", "theta"), names(which(varies))))
  rows <- panels$rows
  rows$interval <- factor(rows$interval, rev(levels(rows$interval)))
  rows$t <- in_order(setting_names(rows, "t"))
  rows$rho <- in_order(setting_names(rows, "rho"))
  several <- varies[["t"]] || varies[["rho"]]
  margin <- ggplot2::aes(
    xmin = pmax(.data$coverage - 2 * .data$coverage_se, 0),
    xmax = pmin(.data$coverage + 2 * .data$coverage_se, 1)
  )
  legend <- function(name) if (varies[[name]]) "legend" else "none"
  mapping <- ggplot2::aes(.data$coverage, .data$interval, colour = .data$rho, shape = .data$t)
  new_plot(rows, mapping) +
    reference_line(x = rows$level[1L]) +
    list(if (!several) ggplot2::geom_linerange(margin, na.rm = TRUE)) +
    ggplot2::geom_point(
      position = ggplot2::position_dodge(0.6), size = if (several) 1.3 else 2, na.rm = TRUE
    ) +
    panels$facets +
    ggplot2::scale_colour_manual(
      NULL, values = study_colours(nlevels(rows$rho)), guide = legend("rho")
    ) +
    ggplot2::scale_shape_manual(NULL, values = study_shapes(nlevels(rows$t)), guide = legend("t")) +
    ggplot2::scale_x_continuous(labels = as_percent) +
    ggplot2::labs(
      title = "Coverage of the intervals",
      x = "Share of intervals that contain the true effect",
      y = NULL,
      caption = caption(
        "Dashed: the nominal level.",
        if (!several) "Lines: two Monte Carlo standard errors each way."
      )
    )
}
