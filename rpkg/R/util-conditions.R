# Errors, warnings and messages. Every one has a class for its cause.

# A condition with several causes has a class for each, and the first as its `code`.
pel_condition <- function(kind, codes, text) {
  classes <- c(paste0("pelate_", kind, "_", codes), paste0("pelate_", kind), kind, "condition")
  structure(list(message = text, call = NULL, code = codes[1L]), class = classes)
}

pel_abort <- function(code, ...) {
  stop(pel_condition("error", code, paste0(...)))
}

pel_warn <- function(code, ...) {
  warning(pel_condition("warning", code, paste0(...)))
}

pel_inform <- function(code, ...) {
  message(pel_condition("message", code, paste0(..., "\n")))
}

# A remark is kept in the fit for summary() to show. It goes no further, so users' handlers are
# not interrupted by it.
pel_remark <- function(code, ...) {
  remark <- pel_condition("remark", code, paste0(...))
  withRestarts(signalCondition(remark), pelate_remark_kept = function() NULL)
}

# Evaluates `code` without this package's warnings and messages.
without_notices <- function(code) {
  suppressMessages(suppressWarnings(code, classes = "pelate_warning"), classes = "pelate_message")
}

need_package <- function(name, purpose) {
  if (requireNamespace(name, quietly = TRUE)) return(invisible())
  pel_abort(
    "package", "The package ", name, " is needed for ", purpose,
    ". Install it with install.packages(\"", name, "\")."
  )
}
