# Plots of a fit's scores, weights and rows.

# Binds the data frames that `summarise(rows)` gives for the two arms, with a factor `arm`.
by_arm <- function(fit, summarise, labels = arm_labels(fit)) {
  parts <- lapply(1:0, function(arm) summarise(which(fit$treat == arm)))
  data.frame(do.call(rbind, parts), arm = factor(rep(labels, vapply(parts, nrow, 0L)), labels))
}

overlap_plot <- function(fit) {
  breaks <- even_breaks(fit$distance, 30L)
  mirrored <- function(weights) {
    bins <- by_arm(fit, function(rows) bin_shares(fit$distance[rows], breaks, weights[rows]))
    bins$share <- bins$share * c(1, -1)[bins$arm]
    bins
  }
  after <- mirrored(fit$weights)
  outline <- data.frame(
    score = c(rbind(after$left, after$right)), share = rep(after$share, each = 2L), arm = rep(after$arm, each = 2L)
  )
  new_plot(mirrored(fit$sampling_weights), ggplot2::aes(fill = .data$arm)) +
    histogram_bars() +
    ggplot2::geom_path(ggplot2::aes(.data$score, .data$share, group = .data$arm), outline, inherit.aes = FALSE) +
    ggplot2::scale_fill_manual(NULL, values = arm_colours) +
    ggplot2::scale_y_continuous(labels = as_percent) +
    ggplot2::labs(
      title = "Overlap of the two arms", subtitle = "Bars: before weighting. Lines: after weighting.",
      x = score_axis_title(fit), y = "Share of the arm"
    )
}

balance_plot <- function(fit, most = 30L) {
  balance <- pel_balance(fit)
  total <- nrow(balance)
  if (total == 0L) {
    pel_abort(
      "unsupported", "type = \"balance\" needs covariates, and this fit has none that vary. Name them in a formula."
    )
  }
  balance <- balance[utils::head(order(-pmax(abs(balance$smd_before), abs(balance$smd_after))), most), ]
  balance <- balance[order(abs(balance$smd_before)), ]
  stages <- c("Before weighting", "After weighting")
  labels <- make.unique(shorten(valid_text(balance$covariate)))
  points <- data.frame(
    covariate = factor(labels, labels), difference = c(balance$smd_before, balance$smd_after),
    stage = factor(rep(stages, each = nrow(balance)), stages)
  )
  new_plot(points, ggplot2::aes(.data$difference, .data$covariate, colour = .data$stage, shape = .data$stage)) +
    reference_line(x = 0, linetype = "solid") +
    reference_line(x = c(-0.1, 0.1)) +
    ggplot2::geom_point(size = if (total > 15L) 1.6 else 2.5, stroke = 0.8) +
    ggplot2::theme(axis.text.y = ggplot2::element_text(size = if (total > 15L) 7)) +
    ggplot2::scale_colour_manual(NULL, values = unname(plot_colours[c("black", "green")])) +
    ggplot2::scale_shape_manual(NULL, values = c(1, 16)) +
    ggplot2::labs(
      title = paste0("Covariate balance (", fit$estimand, ", ", fit$method, ")"),
      subtitle = paste(arm_labels(fit), collapse = " minus "), x = "Standardised difference in means", y = NULL,
      caption = caption(
        "Dashed: a tenth of a standard deviation.",
        if (total > most) paste0("Shown: the ", most, " least balanced of ", count_of(total, "covariate"), ".")
      )
    )
}

weights_plot <- function(fit) {
  labels <- paste0(
    arm_labels(fit), ": ", count_of(fit$diagnostics$arm_sizes, "row"), ", effective size ",
    format_count(fit$diagnostics$effective_sizes)
  )
  means <- c(mean(fit$weights[fit$treat == 0L]), mean(fit$weights[fit$treat == 1L]))
  # Weights below a thousandth of the mean count for nothing, and would stretch the axis.
  relative <- pmax(fit$weights / means[fit$treat + 1L], 1e-3)
  breaks <- 2^even_breaks(log2(c(0.5, 2, range(relative))), 41L)
  largest <- by_arm(fit, function(rows) data.frame(weight = utils::tail(sort(relative[rows]), 20L)), labels)
  new_plot(by_arm(fit, function(rows) bin_shares(relative[rows], breaks), labels), ggplot2::aes(fill = .data$arm)) +
    histogram_bars(show.legend = FALSE) +
    ggplot2::geom_rug(ggplot2::aes(x = .data$weight), largest, inherit.aes = FALSE) +
    ggplot2::facet_wrap(ggplot2::vars(.data$arm), ncol = 1L, scales = "free_y") +
    ggplot2::scale_fill_manual(values = arm_colours) +
    ggplot2::scale_x_log10(labels = plain_numbers) +
    ggplot2::scale_y_continuous(labels = as_percent) +
    ggplot2::labs(
      title = paste0("Weights (", fit$estimand, ", ", fit$method, ")"), x = "Weight, as a multiple of the arm's mean",
      y = "Share of rows",
      caption = caption(
        "Ticks: the largest weights of each arm.", if (min(relative) == 1e-3) "The first bar includes smaller weights."
      )
    )
}

influence_plot <- function(fit, most = 4000L) {
  total <- length(fit$influence)
  rows <- order(abs(fit$influence), decreasing = TRUE)
  if (total > most) {
    # The most influential row of each arm in each cell of a grid, which keeps the outline and every outlier.
    cell <- function(values, bins) findInterval(values[rows], even_breaks(values, bins), all.inside = TRUE)
    hidden <- duplicated(fit$treat[rows] + 2L * cell(fit$distance, 100L) + 256L * cell(fit$influence, 60L))
    rows <- rows[!hidden | seq_len(total) <= 5L]
  }
  labels <- arm_labels(fit)
  points <- data.frame(
    score = fit$distance[rows], influence = fit$influence[rows], arm = factor(labels[2L - fit$treat[rows]], labels),
    row = shorten(valid_text(fit$row_names[rows]))
  )
  named <- utils::head(points, 5L)
  scale <- if (fit$effect == "difference") "estimate" else "log ratio"
  new_plot(points, ggplot2::aes(.data$score, .data$influence)) +
    reference_line(y = 0, linetype = "solid") +
    ggplot2::geom_point(ggplot2::aes(colour = .data$arm, shape = .data$arm), alpha = 0.6) +
    ggplot2::geom_text(
      ggplot2::aes(label = paste0("  ", .data$row, "  ")), named, hjust = "inward", size = 3, check_overlap = TRUE
    ) +
    ggplot2::scale_colour_manual(NULL, values = arm_colours, drop = FALSE) +
    ggplot2::scale_shape_manual(NULL, values = c(17, 16), drop = FALSE) +
    ggplot2::labs(
      title = "Influence of each row", subtitle = effect_title(fit), x = score_axis_title(fit),
      y = "Influence",
      caption = caption(
        paste0("Influence: about how far the ", scale, " would fall without the row. Labels: row names."),
        if (total > most) paste0("Of ", count_of(total, "row"), ", those that would be drawn over others are left out.")
      )
    )
}
