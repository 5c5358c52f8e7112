#' Java version, memory and limits
#'
#' Reports the Java that pelate runs on, starting it if need be. Include the output in bug reports.
#'
#' # Memory
#' Java keeps its data in a *heap* whose largest size is fixed when Java starts. pelate starts Java
#' at the first fit and lets the heap grow to 60% of the memory of the machine or container. To
#' choose the size yourself, run `options(java.parameters = "-Xmx8g")` in a new R session before
#' loading any package. If another package has started Java already, its heap stays; that is often
#' only 512 MB. A job that would not fit is refused before its data are copied, with the size that
#' it needs.
#'
#' @return A list of class `pelate_java_info`: `package_version`, `engine_version`, `r_version`,
#'   `java_version`, `java_vendor` and `java_home`; `max_heap` and `free_heap`, in bytes;
#'   `processors`, and the number of `threads` that a fit uses by default; and the limits
#'   `max_rows`, `max_columns`, `max_replicates`, `max_arms` and `max_cells` (arms times subgroups
#'   times horizons).
#' @examples
#' pel_java_info()
#' @export
pel_java_info <- function() {
  engine <- engine_call("info")
  info <- c(
    list(
      package_version = format(utils::packageVersion("pelate")), r_version = format(getRversion())
    ),
    engine[c("engine_version", "java_version", "java_vendor")],
    list(java_home = java_property("java.home"), threads = resolve_threads(NULL)),
    engine[c("processors", "max_heap", "free_heap", "max_rows", "max_columns", "max_replicates")],
    engine[c("max_arms", "max_cells")]
  )
  structure(info, class = "pelate_java_info")
}

#' @export
print.pelate_java_info <- function(x, ...) {
  writeLines(c(
    paste0("pelate:  ", x$package_version, " (engine ", x$engine_version, ") on R ", x$r_version),
    paste0("Java:    ", x$java_version, " (", x$java_vendor, ") in ", x$java_home),
    paste0(
      "Heap:    ", format_count(x$max_heap / 2^20), " MB, of which ",
      format_count(x$free_heap / 2^20), " free"
    ),
    paste0("Threads: ", x$threads, " by default, on ", count_of(x$processors, "processor")),
    paste0(
      "Limits:  ", count_of(x$max_rows, "row"), ", ", count_of(x$max_columns, "column"), ", ",
      count_of(x$max_replicates, "replicate"), ",\n         ", count_of(x$max_arms, "arm"), ", ",
      count_of(x$max_cells, "cell")
    )
  ))
  invisible(x)
}
