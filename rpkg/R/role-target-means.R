# A target that is known by published figures. Each figure becomes the mean of a term of the study.

has_means <- function(target) is.numeric(target) || inherits(target, "pelate_published")

# The `mean` of an `expression`, and its `description` in words. A share has its `column` and the
# `level` as it was named.
new_moment <- function(expression, mean, description, column = NULL, level = NULL) {
  list(
    expression = expression, mean = mean, description = description, column = column, level = level
  )
}

# `variables` are the expressions of the formulas by label, and `columns` are the data's.
target_moments_of <- function(target, variables, columns) {
  read <- if (is.numeric(target)) named_moment else published_moments
  moments <- join_lists(map_named(as.list(unclass(target)), read, variables, columns))
  is_share <- !vapply(moments, function(moment) is.null(moment$level), NA)
  by_column <- split(moments[is_share], in_order(vapply(moments[is_share], `[[`, "", "column")))
  moments <- c(moments[!is_share], join_lists(map_named(by_column, settled_shares, columns)))
  names(moments) <- vapply(moments, function(moment) label_of(moment$expression), "")
  if (anyDuplicated(names(moments))) {
    twice <- moments[[anyDuplicated(names(moments))]]$description
    pel_abort("argument", "`target` must have one mean of each kind, but gives ", twice, " twice.")
  }
  moments
}

# An element of a plain vector is named after a column, its square, a variable of a formula, or a
# column with one of its levels. The name is only compared with those, and is never parsed.
named_moment <- function(mean, name, variables, columns) {
  if (name %in% c(names(columns), names(variables))) {
    return(published_moments(c(mean = mean), name, variables, columns))
  }
  known <- as.character(names(columns))
  squared <- known[name == paste0("I(", known, "^2)") | name == paste0(known, "^2")]
  if (length(squared)) {
    square <- call("I", call("^", as.name(squared[1L]), 2))
    return(list(new_moment(square, mean, paste("the mean square of", squared[1L]))))
  }
  for (column in known[startsWith(name, known)]) {
    level <- sub("^(: | = )", "", substring(name, nchar(column) + 1L))
    if (length(codes_of_level(level, columns[[column]]))) {
      return(list(share_moment(mean, level, column, columns)))
    }
  }
  refuse_unknown_figure(name, columns)
}

refuse_unknown_figure <- function(name, columns) {
  pel_abort(
    "data", "`target` has a mean of ", backtick(name), ", which is not a column of `data`.",
    suggest(name, names(columns)), " For standard deviations, medians and the shares of levels, ",
    "see ?pel_published."
  )
}

published_moments <- function(figures, name, variables, columns) {
  if (!are_statistics(figures)) {
    if (!name %in% names(columns)) refuse_unknown_figure(name, columns)
    return(unname(map_named(as.list(figures), share_moment, name, columns)))
  }
  x <- if (name %in% names(columns)) as.name(name) else variables[[name]]
  if (is.null(x)) refuse_unknown_figure(name, columns)
  yes <- if (identical(names(figures), "mean")) word_for_yes(columns[[name]])
  if (!is.null(yes)) return(list(share_moment(figures[["mean"]], yes, name, columns)))
  unname(map_named(as.list(figures), function(value, statistic) {
    switch(
      statistic,
      mean = new_moment(x, value, paste("the mean of", name)),
      # About the published mean, which keeps its digits where the mean is large.
      sd = new_moment(
        bquote((.(x) - .(figures[["mean"]]))^2), value^2, paste("the standard deviation of", name)
      ),
      median = new_moment(call(">", x, value), 0.5, paste("the median of", name))
    )
  }))
}

# Of a column with the words for yes and no, one share can only be that of yes. Otherwise NULL.
word_for_yes <- function(column) {
  if (!is_text(column) && is.null(attr(column, "labels"))) return(NULL)
  words <- unique(level_key(stats::na.omit(distinct_words(column)$words)))
  choice <- if (length(words) == 2L) positive_word(words)
  if (isTRUE(choice$certain) && !all(words %in% 0:1)) words[choice$index]
}

# The stored values of a column that a level stands for: by their labels, or else as they are.
codes_of_level <- function(level, column) {
  values <- distinct_words(settle_input(column))
  # "AA" and "aa" are one word, unless the column keeps them apart as two of its few values.
  is_named <- if (nchar(level) <= 2L && level %in% values$words) {
    tidy_text(values$words) %in% level
  } else {
    level_key(values$words) %in% level_key(level)
  }
  values$codes[if (any(is_named)) is_named else as.character(values$codes) %in% level]
}

