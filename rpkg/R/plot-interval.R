# Plots of how a fit's interval was made.

forest_plot <- function(fit) {
  limits <- shown_effect(term_limits(fit), fit$effect)
  names <- valid_text(term_names(fit))
  rows <- data.frame(
    term = factor(names, rev(names)),
    estimate = shown_effect(fit$estimate, fit$effect),
    lower = limits[, 1L],
    upper = limits[, 2L]
  )
  gaps <- data.frame(term = rows$term, estimate = shown_effect(0, fit$effect), gap = term_gaps(fit))
  mapping <- ggplot2::aes(.data$estimate, .data$term, xmin = .data$lower, xmax = .data$upper)
  new_plot(rows, mapping) +
    reference_line(x = shown_effect(0, fit$effect), linetype = "dotted") +
    ggplot2::geom_pointrange(colour = plot_colours[["blue"]], orientation = "y", na.rm = TRUE) +
    ggplot2::geom_label(
      ggplot2::aes(.data$estimate, .data$term, label = .data$gap), gaps[is.na(fit$estimate), ],
      inherit.aes = FALSE, size = 3
    ) +
    effect_axis(fit$effect) +
    ggplot2::labs(
      title = effect_title(fit),
      x = effect_axis_title(fit),
      y = NULL,
      caption = "Dotted: no effect.",
      subtitle = paste0(
        as_percent(fit$level), " intervals (", fit$method, " with ", fit$inference, ")"
      )
    )
}

profile_plot <- function(fit, term) {
  if (!isTRUE(fit$std_error[term] > 0)) {
    gap <- paste("is", tolower(term_gaps(fit)[term]))
    lack <- if (is.na(fit$estimate[term])) gap else "has no variance"
    pel_abort(
      "unsupported", "The term ", quoted(term_names(fit)[term]), " ", lack, ", so it has no ",
      "likelihood to draw. Use type = \"forest\"",
      if (!has_one_term(fit)) ", or another `term`", "."
    )
  }
  values <- c(fit$estimate[term], term_limits(fit)[term, ])
  theta <- sort(c(default_thetas(fit, term), Filter(is.finite, values[-1L])))
  tests <- test_terms(fit, rep(term, length(theta)), theta)
  by_bootstrap <- is.na(tests$scale[1L])
  by_formula <- stats::qf(fit$level, 1, interval_degrees(fit))
  cutoff <- if (by_bootstrap) bootstrap_cutoff(fit, term) else by_formula
  curve <- data.frame(effect = shown_effect(theta, fit$effect), statistic = tests$shown)
  # The statistic is infinite where no positive weights give that effect.
  curve <- curve[is.finite(curve$statistic), ]
  marks <- shown_effect(values, fit$effect)
  band <- pmin(pmax(marks[2:3], min(curve$effect)), max(curve$effect))
  null <- shown_effect(0, fit$effect)
  null_shown <- null >= min(curve$effect) && null <= max(curve$effect)
  top <- min(max(curve$statistic), 2.5 * cutoff)
  new_plot(curve, ggplot2::aes(.data$effect, .data$statistic)) +
    ggplot2::annotate(
      "rect", xmin = band[1L], xmax = band[2L], ymin = -Inf, ymax = Inf,
      fill = plot_colours[["sky"]], alpha = 0.2
    ) +
    (if (null_shown) reference_line(x = null, linetype = "dotted")) +
    reference_line(y = cutoff) +
    ggplot2::geom_line(colour = plot_colours[["blue"]], linewidth = 0.8) +
    ggplot2::annotate("point", x = marks[1L], y = 0, colour = plot_colours[["blue"]], size = 2.5) +
    effect_axis(fit$effect) +
    ggplot2::coord_cartesian(ylim = c(0, if (is.finite(cutoff)) max(top, cutoff) else top)) +
    ggplot2::labs(
      title = term_title(fit, term),
      subtitle = result_subtitle(fit, marks),
      x = effect_axis_title(fit),
      y = statistic_title(fit, by_bootstrap),
      caption = caption(
        "Shaded: the interval. Dashed: the critical value.", if (null_shown) "Dotted: no effect.",
        other_terms_note(fit)
      )
    )
}

statistic_title <- function(fit, by_bootstrap) {
  if (!fit$traits$likelihood) return("Wald statistic")
  if (by_bootstrap) "Likelihood ratio statistic" else "Scaled likelihood ratio statistic"
}

result_subtitle <- function(fit, values) {
  # Enough digits to tell the three apart, however far from 0 they are.
  digits <- 3L + min(9L, max(0L, floor(log10(abs(values[1L]) / diff(values[2:3]))), na.rm = TRUE))
  values <- format(values, digits = digits, trim = TRUE)
  paste0(
    "Estimate ", values[1L], ", ", as_percent(fit$level), " interval ", values[2L], " to ",
    values[3L],
    " (", fit$method, " with ", fit$inference, ")"
  )
}

# The ceiling(level (B + 1))-th smallest statistic of the B usable replicates.
bootstrap_cutoff <- function(fit, term) {
  replicates <- term_replicates(fit, term)
  statistics <- sort(replicates$statistic[replicates$status == "ok"])
  statistics[ceiling(fit$level * (length(statistics) + 1) - 1e-9)]
}

bootstrap_plot <- function(fit, term) {
  if (is.null(fit$replicates)) {
    pel_abort(
      "unsupported", "type = \"bootstrap\" needs bootstrap replicates, and this fit used the ",
      fit$inference, ". ",
      "Fit again with inference = \"bootstrap\"."
    )
  }
  replicates <- term_replicates(fit, term)
  usable <- replicates[replicates$status == "ok", ]
  panels <- c(
    paste0(term_label(fit), if (fit$effect != "difference") " (logarithm)"),
    "Likelihood ratio statistic"
  )
  bars <- replicate_bins(usable$estimate, panels[1L])
  marks <- c(fit$estimate[term], term_limits(fit)[term, ])
  lines <- data.frame(at = marks, panel = panels[1L], kind = c("solid", "dashed", "dashed"))
  notes <- "Solid: the estimate. Dashed: the interval."
  if (fit$traits$likelihood) {
    cutoff <- bootstrap_cutoff(fit, term)
    drawn <- is.finite(usable$statistic) & usable$statistic <= 3 * cutoff
    bars <- rbind(bars, replicate_bins(usable$statistic[drawn], panels[2L], mean(drawn)))
    lines <- rbind(lines, data.frame(at = cutoff, panel = panels[2L], kind = "dashed"))
    notes <- c(
      "Solid: the estimate. Dashed: the interval and the critical value.",
      if (!all(drawn)) paste0("Beyond the right edge: ", count_of(sum(!drawn), "statistic"), ".")
    )
  }
  failed <- nrow(replicates) - nrow(usable)
  new_plot(bars, ggplot2::aes()) +
    histogram_bars(fill = plot_colours[["blue"]]) +
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$at, linetype = .data$kind), lines[is.finite(lines$at), ]
    ) +
    ggplot2::scale_linetype_identity() +
    ggplot2::scale_y_continuous(labels = as_percent) +
    ggplot2::facet_wrap(
      ggplot2::vars(factor(.data$panel, panels)), scales = "free", strip.position = "bottom"
    ) +
    ggplot2::theme(
      strip.placement = "outside", strip.text = ggplot2::element_text(size = ggplot2::rel(1))
    ) +
    ggplot2::labs(
      title = term_title(fit, term), x = NULL, y = "Share of replicates",
      caption = caption(notes, other_terms_note(fit)),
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
