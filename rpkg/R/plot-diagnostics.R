# Plots of a fit's scores, weights and rows.

# Binds the data frames that `summarise(rows)` gives for some cells, with a factor `arm` of their
# labels.
by_cell <- function(fit, cells, labels, summarise) {
  parts <- lapply(cells, function(cell) summarise(which(fit$cell == cell)))
  arm <- factor(rep(labels, vapply(parts, nrow, 0L)), unique(labels))
  data.frame(do.call(rbind, parts), arm = arm)
}

overlap_plot <- function(fit) {
  if (!is.null(fit[["target"]]$selection)) return(selection_plot(fit))
  if (has_dose(fit)) return(dose_overlap_plot(fit))
  terms <- term_cells(fit)
  scores <- lapply(seq_along(terms$cell), pair_scores, fit = fit)
  breaks <- even_breaks(unlist(lapply(scores, range)), 30L)
  mirrored <- function(weights) {
    do.call(rbind, Map(function(cell, reference, scores, name) {
      bins <- by_cell(fit, c(cell, reference), side_labels(fit), function(rows) {
        bin_shares(scores[rows], breaks, weights[rows])
      })
      bins$share <- bins$share * c(1, -1)[bins$arm]
      data.frame(bins, term = factor(name, term_names(fit)))
    }, terms$cell, terms$reference, scores, term_names(fit)))
  }
  mirrored_plot(mirrored(fit$sampling_weights), mirrored(fit$weights)) +
    ggplot2::labs(title = "Overlap of the arms", x = score_axis_title(fit), y = "Share of the arm")
}

# It shows the heaviest rows, and an even sample of the others.
dose_overlap_plot <- function(fit, most = 4000L) {
  by_weight <- order(fit$weights, decreasing = TRUE)
  even <- round(seq(1L, length(by_weight), length.out = min(most, length(by_weight))))
  rows <- union(utils::head(by_weight, 50L), by_weight[even])
  points <- data.frame(
    expected = fit$distance[rows], dose = fit$treat[rows],
    weight = fit$weights[rows] / mean(fit$weights)
  )
  new_plot(points, ggplot2::aes(.data$expected, .data$dose, size = .data$weight)) +
    ggplot2::geom_point(colour = plot_colours[["blue"]], alpha = 0.3) +
    ggplot2::scale_size_area("Weight") +
    ggplot2::labs(
      title = "Overlap of the doses", x = score_axis_title(fit), y = treatment_title(fit),
      caption = "The curve is well supported at doses that occur all along the horizontal axis."
    )
}

selection_plot <- function(fit) {
  scores <- fit$target$selection
  breaks <- even_breaks(unlist(scores), 30L)
  mirrored <- function(weights) {
    study <- bin_shares(scores$study, breaks, weights)
    target <- bin_shares(scores$target, breaks, fit$target$weights)
    target$share <- -target$share
    sides <- in_order(rep(c("Study", "Target"), each = nrow(study)))
    data.frame(rbind(study, target), arm = sides, term = factor(""))
  }
  mirrored_plot(mirrored(fit$sampling_weights), mirrored(fit$weights)) +
    ggplot2::labs(
      title = "Overlap of the study and the target", y = "Share of the sample",
      x = "Probability of being in the study, and not in the target"
    )
}

# Two histograms back to back, from their bins before and after weighting.
mirrored_plot <- function(before, after) {
  outline <- data.frame(
    score = c(rbind(after$left, after$right)),
    lapply(after[c("share", "arm", "term")], rep, each = 2L)
  )
  new_plot(before, ggplot2::aes(fill = .data$arm)) +
    histogram_bars() +
    ggplot2::geom_path(
      ggplot2::aes(.data$score, .data$share, group = .data$arm), outline, inherit.aes = FALSE
    ) +
    term_panels(after$term) +
    ggplot2::scale_fill_manual(NULL, values = arm_colours()) +
    ggplot2::scale_y_continuous(labels = as_percent) +
    ggplot2::labs(subtitle = "Bars: before weighting. Lines: after weighting.")
}

balance_plot <- function(fit, most = 30L) {
  balance <- pel_balance(fit)
  names(balance) <- sub("^correlation_", "smd_", names(balance))
  total <- length(unique(balance$covariate))
  if (total == 0L) {
    pel_abort(
      "unsupported", "type = \"balance\" needs covariates, and this fit has none that vary. Name ",
      "them in a formula."
    )
  }
  worst <- unique(balance$covariate[order(-pmax(abs(balance$smd_before), abs(balance$smd_after)))])
  balance <- balance[balance$covariate %in% utils::head(worst, most), ]
  shown <- rev(unique(balance$covariate[order(-abs(balance$smd_before))]))
  stages <- c("Before weighting", "After weighting")
  points <- data.frame(
    covariate = factor(balance$covariate, shown, make.unique(shorten(valid_text(shown)))),
    difference = c(balance$smd_before, balance$smd_after),
    stage = factor(rep(stages, each = nrow(balance)), stages),
    term = in_order(balance[["term"]] %||% "")
  )
  mapping <- ggplot2::aes(
    .data$difference, .data$covariate, colour = .data$stage, shape = .data$stage
  )
  new_plot(points, mapping) +
    reference_line(x = 0, linetype = "solid") +
    reference_line(x = c(-0.1, 0.1)) +
    ggplot2::geom_point(size = if (total > 15L) 1.6 else 2.5, stroke = 0.8) +
    term_panels(points$term) +
    ggplot2::theme(axis.text.y = ggplot2::element_text(size = if (total > 15L) 7)) +
    ggplot2::scale_colour_manual(NULL, values = unname(plot_colours[c("black", "green")])) +
    ggplot2::scale_shape_manual(NULL, values = c(1, 16)) +
    balance_titles(fit) +
    ggplot2::labs(
      title = paste0("Covariate balance (", fit$estimand, ", ", fit$method, ")"),
      y = NULL,
      caption = caption(
        "Dashed: the usual limit of 0.1.",
        if (total > most) {
          paste0("Shown: the ", most, " least balanced of ", count_of(total, "covariate"), ".")
        }
      )
    )
}

