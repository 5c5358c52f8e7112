# Coding `by` as subgroups.

# `subgroup` is each row's position among the `labels`, and `variable` is what they are values of.
new_subgroups <- function(variable, subgroup, labels) {
  list(variable = variable, subgroup = subgroup, labels = labels)
}

# Every combination of the `covariates` that has people in it, or NULL without covariates.
code_subgroups <- function(covariates, variables, arms, people) {
  if (!length(covariates)) return(NULL)
  categories <- Map(subgroup_categories, covariates, variables, list(people))
  combine <- function(index, each) (index - 1) * category_count(each) + each$index
  combined <- Reduce(combine, categories, 1)
  present <- sort(unique(if (is.null(people)) combined else combined[people > 0]))
  check_subgroup_count(length(present), length(arms$labels))
  first_rows <- match(present, combined)
  parts <- lapply(unname(categories), function(each) each$labels[each$index[first_rows]])
  new_subgroups(
    variable = paste(names(covariates), collapse = "/"),
    subgroup = match(combined, present, nomatch = 1L),
    labels = make.unique(do.call(paste, c(parts, sep = "/")))
  )
}

# Text has had its spellings settled as a covariate already.
subgroup_categories <- function(x, variable, people) {
  label <- backtick(variable$label)
  if (NCOL(x) > 1L) {
    pel_abort("formula", "The term ", label, " of `by` has several columns, not one.")
  }
  categories <- read_categories(x, variable, people, as_written = TRUE)
  if (!is.factor(x) && category_count(categories) > 20L) {
    pel_abort(
      "argument", "`by` needs categories, but ", label, " is a number with ",
      count_of(category_count(categories), "value"),
      ". Group it with cut(), or wrap it in factor() if each is a subgroup."
    )
  }
  categories
}

check_subgroup_count <- function(count, arms) {
  most <- engine_info()$max_cells %/% arms
  if (count <= most) return(invisible())
  pel_abort(
    "limit", "`by` makes ", count_of(count, "subgroup"), ", and with ", arms, " arms the limit is ",
    most, ". Merge some, or fit them apart with `subset`."
  )
}
