# Starting the Java virtual machine (JVM), at first use. rJava is not even loaded before then.

java_state <- new.env(parent = emptyenv())
java_state$unreleased <- 0

.onLoad <- function(libname, pkgname) {
  # Loading rJava sets java.parameters. A value that is there before can only be the user's.
  java_state$user_parameters <- if (!isNamespaceLoaded("rJava")) getOption("java.parameters")
}

ensure_java <- function() {
  if (is.null(java_state$pid)) start_java()
  if (java_state$pid != Sys.getpid()) refuse_fork()
}

start_java <- function() {
  chosen <- chosen_java_parameters()
  load_rjava()
  if (!rJava::.jniInitialized) {
    check_java_parameters(chosen)
    tryCatch(rJava::.jinit(parameters = with_default_heap(chosen)), error = refuse_missing_java)
  } else if (inherited_jvm()) {
    refuse_fork()
  }
  check_java_version(java_property("java.specification.version"))
  jar <- system.file("java", "pelate.jar", package = "pelate")
  if (!nzchar(jar)) pel_abort("java", "pelate.jar is missing from the installed package. Reinstall pelate.")
  rJava::.jaddClassPath(jar)
  java_state$pid <- Sys.getpid()
}

load_rjava <- function() {
  tryCatch(loadNamespace("rJava"), error = refuse_missing_java)
}

java_property <- function(name) rJava::.jcall("java/lang/System", "S", "getProperty", name)

# The option java.parameters, less the small heap that rJava puts there by itself.
chosen_java_parameters <- function() {
  parameters <- as.character(getOption("java.parameters"))
  from_rjava <- isNamespaceLoaded("rJava") && !"-Xmx512m" %in% java_state$user_parameters
  if (!isNamespaceLoaded("rJava")) java_state$user_parameters <- parameters
  if (from_rjava) parameters[parameters != "-Xmx512m"] else parameters
}

# The JVM works out the percentage from the machine's or the container's memory, and takes only what it uses. A JVM
# that does not know a flag hangs R, so one that is too old for this flag is told to pass over it.
with_default_heap <- function(parameters) {
  everywhere <- c(parameters, Sys.getenv(c("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")))
  if (any(grepl("-Xmx|-XX:MaxHeapSize|-XX:MaxRAM(Percentage|Fraction)", everywhere))) return(parameters)
  c("-XX:+IgnoreUnrecognizedVMOptions", "-XX:MaxRAMPercentage=60.0", parameters)
}

# A bad flag hangs or kills the process that starts the JVM, so anything unusual is tried in another process first.
check_java_parameters <- function(parameters) {
  if (all(grepl("^-D|^-Xmx([1-9][0-9]{1,5}[mM]|[1-9][0-9]{0,2}[gG])$", parameters))) return(invisible())
  java <- java_executable()
  if (is.na(java)) return(invisible())
  output <- suppressWarnings(
    system2(java, c(shQuote(parameters), "-version"), stdout = TRUE, stderr = TRUE, timeout = 20)
  )
  if (!is.null(attr(output, "status"))) {
    pel_abort(
      "java", "Java does not start with options(java.parameters = ", deparse1(parameters), "): ",
      paste(utils::head(output, 2L), collapse = " "), "\nCorrect the option, with one flag in each string."
    )
  }
}

# The launcher that belongs to the JVM library which R will load.
java_executable <- function() {
  libraries <- strsplit(Sys.getenv("LD_LIBRARY_PATH"), .Platform$path.sep, fixed = TRUE)[[1L]]
  homes <- c(dirname(dirname(libraries[file.exists(file.path(libraries, "libjvm.so"))])), Sys.getenv("JAVA_HOME"))
  candidates <- c(file.path(homes[nzchar(homes)], "bin", "java"), Sys.which("java"))
  unname(candidates[file.exists(candidates)][1L])
}

# Whether a JVM that another package started belongs to the process that this one was forked from.
inherited_jvm <- function() {
  if (.Platform$OS.type != "unix" || !isNamespaceLoaded("parallel")) return(FALSE)
  if (!utils::getFromNamespace("isChild", "parallel")()) return(FALSE)
  # A fork copies no threads. Where the system lists them, a JVM started after the fork shows its own.
  threads <- unlist(lapply(Sys.glob("/proc/self/task/*/comm"), readLines))
  !"VM Thread" %in% threads
}

refuse_fork <- function() {
  pel_abort(
    "fork", "pelate cannot run in a process that was forked after Java started, as mclapply() and ",
    "plan(multicore) do: Java's threads do not survive a fork. Use parallel::makeCluster() with parLapply(), or ",
    "future::plan(\"multisession\"), or plain lapply(), since each fit already uses all cores."
  )
}

java_remedy <- paste(
  "Install Java 17 or later (on Debian or Ubuntu: apt install default-jdk; elsewhere a JDK such as Temurin),",
  "point JAVA_HOME at it, run `R CMD javareconf` on Linux or macOS, and restart R."
)

refuse_missing_java <- function(error) {
  pel_abort("java", "Java could not be started. ", java_remedy, "\nThe cause: ", conditionMessage(error))
}

# Java 8 and earlier call themselves 1.8 and so on.
check_java_version <- function(version) {
  major <- as.integer(sub("^(1\\.)?([0-9]+).*", "\\2", version))
  if (major < 17L) pel_abort("java", "R is using Java ", major, ", which is too old for pelate. ", java_remedy)
}

#' Java version, memory and limits
#'
#' Reports the Java that pelate runs on, starting it if need be. Include the output in bug reports.
#'
#' # Memory
#' Java keeps its data in a *heap* whose largest size is fixed when Java starts. pelate starts Java at the first fit
#' and lets the heap grow to 60% of the memory of the machine or container. To choose the size yourself, run
#' `options(java.parameters = "-Xmx8g")` in a new R session before loading any package. If another package has
#' started Java already, its heap stays; that is often only 512 MB. A job that would not fit is refused before its data
#' are copied, with the size that it needs.
#'
#' @return A list of class `pelate_java_info`: `package_version`, `engine_version`, `r_version`, `java_version`,
#'   `java_vendor` and `java_home`; `max_heap` and `free_heap`, in bytes; `processors`, and the number of `threads`
#'   that a fit uses by default; and the limits `max_rows`, `max_columns` and `max_replicates`.
#' @examples
#' pel_java_info()
#' @export
pel_java_info <- function() {
  engine <- engine_call("info")
  info <- c(
    list(package_version = format(utils::packageVersion("pelate")), r_version = format(getRversion())),
    engine[c("engine_version", "java_version", "java_vendor")],
    list(java_home = java_property("java.home"), threads = resolve_threads(NULL)),
    engine[c("processors", "max_heap", "free_heap", "max_rows", "max_columns", "max_replicates")]
  )
  structure(info, class = "pelate_java_info")
}

#' @export
print.pelate_java_info <- function(x, ...) {
  writeLines(c(
    paste0("pelate:  ", x$package_version, " (engine ", x$engine_version, ") on R ", x$r_version),
    paste0("Java:    ", x$java_version, " (", x$java_vendor, ") in ", x$java_home),
    paste0("Heap:    ", format_count(x$max_heap / 2^20), " MB, of which ", format_count(x$free_heap / 2^20), " free"),
    paste0("Threads: ", x$threads, " by default, on ", count_of(x$processors, "processor")),
    paste0(
      "Limits:  ", count_of(x$max_rows, "row"), ", ", count_of(x$max_columns, "column"), ", ",
      count_of(x$max_replicates, "replicate")
    )
  ))
  invisible(x)
}
