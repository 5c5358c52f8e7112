# Data and processes for the benchmarks.

# The paper's design with t = rho = 0.5, widened with normal noise to `covariates` columns, as the yardstick draws it.
synthetic_case <- function(rows, covariates) {
  data <- pelate::pel_data(rows, t = 0.5, rho = 0.5, seed = 1)
  set.seed(1)
  for (k in seq_len(covariates)[-(1:3)]) data[[paste0("x", k)]] <- stats::rnorm(rows)
  list(
    outcome = stats::as.formula("y ~ .", globalenv()), treatment = stats::as.formula("treat ~ .", globalenv()),
    data = data, family = "gaussian"
  )
}

size_label <- function(rows, covariates) paste(format(rows, big.mark = ",", scientific = FALSE), "x", covariates)

# Calls `fun` in a new R process, so that no measurement inherits another's compiled code or heap. Without `heap_mb` the
# JVM has its default settings. Whatever the process writes to stderr is an error.
in_new_process <- function(fun, ..., heap_mb = NULL) {
  log <- tempfile()
  result <- callr::r(
    function(fun, arguments, heap_mb) {
      if (!is.null(heap_mb)) options(java.parameters = sprintf("-Xmx%dm", heap_mb))
      do.call(fun, arguments)
    },
    list(fun, list(...), heap_mb), stderr = log
  )
  if (file.size(log) > 0L) stop("The process wrote to stderr:\n", paste(readLines(log), collapse = "\n"))
  result
}

# A size in MB from Linux's account of this process: VmRSS is resident now, and VmHWM the most so far.
process_mb <- function(field) {
  if (!file.exists("/proc/self/status")) return(NA_real_)
  as.numeric(gsub("[^0-9]", "", grep(field, readLines("/proc/self/status"), value = TRUE))) / 1024
}

live_heap_mb <- function() {
  rJava::.jcall("java/lang/System", "V", "gc")
  runtime <- rJava::.jcall("java/lang/Runtime", "Ljava/lang/Runtime;", "getRuntime")
  (rJava::.jcall(runtime, "J", "totalMemory") - rJava::.jcall(runtime, "J", "freeMemory")) / 2^20
}
