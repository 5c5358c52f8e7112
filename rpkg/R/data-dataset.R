# The user's data in one form, whatever they came as. No column is copied.

# * `columns`: a plain named list, or NULL if the variables are to come from the formulas' scope.
# * `row_names`: NULL unless the data are a data frame.
# * `design`: from read_design(), or NULL. `survey` is the object that it was read from.
# * `changes_in_place`: whether the columns can change under a fit, as a data.table's can.
new_dataset <- function(columns, row_names = NULL, design = NULL, survey = NULL,
                        changes_in_place = FALSE) {
  list(
    columns = columns, row_names = row_names, design = design, survey = survey,
    changes_in_place = changes_in_place
  )
}

# `design` is the one that a fit remembers beside its columns.
read_dataset <- function(data, design = NULL) {
  if (is.null(data)) return(new_dataset(NULL))
  check_not_imputations(data)
  check_design_is_known(data)
  survey <- if (inherits(data, c("survey.design", "svyrep.design"))) data
  if (!is.null(survey)) {
    data <- survey_variables(survey)
    design <- read_design(survey)
  }
  new_dataset(
    columns = data_columns(data),
    row_names = if (is.data.frame(data)) attr(data, "row.names"),
    design = design,
    survey = survey,
    changes_in_place = inherits(data, "data.table")
  )
}

data_columns <- function(data) {
  if (is.matrix(data) && !is.null(colnames(data))) data <- as.data.frame(data)
  if (is.environment(data)) data <- as.list(data)
  if (!is.list(data) || is.null(names(data))) refuse_argument("data", "a data frame", data)
  columns <- .subset(data, seq_along(names(data)))
  # A header read in the wrong encoding has names that R cannot even print.
  invalid <- !validEnc(names(columns))
  names(columns)[invalid] <- valid_text(names(columns)[invalid])
  columns
}

check_not_imputations <- function(data) {
  pool <- if (inherits(data, "mids")) {
    "mice::pool"
  } else if (inherits(data, c("svyimputationList", "imputationList"))) {
    "mitools::MIcombine"
  }
  if (is.null(pool)) return(invisible())
  pel_abort(
    "argument", "`data` holds several imputed data sets. Fit each and pool them, as in ", pool,
    "(with(data, pelate(y ~ x, t ~ x)))."
  )
}
