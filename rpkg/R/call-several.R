# Arguments of pel_study() and pel_compare() that take several values, of which every combination
# is run.

# Applies a check of one value to each element, and returns the distinct values.
check_each <- function(values, name, check, ...) {
  if (!is.atomic(values) || length(values) == 0L) {
    refuse_argument(name, "a vector of one or more values", values)
  }
  unique(unlist(lapply(values, check, name, ...), use.names = FALSE))
}

# Every method with every inference, but `plugin` only where it exists. If that is nowhere, it stays
# for the engine to refuse.
cross_intervals <- function(method, inference) {
  pairs <- expand.grid(
    inference = check_each(inference, "inference", check_choice, inference_choices),
    method = check_each(method, "method", check_method),
    KEEP.OUT.ATTRS = FALSE, stringsAsFactors = FALSE
  )
  has_plugin <- method_traits(pairs$method)$plugin
  meaningless <- pairs$inference == "plugin" & !has_plugin & any(has_plugin)
  list2DF(as.list(pairs[!meaningless, c("method", "inference")]))
}
