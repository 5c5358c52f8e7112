# Plots of how a fit's interval was made.

profile_plot <- function(fit) {
  theta <- sort(c(default_thetas(fit), fit$interval[is.finite(fit$interval)]))
  reply <- engine_call("profile", c(fit$curve, list(theta = theta)))
  by_bootstrap <- is.na(reply$scale[1L])
  cutoff <- if (by_bootstrap) bootstrap_cutoff(fit) else stats::qchisq(fit$level, 1)
  curve <- data.frame(
    effect = shown_effect(theta, fit$effect), statistic = reply$statistic / if (by_bootstrap) 1 else reply$scale[1L]
  )
  # The statistic is infinite where no positive weights give that effect.
  curve <- curve[is.finite(curve$statistic), ]
  marks <- shown_effect(c(fit$estimate, fit$interval), fit$effect)
  band <- pmin(pmax(marks[2:3], min(curve$effect)), max(curve$effect))
  null <- shown_effect(0, fit$effect)
  null_shown <- null >= min(curve$effect) && null <= max(curve$effect)
  top <- min(max(curve$statistic), 2.5 * cutoff)
  new_plot(curve, ggplot2::aes(.data$effect, .data$statistic)) +
    ggplot2::annotate(
      "rect", xmin = band[1L], xmax = band[2L], ymin = -Inf, ymax = Inf, fill = plot_colours[["sky"]], alpha = 0.2
    ) +
    list(if (null_shown) reference_line(x = null, linetype = "dotted"), reference_line(y = cutoff)) +
    ggplot2::geom_line(colour = plot_colours[["blue"]], linewidth = 0.8) +
    ggplot2::annotate("point", x = marks[1L], y = 0, colour = plot_colours[["blue"]], size = 2.5) +
    effect_axis(fit$effect) +
    ggplot2::coord_cartesian(ylim = c(0, if (is.finite(cutoff)) max(top, cutoff) else top)) +
    ggplot2::labs(
      title = effect_title(fit), subtitle = result_subtitle(fit), x = effect_axis_title(fit),
      y = statistic_title(fit, by_bootstrap),
      caption = caption("Shaded: the interval. Dashed: the cut-off.", if (null_shown) "Dotted: no effect.")
    )
}

statistic_title <- function(fit, by_bootstrap) {
  if (!uses_likelihood_ratio(fit)) return("Wald statistic")
  if (by_bootstrap) "Likelihood ratio statistic" else "Scaled likelihood ratio statistic"
}

result_subtitle <- function(fit) {
  values <- shown_effect(c(fit$estimate, fit$interval), fit$effect)
  # Enough digits to tell the three apart, however far from 0 they are.
  digits <- 3L + min(9L, max(0L, floor(log10(abs(values[1L]) / diff(values[2:3]))), na.rm = TRUE))
  values <- format(values, digits = digits, trim = TRUE)
  paste0(
    "Estimate ", values[1L], ", ", as_percent(fit$level), " interval ", values[2L], " to ", values[3L],
    " (", fit$method, " with ", fit$inference, ")"
  )
}

# The ceiling(level (B + 1))-th smallest statistic of the B usable replicates.
bootstrap_cutoff <- function(fit) {
  statistics <- sort(fit$replicates$statistic[fit$replicates$status == "ok"])
  statistics[ceiling(fit$level * (length(statistics) + 1) - 1e-9)]
}

bootstrap_plot <- function(fit) {
  if (is.null(fit$replicates)) {
    pel_abort(
      "unsupported", "type = \"bootstrap\" needs bootstrap replicates, and this fit used the ", fit$inference, ". ",
      "Fit again with inference = \"bootstrap\"."
    )
  }
  usable <- fit$replicates[fit$replicates$status == "ok", ]
  panels <- c(paste0(effect_label(fit), if (fit$effect != "difference") " (logarithm)"), "Likelihood ratio statistic")
  bars <- replicate_bins(usable$estimate, panels[1L])
  lines <- data.frame(at = c(fit$estimate, fit$interval), panel = panels[1L], kind = c("solid", "dashed", "dashed"))
  notes <- "Solid: the estimate. Dashed: the interval."
  if (uses_likelihood_ratio(fit)) {
    cutoff <- bootstrap_cutoff(fit)
    drawn <- is.finite(usable$statistic) & usable$statistic <= 3 * cutoff
    bars <- rbind(bars, replicate_bins(usable$statistic[drawn], panels[2L], mean(drawn)))
    lines <- rbind(lines, data.frame(at = cutoff, panel = panels[2L], kind = "dashed"))
    notes <- c(
      "Solid: the estimate. Dashed: the interval and the cut-off.",
      if (!all(drawn)) paste0("Beyond the right edge: ", count_of(sum(!drawn), "statistic"), ".")
    )
  }
  failed <- nrow(fit$replicates) - nrow(usable)
  new_plot(bars, ggplot2::aes()) +
    histogram_bars(fill = plot_colours[["blue"]]) +
    ggplot2::geom_vline(ggplot2::aes(xintercept = .data$at, linetype = .data$kind), lines[is.finite(lines$at), ]) +
    ggplot2::scale_linetype_identity() +
    ggplot2::scale_y_continuous(labels = as_percent) +
    ggplot2::facet_wrap(ggplot2::vars(factor(.data$panel, panels)), scales = "free", strip.position = "bottom") +
    ggplot2::theme(strip.placement = "outside", strip.text = ggplot2::element_text(size = ggplot2::rel(1))) +
    ggplot2::labs(
      title = effect_title(fit), x = NULL, y = "Share of replicates", caption = caption(notes),
      subtitle = paste0(
        count_of(nrow(usable), "bootstrap replicate"), " of ", fit$method,
        if (failed > 0L) paste0("; another ", format_count(failed), " failed")
      )
    )
}

replicate_bins <- function(values, panel, total = 1) {
  bins <- bin_shares(values, even_breaks(values, min(30L, ceiling(sqrt(length(values))) + 2L)))
  data.frame(bins[c("left", "right")], share = total * bins$share, panel = panel)
}
