#' Compare arms or subgroups
#'
#' Is the high dose better than the low one? Is the effect larger in women than in men? Such a
#' comparison of a fit's means is called a *contrast*, and this function estimates any of them. It
#' needs neither the data nor a refit, so it works on a saved fit. [pelate-arms] says what a *term*
#' is.
#'
#' For `pel`, `mcp` and `mr` the intervals come from the likelihood ratio, scaled by each contrast's
#' variance. A contrast that is one of the fit's own terms has that term's interval.
#'
#' Simultaneous intervals hold all at once with probability `level`. Their critical value is that of
#' the largest |z| under the contrasts' correlation, which is never above Bonferroni's, and their
#' p-values are adjusted to match. No random numbers are used.
#'
#' @param fit A result of [pelate()].
#' @param contrasts `"pairwise"` for every pair of arms in each subgroup; `"groups"` for each term
#'   of a later subgroup less the same term of the first; `"terms"` for the fit's own; `"slopes"`
#'   for those of a `curve` but its intercepts; or a matrix with a row for each contrast and a
#'   column for each row of [pel_means()]. Named columns are matched to its row names. For ratios
#'   the coefficients apply to the logarithms of the means, or of their odds.
#' @param level The confidence level; by default that of the fit.
#' @param simultaneous Whether the intervals are to hold all at once.
#' @return A data frame of `term`, `estimate`, `std_error`, `lower`, `upper` and `p_value`, on the
#'   scale of [coef()].
#' @seealso [pel_test()] tests several contrasts at once.
#' @examples
#' d <- pel_data(600, seed = 1)
#' d$dose <- factor(d$treat * rep(1:2, 300), labels = c("none", "low", "high"))
#' fit <- pelate(y ~ x1 + x2 + x3, dose ~ x1 + x2 + x3, d)
#' pel_contrast(fit, simultaneous = TRUE)
#' pel_contrast(fit, rbind(`any dose` = c(none = -1, low = 0.5, high = 0.5)))
#' @export
pel_contrast <- function(fit, contrasts = "pairwise", level = fit$level, simultaneous = FALSE) {
  fit <- current_fit(fit)
  simultaneous <- check_flag(simultaneous, "simultaneous")
  request <- list(level = check_level(level), simultaneous = as.integer(simultaneous))
  reply <- engine_call("contrast", c(fit$curve, contrast_request(fit, contrasts), request))
  has_wald <- any(reply$wald == 1L & reply$std_error > 0, na.rm = TRUE)
  if (fit$traits$likelihood && point_count(fit) > 1L && has_wald) {
    points <- if (has_times(fit)) "Horizons" else "Outcomes"
    pel_inform(
      "wald", points, " share rows, so a contrast across them has a Wald interval and test."
    )
  }
  table <- list2DF(reply[c("term", "estimate", "std_error", "lower", "upper", "p_value")])
  floors <- ifelse(table$p_value == p_floor(fit), p_floor(fit), 0)
  floors <- stats::setNames(floors, row.names(table))
  as_table(structure(table, p_floor = floors, effect = fit$effect))
}

contrast_choices <- c("pairwise", "groups", "terms", "slopes")

contrast_request <- function(fit, contrasts) {
  if (is.character(contrasts)) {
    return(list(contrasts = check_choice(contrasts, "contrasts", contrast_choices)))
  }
  cells <- row.names(fit$means)
  if (is.data.frame(contrasts)) contrasts <- as.matrix(contrasts)
  check_finite_numbers(contrasts, "contrasts")
  if (!is.matrix(contrasts)) contrasts <- t(contrasts)
  given <- colnames(contrasts)
  if (!is.null(given)) contrasts <- contrasts_by_name(fit, contrasts, given)
  if (ncol(contrasts) != length(cells)) {
    pel_abort(
      "argument", "`contrasts` has ", count_of(ncol(contrasts), "column"),
      ", but needs one for each row of ",
      "pel_means(): ", enumerate(quoted(cells)), "."
    )
  }
  rows <- lapply(seq_len(nrow(contrasts)), function(i) as.double(contrasts[i, ]))
  names <- rownames(contrasts) %||% character(length(rows))
  names[!nzchar(names)] <- vapply(rows[!nzchar(names)], describe_contrast, "", cells)
  c(list(contrast_names = names), numbered(rows, "contrast"))
}

# Cells that are not named get 0. Without subgroups, the arms' labels serve as names too.
contrasts_by_name <- function(fit, contrasts, given) {
  cells <- row.names(fit$means)
  position <- match(given, cells)
  if (anyNA(position) && is.null(fit$labels$by)) position <- match(given, fit$means$label)
  if (anyNA(position) || anyDuplicated(position)) {
    wanted <- paste("named after the cells", enumerate(quoted(cells)), "or not at all")
    refuse_argument("contrasts", wanted, given)
  }
  whole <- matrix(0, nrow(contrasts), length(cells), dimnames = list(rownames(contrasts), NULL))
  whole[, position] <- contrasts
  whole
}

describe_contrast <- function(coefficients, cells) {
  used <- coefficients != 0
  sizes <- ifelse(abs(coefficients) == 1, "", paste0(signif(abs(coefficients), 3L), " "))
  cells <- ifelse(grepl(",", cells, fixed = TRUE), paste0("(", cells, ")"), cells)
  parts <- paste0(ifelse(coefficients < 0, "- ", "+ "), sizes, cells)
  sub("^[+] ", "", paste(parts[used], collapse = " "))
}
