# A progress bar on the standard error stream that appears only once a job has run for `delay`
# seconds.
progress_bar <- function(delay = 1) {
  started <- proc.time()[["elapsed"]]
  width <- 0L
  list(
    draw = function(fraction) {
      elapsed <- proc.time()[["elapsed"]] - started
      if (elapsed < delay) return(invisible())
      line <- progress_line(fraction, elapsed)
      width <<- max(width, nchar(line))
      cat("\r", formatC(line, width = -width), sep = "", file = stderr())
      utils::flush.console()
    },
    clear = function() {
      if (width > 0L) cat("\r", strrep(" ", width), "\r", sep = "", file = stderr())
    }
  )
}

progress_line <- function(fraction, elapsed) {
  filled <- floor(30 * fraction)
  bar <- paste0(strrep("=", filled), strrep(" ", 30 - filled))
  seconds_left <- elapsed * (1 - fraction) / fraction
  remaining <- if (fraction > 0) paste(format_duration(seconds_left), "remaining") else ""
  sprintf("[%s] %3.0f%% %s", bar, floor(100 * fraction), remaining)
}

format_duration <- function(seconds) {
  if (seconds < 90) return(paste(ceiling(seconds), "s"))
  if (seconds < 5400) paste(round(seconds / 60), "min") else paste(round(seconds / 3600, 1), "h")
}
