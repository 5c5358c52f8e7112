# A table of subgroups as text, and as a forest plot.

subgroup_columns <- c(
  "variable", "level", "term", "n_treated", "n_control", "estimate", "std_error", "lower", "upper",
  "p_interaction"
)

is_whole_subgroups <- function(x) {
  !is.null(attr(x, "about")) && nrow(x) > 0L && all(subgroup_columns %in% names(x))
}

# A variable and its test are named in its first row only.
subgroups_text <- function(x) with_decimal_points(subgroups_table(x))

subgroups_table <- function(x) {
  about <- attr(x, "about")
  first <- !duplicated(paste(x$term, x$variable))
  limits <- cbind(x$lower, x$upper)
  estimates <- formatted_effects(
    x$estimate, limits, x$std_error, about$effect, about$of_risks, x$term
  )
  reasons <- x[["reason"]] %||% rep(NA_character_, nrow(x))
  is_unreached <- reasons %in% not_reached_reason
  estimates[!is.na(reasons)] <- "Not estimable"
  estimates[is_unreached] <- "Not reached"
  notes <- paste0(x$variable, prefixed(" = ", x$level), ": ", reasons)
  notes <- notes[!is.na(reasons) & !is_unreached]
  counted <- function(counts) ifelse(is.na(counts), "", format_count(counts))
  columns <- list(
    Comparison = if (length(unique(x$term)) > 1L) ifelse(duplicated(x$term), "", x$term),
    Variable = ifelse(first, x$variable, ""),
    Level = x$level,
    Treated = counted(x$n_treated),
    Control = counted(x$n_control),
    Estimate = estimates,
    `P for interaction` = ifelse(first & !is.na(x$p_interaction), format_p(x$p_interaction), "")
  )
  names(columns)[6L] <- interval_heading(subgroups_scale(about), about$level)
  formatted_table(columns, paste0(effect_title(about), ", by subgroup"), unique(notes))
}

subgroups_scale <- function(about) {
  in_percent <- about$of_risks && about$effect == "difference"
  paste0(effect_label(about), if (in_percent) ", percentage points")
}

#' @rdname pel_subgroups
#' @export
print.pelate_subgroups <- function(x, ...) {
  if (!is_whole_subgroups(x)) return(NextMethod())
  print(subgroups_text(x))
  invisible(x)
}

#' @rdname pel_subgroups
#' @export
format.pelate_subgroups <- function(x, ...) {
  if (is_whole_subgroups(x)) subgroups_text(x) else NextMethod()
}

#' @exportS3Method knitr::knit_print
knit_print.pelate_subgroups <- function(x, ...) { # nolint: object_name_linter.
  if (is_whole_subgroups(x)) knitr::knit_print(subgroups_text(x)) else NextMethod()
}

#' @rdname pel_subgroups
#' @export
plot.pelate_subgroups <- function(x, ...) {
  check_no_dots(substitute(list(...)), "plot()", hint = "")
  need_package("ggplot2", "plots")
  check_columns(x, subgroup_columns, "pel_subgroups()")
  about <- attr(x, "about") %||% pel_abort("argument", "`x` must be a result of pel_subgroups().")
  text <- rev(as.list(subgroups_text(x)))
  unit <- if (about$of_risks && about$effect == "difference") 100 else 1
  shown <- function(values) unit * shown_effect(values, about$effect)
  rows <- data.frame(
    lapply(x[c("estimate", "lower", "upper")], shown),
    place = -seq_len(nrow(x)),
    shape = ifelse(nzchar(x$level), 15, 18)
  )
  left <- paste0(
    if (length(unique(x$term)) > 1L) paste0(x$term, "; "), x$variable,
    prefixed(": ", x$level), "  (", text$Treated, " / ", text$Control, ")"
  )
  right <- paste0(text[[2L]], prefixed("   P for interaction ", text[[1L]]))
  mapping <- ggplot2::aes(.data$estimate, .data$place, xmin = .data$lower, xmax = .data$upper)
  printed <- ggplot2::dup_axis(labels = right)
  new_plot(rows, mapping) +
    reference_line(x = shown_effect(0, about$effect), linetype = "dotted") +
    ggplot2::geom_pointrange(
      ggplot2::aes(shape = .data$shape), colour = plot_colours[["blue"]], orientation = "y",
      na.rm = TRUE
    ) +
    ggplot2::scale_shape_identity() +
    ggplot2::scale_y_continuous(NULL, rows$place, labels = valid_text(left), sec.axis = printed) +
    effect_axis(about$effect) +
    ggplot2::theme(axis.text.y.left = ggplot2::element_text(hjust = 0)) +
    ggplot2::labs(
      title = effect_title(about),
      x = interval_heading(subgroups_scale(about), about$level),
      caption = "In brackets on the left: the numbers treated and not. Dotted: no effect."
    )
}

prefixed <- function(prefix, text) ifelse(nzchar(text), paste0(prefix, text), "")
