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

nan_as_missing <- function(values) replace(values, is.nan(values), NA)

run_job <- function(operation, request, progress) {
  # Making an object costs as much as a call, so an idle one is kept.
  bridge <- java_state$idle_bridge %||% rJava::.jnew("org/pelate/bridge/Bridge")
  java_state$idle_bridge <- NULL
  # Also runs on Ctrl-C, where it cancels the job. An exception left pending would surface in the
  # next call.
  on.exit({
    rJava::.jcheck(silent = TRUE)
    rJava::.jcall(bridge, "Z", "release")
    java_state$idle_bridge <- bridge
  })
  request <- without_nulls(request)
  types <- value_types(request)
  is_long <- lengths(request) > longest_in_parcel & types != parcel_types[["character"]]
  for (key in names(request)[is_long]) put_long(bridge, key, request[[key]])
  parcel <- pack(request[!is_long], types[!is_long])
  has_ended <- rJava::.jcall(bridge, "Z", "start", operation, parcel$strings, parcel$numbers, 100L)
  if (!has_ended) await_job(bridge, progress)
  read_reply(bridge)
}

# Short vectors cross together, as the engine's Parcel describes.
parcel_types <- c(double = 1L, integer = 2L, character = 3L)
longest_in_parcel <- 4096L

# Logical values have no type on purpose: rJava would turn NA into false.
value_types <- function(request) {
  types <- parcel_types[vapply(request, typeof, "")]
  for (key in names(request)[is.na(types) | vapply(request, is.object, NA)]) {
    pel_abort(
      "internal", "The engine cannot take ", backtick(key), " as ", class(request[[key]])[1L],
      ". Please report this."
    )
  }
  types
}

pack <- function(values, types) {
  is_text <- types == parcel_types[["character"]]
  joined <- function(values) unlist(values, use.names = FALSE)
  list(
    strings = c(names(values), valid_text(as.character(joined(values[is_text]))), "", ""),
    numbers = c(length(values), unname(types), lengths(values, FALSE), joined(values[!is_text]), 0)
  )
}

# It goes unwrapped, because the handle that .jarray() returns would keep the Java copy alive until
# R's next garbage collection.
put_long <- function(bridge, key, value) {
  if (length(value) > 1e6) notice_interrupt()
  rJava::.jcall(bridge, "Z", if (is.double(value)) "putNumbers" else "putIntegers", key, value)
}

read_reply <- function(bridge) {
  strings <- rJava::.jcall(bridge, "[S", "parcelStrings")
  numbers <- rJava::.jcall(bridge, "[D", "parcelNumbers")
  entries <- seq_len(numbers[1L])
  keys <- strings[entries]
  types <- numbers[1L + entries]
  sizes <- numbers[1L + length(entries) + entries]
  is_text <- types == parcel_types[["character"]]
  is_integer <- types == parcel_types[["integer"]]
  reply <- vector("list", length(entries))
  reply[is_text] <- cut_into(strings, length(entries), sizes[is_text])
  reply[!is_text] <- cut_into(numbers, 1L + 2L * length(entries), pmax.int(0, sizes[!is_text]))
  reply[is_integer] <- lapply(reply[is_integer], as.integer)
  for (i in which(sizes < 0)) {
    method <- if (is_integer[i]) c("[I", "integers") else c("[D", "numbers")
    reply[[i]] <- rJava::.jcall(bridge, method[1L], method[2L], keys[i])
  }
  names(reply) <- keys
  reply
}

# The values after the first few that are `skipped`, in pieces of these sizes.
cut_into <- function(values, skipped, sizes) {
  pieces <- vector("list", length(sizes))
  for (i in seq_along(sizes)) {
    pieces[[i]] <- values[skipped + seq_len(sizes[i])]
    skipped <- skipped + sizes[i]
  }
  pieces
}

await_job <- function(bridge, progress) {
  bar <- if (progress) progress_bar()
  if (progress) on.exit(bar$clear())
  repeat {
    notice_interrupt()
    if (progress) bar$draw(rJava::.jcall(bridge, "D", "progress"))
    if (rJava::.jcall(bridge, "Z", "await", 100L)) break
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
