# The flags that the JVM starts with. A bad one hangs or kills R, so the user's are tried in another
# process first.

java_variables <- c("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")

# The option java.parameters, less the small heap that rJava before 1.0-13 puts there when it finds
# none.
chosen_java_parameters <- function(loaded = isNamespaceLoaded("rJava"),
                                   version = utils::packageVersion("rJava")) {
  parameters <- as.character(getOption("java.parameters"))
  parameters <- parameters[!is.na(parameters) & nzchar(parameters)]
  if (!loaded) java_state$user_parameters <- parameters
  from_rjava <- loaded && version < "1.0.13" && !"-Xmx512m" %in% java_state$user_parameters
  if (from_rjava) parameters[parameters != "-Xmx512m"] else parameters
}

# The JVM works out the percentage from the machine's or the container's memory, and takes only what
# it uses. The time ratio makes it collect garbage before it takes more: fresh pages are slower, and
# a million rows would claim gigabytes. A JVM that is too old for a flag is told to pass over it.
with_default_heap <- function(parameters) {
  everywhere <- c(parameters, Sys.getenv(java_variables))
  if (any(grepl("-Xmx|-XX:MaxHeapSize|-XX:MaxRAM(Percentage|Fraction)", everywhere))) {
    return(parameters)
  }
  c(
    "-XX:+IgnoreUnrecognizedVMOptions", "-XX:MaxRAMPercentage=60.0", "-XX:GCTimeRatio=2", parameters
  )
}

check_java_parameters <- function(parameters, java = java_executable()) {
  variables <- Filter(nzchar, Sys.getenv(java_variables))
  if (!length(parameters) && !length(variables)) return(invisible())
  quote_mark <- ifelse(grepl("\"", parameters, fixed = TRUE), "'", "\"")
  flags <- c(variables, paste0(quote_mark, parameters, quote_mark)[seq_along(parameters)])
  failure <- java_start_failure(flags, java)
  if (is.null(failure)) return(invisible())
  # The first flag that the JVM cannot take with those before it is to blame. Without any, it is the
  # launcher.
  fails_with <- function(count) !is.null(java_start_failure(flags[seq_len(count)], java))
  blamed <- Position(fails_with, 0:length(flags)) - 1L
  if (identical(blamed, 0L)) refuse_missing_java(simpleError(failure))
  sources <- c(
    sprintf("the environment variable %s=%s", names(variables), variables),
    sprintf("options(java.parameters = %s)", quoted(parameters))
  )
  pel_abort(
    "java", "Java does not start with ", sources[if (is.na(blamed)) length(flags) else blamed],
    ": ", failure, "\nCorrect it. Each flag must be one word, as in ",
    "--add-opens=java.base/java.lang=ALL-UNNAMED, and one for the virtual machine: -server, -cp ",
    "and the like are for the java command only."
  )
}

# Why Java does not start with these flags, or NULL. They go in an environment variable, as that
# bypasses the launcher just as rJava does: on its command line it would accept flags of its own.
java_start_failure <- function(flags, java) {
  if (is.na(java)) {
    words <- gsub("[\"']", "", unlist(strsplit(flags, " +")))
    plain <- all(grepl("^-D|^-Xm[sx][1-9][0-9]*[mMgG]$", words))
    return(if (!plain) "there is no java command to try it with. Set JAVA_HOME.")
  }
  variables <- c(
    JAVA_TOOL_OPTIONS = paste(flags, collapse = " "), `_JAVA_OPTIONS` = NA, JDK_JAVA_OPTIONS = NA
  )
  output <- with_variables(variables, suppressWarnings(
    system2(
      java, c("-XshowSettings:properties", "-version"), stdout = TRUE, stderr = TRUE, timeout = 10
    )
  ))
  # Some flags make Java print something and end, which would end R too.
  showed_settings <- any(grepl("java.specification.version", output, fixed = TRUE))
  if (is.null(attr(output, "status")) && showed_settings) return(NULL)
  said <- utils::head(output[!grepl("^Picked up|^\\s*$", output, useBytes = TRUE)], 2L)
  if (length(said)) paste(valid_text(said), collapse = " ") else "it ends or waits without a word."
}

# The launcher of the Java that rJava loads, sought where rJava seeks it on each system; or NA.
java_executable <- function(system = Sys.info()[["sysname"]], registry = registry_java_home,
                            mac = mac_java_home) {
  libraries <- strsplit(Sys.getenv("LD_LIBRARY_PATH"), ":", fixed = TRUE)[[1L]]
  linked <- dirname(dirname(libraries[file.exists(file.path(libraries, "libjvm.so"))]))
  chosen <- c(if (system == "Windows") getOption("java.home"), Sys.getenv("JAVA_HOME"))[1L]
  homes <- switch(
    system,
    Windows = if (dir.exists(chosen)) chosen else registry(),
    Darwin = if (dir.exists(chosen)) chosen else mac(),
    c(linked, chosen)
  )
  launcher <- if (system == "Windows") "java.exe" else "java"
  candidates <- c(file.path(homes[nzchar(homes)], "bin", launcher), Sys.which(launcher))
  unname(candidates[file.exists(candidates)][1L])
}

registry_java_home <- function(read = utils::getFromNamespace("readRegistry", "utils")) {
  for (root in c("HLM", "HCU")) {
    for (key in c("JRE", "JDK", "Java Runtime Environment", "Java Development Kit")) {
      path <- paste0("Software\\JavaSoft\\", key)
      hive <- tryCatch(read(path, root, 2), error = function(error) NULL)
      if (is.null(hive)) next
      return(if (length(hive$CurrentVersion)) hive[[hive$CurrentVersion]]$JavaHome)
    }
  }
}

mac_java_home <- function(tool = "/usr/libexec/java_home") {
  if (file.exists(tool)) {
    utils::head(suppressWarnings(system2(tool, stdout = TRUE, stderr = FALSE)), 1L)
  }
}
