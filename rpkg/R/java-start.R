# Starting the Java virtual machine (JVM), at first use. rJava is not even loaded before then.

java_state <- new.env(parent = emptyenv())
java_state$unreleased <- 0

.onLoad <- function(libname, pkgname) {
  # Loading rJava may set java.parameters. A value that is there before can only be the user's.
  java_state$user_parameters <- if (!isNamespaceLoaded("rJava")) getOption("java.parameters")
  register_with_other_packages()
}

ensure_java <- function() {
  if (is.null(java_state$pid)) start_java()
  if (java_state$pid != Sys.getpid()) refuse_fork()
}

start_java <- function() {
  chosen <- chosen_java_parameters()
  load_rjava()
  jar <- engine_jar()
  if (!rJava::.jniInitialized) {
    check_java_parameters(chosen)
    # In the C locale, Java could not open any path with an accent. It reads the locale from the
    # environment.
    locale <- if (in_c_locale() && .Platform$OS.type == "unix") c(LC_ALL = "C.UTF-8")
    # From the boot class path the engine loads a tenth of a second sooner. Java passes over a path
    # that it cannot read there, and the ordinary class path below then serves.
    parameters <- c(with_default_heap(chosen), paste0("-Xbootclasspath/a:", jar))
    with_variables(locale, {
      tryCatch(rJava::.jinit(parameters = parameters), error = refuse_missing_java)
    })
  } else if (inherited_jvm()) {
    refuse_fork()
  }
  check_java_version(java_property("java.specification.version"))
  tryCatch(
    rJava::.jaddClassPath(valid_text(jar)),
    error = function(error) refuse_failed_call(conditionMessage(error))
  )
  check_engine_version()
  java_state$pid <- Sys.getpid()
}

# A JVM keeps the classes that it has loaded, so after an upgrade it may still have the old engine.
# Those before 0.4.0 cannot say their version.
check_engine_version <- function(expected = unname(getNamespaceVersion("pelate"))) {
  bridge <- tryCatch(
    rJava::.jnew("org/pelate/bridge/Bridge"),
    error = function(error) refuse_failed_call(conditionMessage(error))
  )
  loaded <- tryCatch(rJava::.jcall(bridge, "S", "version"), error = function(error) NULL)
  if (identical(loaded, expected)) return(invisible())
  pel_abort(
    "java", "Restart R. This is pelate ", expected, ", but Java still has the engine of ",
    loaded %||% "an earlier release", ", which was loaded before the package was upgraded."
  )
}

engine_jar <- function() {
  jar <- system.file("java", "pelate.jar", package = "pelate")
  if (nzchar(jar)) return(jar)
  pel_abort("java", "pelate.jar is missing from the installed package. Reinstall pelate.")
}

load_rjava <- function() {
  tryCatch(loadNamespace("rJava"), error = refuse_missing_java)
}

java_property <- function(name) rJava::.jcall("java/lang/System", "S", "getProperty", name)

# Whether a JVM that another package started belongs to the process that this one was forked from. A
# fork copies no threads, and a JVM started after it would have its own.
inherited_jvm <- function() {
  if (.Platform$OS.type != "unix" || !isNamespaceLoaded("parallel")) return(FALSE)
  utils::getFromNamespace("isChild", "parallel")() && !has_java_threads()
}

# Linux names the threads. macOS has no /proc, and its ps lists a line for each; a JVM has a dozen
# or more.
has_java_threads <- function(tasks = Sys.glob("/proc/self/task/*/comm"), listing = list_threads()) {
  if (length(tasks)) "VM Thread" %in% unlist(lapply(tasks, readLines)) else length(listing) > 8L
}

list_threads <- function() {
  suppressWarnings(system2("ps", c("-M", "-p", Sys.getpid()), stdout = TRUE))
}

refuse_fork <- function() {
  pel_abort(
    "fork", "pelate cannot run in a process that was forked after Java started, as mclapply() and ",
    "plan(multicore) do: Java's threads do not survive a fork. Use parallel::makeCluster() with ",
    "parLapply(), or future::plan(\"multisession\"), or plain lapply(), since each fit already ",
    "uses all cores."
  )
}

java_remedy <- paste(
  "Install Java 17 or later (on Debian or Ubuntu: apt install default-jdk;",
  "elsewhere a JDK such as Temurin),",
  "point JAVA_HOME at it, run `R CMD javareconf` on Linux or macOS, and restart R."
)

refuse_missing_java <- function(error) {
  remedy <- locale_remedy() %||% java_remedy
  pel_abort("java", "Java could not be started. ", remedy, "\nThe cause: ", conditionMessage(error))
}

# Java 8 and earlier call themselves 1.8 and so on.
check_java_version <- function(version) {
  major <- as.integer(sub("^(1\\.)?([0-9]+).*", "\\2", version))
  if (major < 17L) {
    pel_abort("java", "R is using Java ", major, ", which is too old for pelate. ", java_remedy)
  }
}

refuse_failed_call <- function(cause) {
  remedy <- locale_remedy() %||% "Restart R; if it happens again, reinstall pelate."
  pel_abort("java", "The call to Java failed: ", cause, "\n", remedy)
}

locale_remedy <- function() {
  paths <- c(getwd(), find.package(c("pelate", "rJava"), quiet = TRUE))
  accented <- paths[grepl("[^ -~]", paths, useBytes = TRUE)]
  if (in_c_locale() && length(accented)) {
    paste0(
      "In the C locale Java cannot use the path ", accented[1L], ". Start R with LC_ALL=C.UTF-8."
    )
  }
}

# Evaluates `code` with environment variables set, or unset where they are NA.
with_variables <- function(values, code) {
  set <- function(values) {
    Sys.unsetenv(names(values)[is.na(values)])
    if (!all(is.na(values))) do.call(Sys.setenv, as.list(values[!is.na(values)]))
  }
  if (length(values)) {
    previous <- Sys.getenv(names(values), NA, names = TRUE)
    on.exit(set(previous))
    set(values)
  }
  code
}
