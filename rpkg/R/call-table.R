# What each argument of pelate() is. pelate(), update(), pel_compare() and the inputs that a fit
# remembers all read their arguments through this table, and name none of them one by one.

# A formula. A model has a left-hand side, and may be a list of formulas. A one-sided formula may
# also be written as bare columns or as their names.
formula_argument <- function(example, is_model = FALSE, may_be_constant = FALSE) {
  list(kind = "formula", example = example, is_model = is_model, may_be_constant = may_be_constant)
}

# The data frame or the survey design.
data_argument <- function() list(kind = "data")

# A value for each row, which is sought among the columns of the data first. One that `replaces` a
# model has a column for each arm. One that `may_be_count` can be a single number instead.
row_argument <- function(replaces = NULL, may_be_count = FALSE) {
  list(kind = "rows", replaces = replaces, may_be_count = may_be_count)
}

is_count_form <- function(value, name) argument_table[[name]]$may_be_count && length(value) == 1L

# A setting that does not depend on the data. `check(value, name)` returns it in its plain form,
# which is what a fit remembers. The engine gets it under its own name if it is `sent`.
setting <- function(check, sent = FALSE, remembered = TRUE) {
  list(kind = "setting", check = check, sent = sent, remembered = remembered)
}

one_of <- function(...) function(value, name) check_choice(value, name, c(...))

at_least <- function(least) function(value, name) check_count(value, name, least)

# For a setting that can only be checked against the data.
checked_later <- function(value, name) value

argument_table <- list(
  outcome = formula_argument("y ~ age + sex", is_model = TRUE),
  treatment = formula_argument("treat ~ age + sex", is_model = TRUE),
  calibrate = formula_argument("~ age + sex"),
  by = formula_argument("~ sex"),
  dropout = formula_argument("~ age + sex", may_be_constant = TRUE),

  selection = formula_argument("~ age + sex", may_be_constant = TRUE),
  curve = formula_argument("~ splines::ns(age, 3)"),
  data = data_argument(),
  design = data_argument(),

  subset = row_argument(),
  weights = row_argument(),
  cluster = row_argument(),
  frequency = row_argument(),
  folds = row_argument(may_be_count = TRUE),
  propensity = row_argument(replaces = "treatment"),
  predictions = row_argument(replaces = "outcome"),

  method = setting(check_method, sent = TRUE),
  inference = setting(one_of(inference_choices), sent = TRUE),
  family = setting(check_families),
  link = setting(one_of("logit", "probit"), sent = TRUE),
  estimand = setting(one_of("ATE", "ATT", "ATC", "ATO"), sent = TRUE),
  effect = setting(one_of("difference", "ratio", "odds_ratio"), sent = TRUE),
  treated = setting(checked_later),
  reference = setting(checked_later),
  target = setting(check_target),
  trim = setting(check_trim, sent = TRUE),
  na.action = setting(check_na_action),
  level = setting(check_level, sent = TRUE),
  horizon = setting(check_horizon),
  measure = setting(one_of("risk", "survival", "rmst", "hazard", "quantile")),
  probs = setting(check_probs),
  learner = setting(check_learner),
  repeats = setting(at_least(1), sent = TRUE),
  check = setting(check_checking),
  B = setting(at_least(1), sent = TRUE),
  seed = setting(check_seed, sent = TRUE),
  resamples = setting(check_resamples, remembered = FALSE),
  threads = setting(at_least(1), sent = TRUE),
  backend = setting(one_of("threads", "future")),
  progress = setting(check_flag),
  control = setting(check_control)
)

arguments_where <- function(holds) names(Filter(holds, argument_table))

arguments_of_kind <- function(kind) arguments_where(function(argument) argument$kind == kind)

formula_roles <- arguments_of_kind("formula")
model_arguments <- arguments_where(function(argument) isTRUE(argument$is_model))
row_arguments <- arguments_of_kind("rows")
supplied_arguments <- arguments_where(function(argument) !is.null(argument$replaces))
setting_arguments <- arguments_of_kind("setting")
sent_settings <- arguments_where(function(argument) isTRUE(argument$sent))
remembered_settings <- arguments_where(function(argument) isTRUE(argument$remembered))
