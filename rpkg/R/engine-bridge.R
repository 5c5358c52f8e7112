# The one file that calls the engine. docs/bridge.md in the repository lists its operations and
# their keys.

# Runs one operation and returns its reply as a named list, or raises the engine's error with the
# row's name.
engine_call <- function(operation, request = list(), progress = FALSE, row_names = NULL) {
  force(request)
  ensure_java()
  reply <- withCallingHandlers(run_job(operation, request, progress), error = translate_java_error)
  if (!is.null(reply[["error.code"]])) {
    rows <- row_names[reply[["error.rows"]]]
    pel_abort(reply[["error.code"]], reply[["error.message"]], see_rows(rows))
  }
  collect_handles(8 * sum(lengths(reply)))
  reply
}

# What does not change while a JVM runs: versions, heap size, processors, limits and what each
# method is.
engine_info <- function() {
  ensure_java()
  java_state$info <- java_state$info %||% engine_call("info")
}

# Several columns cross the bridge as key.1, key.2 and so on.
numbered <- function(columns, key) {
  stats::setNames(as.list(columns), sprintf("%s.%d", key, seq_along(columns)))
}

reply_columns <- function(reply, key) unname(reply[startsWith(names(reply), paste0(key, "."))])

run_job <- function(operation, request, progress) {
  bridge <- rJava::.jnew("org/pelate/bridge/Bridge")
  # Also runs on Ctrl-C, where it cancels the job. An exception left pending would surface in the
  # next call.
  on.exit({
    rJava::.jcheck(silent = TRUE)
    rJava::.jcall(bridge, "Z", "release")
  })
  keys <- names(request)
  for (i in seq_along(request)) put_value(bridge, keys[i], request[[i]])
  rJava::.jcall(bridge, "Z", "start", operation)
  await_job(bridge, progress)
  keys <- rJava::.jcall(bridge, "[S", "keys")
  types <- rJava::.jcall(bridge, "[S", "types")
  signatures <- c(numbers = "[D", integers = "[I", strings = "[S")[types]
  read <- function(i) rJava::.jcall(bridge, signatures[[i]], types[i], keys[i])
  stats::setNames(lapply(seq_along(keys), read), keys)
}

put_value <- function(bridge, key, value) {
  if (is.null(value)) return()
  # Logical values have no method on purpose: rJava would turn NA into false.
  method <- switch(
    typeof(value), double = "putNumbers", integer = "putIntegers", character = "putStrings"
  )
  if (is.null(method) || is.object(value)) {
    pel_abort(
      "internal", "The engine cannot take ", backtick(key), " as ", class(value)[1L],
      ". Please report this."
    )
  }
  if (is.character(value)) value <- valid_text(value)
  if (length(value) > 1e6) notice_interrupt()
  # rJava sends a vector of length 1 as a scalar. Longer ones go unwrapped, because the handle that
  # .jarray() returns would keep the Java copy alive until R's next garbage collection.
  rJava::.jcall(bridge, "Z", method, key, if (length(value) == 1L) rJava::.jarray(value) else value)
}

await_job <- function(bridge, progress) {
  bar <- if (progress) progress_bar()
  if (progress) on.exit(bar$clear())
  while (!rJava::.jcall(bridge, "Z", "await", 100L)) {
    notice_interrupt()
    if (progress) bar$draw(rJava::.jcall(bridge, "D", "progress"))
  }
}

# R does not look for Ctrl-C during a call to Java, and only now and then between calls. Sleeping
# makes it look.
notice_interrupt <- function() Sys.sleep(0)

# Each array read from Java stays on its heap until R collects rJava's handle to it, and R cannot
# see that cost.
collect_handles <- function(bytes) {
  java_state$unreleased <- java_state$unreleased + bytes
  if (java_state$unreleased > (java_state$info$max_heap %||% Inf) / 16) {
    gc()
    java_state$unreleased <- 0
  }
}

# The engine replies with its errors. What rJava raises is a failed copy or a jar that cannot be
# loaded.
translate_java_error <- function(error) {
  text <- conditionMessage(error)
  if (grepl("OutOfMemory|unable to create", text, ignore.case = TRUE)) {
    heap <- ceiling(2 * (java_state$info$max_heap %||% 2^30) / 2^30)
    pel_abort(
      "memory", "Memory ran out while data were copied between R and Java. Restart R and run ",
      "options(java.parameters = \"-Xmx", heap, "g\") before loading any package."
    )
  }
  if (inherits(error, "Throwable")) refuse_failed_call(text)
}
