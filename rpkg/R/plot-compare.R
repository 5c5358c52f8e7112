#' Forest plot of a comparison
#'
#' Draws each estimate of [pel_compare()] with its interval. Ratios are drawn as ratios, on a
#' logarithmic axis. It needs the package ggplot2.
#'
#' @param x A result of [pel_compare()], or some of its rows.
#' @inheritParams plot.pelate
#' @inherit plot.pelate return
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' plot(pel_compare(y ~ x1 + x2 + x3, treat ~ x1 + x2 + x3, pel_data(300, seed = 1)))
#' @export
plot.pelate_comparison <- function(x, ...) {
  check_no_dots(substitute(list(...)), "plot()")
  numbers <- c("estimate", "lower", "upper")
  check_columns(x, c("method", "inference", "effect", numbers), "pel_compare()")
  need_package("ggplot2", "plots")
  effect <- x$effect[1L]
  about <- attr(x, "about") # subset() drops it, and the plot then has no names
  failed <- is.na(x$estimate)
  rows <- data.frame(
    lapply(x[numbers], shown_effect, effect), method = factor(x$method, rev(unique(x$method))),
    inference = x$inference,
    order = factor(x$inference, rev(unique(x$inference))), term = in_order(x[["term"]] %||% "")
  )
  mapping <- ggplot2::aes(
    .data$estimate, .data$method, xmin = .data$lower, xmax = .data$upper, colour = .data$inference,
    shape = .data$inference, group = .data$order
  )
  new_plot(rows[!failed, ], mapping) +
    reference_line(x = shown_effect(0, effect), linetype = "dotted") +
    ggplot2::geom_pointrange(position = ggplot2::position_dodge(0.6), orientation = "y") +
    inference_scales(x$inference[!failed]) +
    effect_axis(effect) +
    term_panels(rows$term) +
    ggplot2::labs(
      title = if (!is.null(about)) effect_title(about),
      subtitle = if (!is.null(about)) paste("Estimates with", as_percent(about$level), "intervals"),
      x = if (is.null(about)) {
        effect_label(list(effect = effect, family = ""))
      } else {
        effect_axis_title(about)
      },
      y = NULL,
      caption = caption(
        "Dotted: no effect.",
        if (any(failed)) {
          paste0("No result: ", enumerate(paste(x$method, "with", x$inference)[failed]), ".")
        }
      )
    )
}