share_moment <- function(share, level, column, columns) {
  if (share < 0 || share > 1) {
    pel_abort(
      "argument", "In `target`, the share of ", backtick(column), " = ", quoted(level), " is ",
      share, ", but must be from 0 to 1. Divide a percentage by 100."
    )
  }
  comparisons <- lapply(codes_of_level(level, columns[[column]]), function(code) {
    call("==", as.name(column), if (is.integer(code)) as.double(code) else code)
  })
  if (!length(comparisons) && share > 0) {
    refuse_unknown_levels(level, column_refusal(column, "`target`"))
  }
  any_of <- Reduce(function(left, right) call("|", left, right), comparisons)
  new_moment(any_of, share, paste("the shares of", column), column, level)
}

# The shares of one column. If they leave nothing over, its other levels have the share 0.
settled_shares <- function(moments, column, columns) {
  moments <- Filter(function(moment) !is.null(moment$expression), moments)
  values <- distinct_words(settle_input(columns[[column]]))
  named <- unlist(lapply(moments, function(moment) codes_of_level(moment$level, columns[[column]])))
  others <- unique(values$words[!values$codes %in% named & !is.na(values$words)])
  total <- sum(vapply(moments, `[[`, 1, "mean"))
  if (length(others) && total < 1 - 1e-8) return(moments)
  # Each was rounded to a whole percentage at the worst.
  if (abs(total - 1) > max(0.02, 0.005 * length(moments)) + 1e-8) {
    pel_abort(
      c("argument", "calibration"), "In `target`, the shares of ", backtick(column), " add up to ",
      plain_numbers(total), ", which is not 1 but for rounding. Correct them. If the rest are ",
      "unknown, divide each by that sum."
    )
  }
  if (abs(total - 1) > 1e-8) {
    pel_inform(
      "target", "The shares of ", backtick(column), " add up to ", plain_numbers(total), ", and ",
      "were rescaled to add up to 1."
    )
  }
  rescaled <- lapply(moments, function(moment) replace(moment, "mean", moment$mean / total))
  absent <- lapply(others, share_moment, share = 0, column = column, columns = columns)
  c(rescaled, absent[!duplicated(lapply(absent, `[[`, "expression"))])
}

read_target_means <- function(sample, variables) {
  moments <- models_of(sample$models, "target")[[1L]]$moments
  labels <- role_variables(sample$models, "target")
  for (label in labels[!vapply(sample$covariates[labels], has_one_mean, NA)]) {
    pel_abort(
      "data", "`target` has a mean of ", backtick(label), ", which is not one number in each row. ",
      "For a category, give the share of each level, named as in ",
      quoted(paste0(label, levels(sample$covariates[[label]])[2L])), "."
    )
  }
  if (!is.null(sample$supplied$predictions)) {
    pel_abort("unsupported", "`predictions` cannot be used with the means of a `target`.")
  }
  note_unmatched_means(moments, sample, variables)
  new_target(
    means = stats::setNames(vapply(moments, `[[`, 1, "mean"), labels),
    figures = unique(vapply(unname(moments), `[[`, "", "description"))
  )
}

has_one_mean <- function(x) !is.factor(x) && NCOL(x) == 1L

# A category is matched by the shares of all its levels but one.
note_unmatched_means <- function(moments, sample, variables) {
  of_shares <- unlist(lapply(moments, `[[`, "column"))
  unmatched <- Filter(function(label) {
    shares <- sum(of_shares %in% variables$covariates[[label]]$columns)
    shares < max(nlevels(sample$covariates[[label]]) - 1L, 1L)
  }, setdiff(role_variables(sample$models, "outcome"), names(moments)))
  if (!length(unmatched)) return(invisible())
  pel_inform(
    "target", "The outcome model is not fitted, since `target` has only means. It lacks some or ",
    "all of those of ", enumerate(backtick(unmatched)), ", so the result does not allow for them."
  )
}

# Means that were read from a file arrive as a data frame too. A fraction where the study has whole
# numbers gives them away.
check_not_means <- function(dataset, study) {
  count <- length(dataset$row_names)
  if (!is.null(dataset$design) || count == 0L || count >= 10L) return(invisible())
  is_whole <- function(x) is.atomic(x) && (is_text(x) || all(unclass(x) %% 1 == 0, na.rm = TRUE))
  is_average <- function(name) is_whole(study[[name]]) && !is_whole(dataset$columns[[name]])
  shared <- intersect(names(dataset$columns), names(study))
  are_means <- count == 1L || any(vapply(shared, is_average, NA))
  remedy <- paste(
    "If they are means or shares, write target = pel_published(rows[1, ]), with only the columns",
    "to match."
  )
  if (are_means) {
    pel_abort(
      c("data", "arms"), "`target` has ", count_of(count, "row"), ", whose values look like ",
      "means, but the rows of a data frame are people. ", remedy
    )
  }
  pel_warn("target", "`target` has only ", count, " rows, which are taken as people. ", remedy)
}