balance_titles <- function(fit) {
  if (has_dose(fit)) return(ggplot2::labs(x = paste("Correlation with", treatment_title(fit))))
  sides <- if (has_target(fit)) c("Each arm", "the target") else side_labels(fit)
  comparison <- paste(sides, collapse = " minus ")
  ggplot2::labs(subtitle = comparison, x = "Standardised difference in means")
}

weights_plot <- function(fit) {
  cells <- seq_len(nrow(fit$means))
  subgroups <- subgroup_suffix(fit, fit$means$subgroup)
  labels <- valid_text(paste0(
    arm_labels(fit), subgroups, ": ", count_of(fit$diagnostics$arm_sizes, "row"),
    ", effective size ", format_count(fit$diagnostics$effective_sizes)
  ))
  fit$weights <- fit$weights / (fit$frequency %||% 1)
  fit[c("weights", "cell")] <- lapply(fit[c("weights", "cell")], `[`, fit$weights > 0)
  means <- as.vector(rowsum(fit$weights, fit$cell)) / tabulate(fit$cell)
  # Weights below a thousandth of the mean count for nothing, and would stretch the axis.
  relative <- pmax(fit$weights / means[fit$cell], 1e-3)
  breaks <- 2^even_breaks(log2(c(0.5, 2, range(relative))), 41L)
  heaviest <- function(rows) data.frame(weight = utils::tail(sort(relative[rows]), 20L))
  largest <- by_cell(fit, cells, labels, heaviest)
  bins <- by_cell(fit, cells, labels, function(rows) bin_shares(relative[rows], breaks))
  new_plot(bins, ggplot2::aes(fill = .data$arm)) +
    histogram_bars(show.legend = FALSE) +
    ggplot2::geom_rug(ggplot2::aes(x = .data$weight), largest, inherit.aes = FALSE) +
    ggplot2::facet_wrap(
      ggplot2::vars(.data$arm), ncol = ceiling(length(cells) / 6), scales = "free_y"
    ) +
    ggplot2::scale_fill_manual(values = rep_len(arm_colours(arm_count(fit)), length(cells))) +
    ggplot2::scale_x_log10(labels = plain_numbers) +
    ggplot2::scale_y_continuous(labels = as_percent) +
    ggplot2::labs(
      title = paste0("Weights (", fit$estimand, ", ", fit$method, ")"),
      x = "Weight, as a multiple of the arm's mean",
      y = "Share of rows",
      caption = caption(
        "Ticks: the largest weights of each arm.",
        if (min(relative) == 1e-3) "The first bar includes smaller weights."
      )
    )
}

influence_plot <- function(fit, term, most = 4000L) {
  influence <- as.matrix(fit$influence)[, term]
  scores <- pair_scores(fit, term)
  arms <- arm_of(fit)
  total <- length(influence)
  rows <- order(abs(influence), decreasing = TRUE)
  if (total > most) {
    # The most influential row of each arm in each square of a grid, which keeps the outline and
    # every outlier.
    bin <- function(x, bins) findInterval(x[rows], even_breaks(x, bins), all.inside = TRUE)
    square <- bin(scores, 100L) + 128L * bin(influence, 60L)
    hidden <- duplicated(arms[rows] + arm_count(fit) * square)
    rows <- rows[!hidden | seq_len(total) <= 5L]
  }
  labels <- arm_labels(fit)
  points <- data.frame(
    score = scores[rows], influence = influence[rows], arm = factor(labels[arms[rows]], labels),
    row = shorten(valid_text(fit$row_names[rows]))
  )
  named <- utils::head(points, 5L)
  scale <- if (fit$effect == "difference") "estimate" else "log ratio"
  new_plot(points, ggplot2::aes(.data$score, .data$influence)) +
    reference_line(y = 0, linetype = "solid") +
    ggplot2::geom_point(ggplot2::aes(colour = .data$arm, shape = .data$arm), alpha = 0.6) +
    ggplot2::geom_text(
      ggplot2::aes(label = paste0("  ", .data$row, "  ")), named, hjust = "inward", size = 3,
      check_overlap = TRUE
    ) +
    ggplot2::scale_colour_manual(NULL, values = arm_colours(length(labels)), drop = FALSE) +
    ggplot2::scale_shape_manual(NULL, values = arm_shapes(length(labels)), drop = FALSE) +
    ggplot2::labs(
      title = "Influence of each row", subtitle = term_title(fit, term), x = score_axis_title(fit),
      y = "Influence",
      caption = caption(
        paste0(
          "Influence: about how far the ", scale, " would fall without the row. Labels: row names."
        ),
        other_terms_note(fit),
        if (total > most) {
          paste0(
            "Of ", count_of(total, "row"), ", those that would be drawn over others are left out."
          )
        }
      )
    )
}
