# The speed of the bootstrap: per replicate, and on real data.
common <- new.env()
sys.source("tests/common.R", common)
tools <- common$load_script("tests/bench/tools.R")

# `replicates` keeps one thread of the yardstick busy for about half a second.
sizes <- data.frame(
  rows = c(400, 1566, 5735, 100000), covariates = c(3, 18, 65, 10), replicates = c(50000, 4000, 160, 120)
)

bootstrap_seconds <- function(case, replicates, threads) {
  common$seconds(common$analyse(case, inference = "bootstrap", B = replicates, seed = 1, threads = threads))
}

# The difference between a long and a short run leaves out the costs that do not grow with B.
engine_ms <- function(case, replicates, threads, short = 40) {
  extra <- bootstrap_seconds(case, short + replicates, threads) - bootstrap_seconds(case, short, threads)
  1000 * extra / replicates
}

compile_yardstick <- function(code = "../shared/yardstick/native.cpp", program = "build/yardstick") {
  if (!file.exists(code)) {
    cat("Left out the yardstick: ../shared is not there.\n")
    return(NULL)
  }
  status <- system2("g++", c("-O3", "-march=native", "-ffast-math", "-o", program, code, "-lm"))
  if (status != 0L) stop("The yardstick did not compile.")
  program
}

yardstick_ms <- function(program, size) {
  if (is.null(program)) return(NA_real_)
  arguments <- format(unlist(size[c("rows", "covariates", "replicates")]), scientific = FALSE)
  as.numeric(system2(program, c("time", arguments), stdout = TRUE, stderr = FALSE)) / 1000
}

base_aipw <- function(x, treat, y) {
  score <- stats::glm.fit(x, treat, family = stats::binomial())$fitted.values
  arm_mean <- function(arm, weight) {
    predicted <- drop(x %*% stats::lm.fit(x[arm, , drop = FALSE], y[arm])$coefficients)
    mean(predicted) + stats::weighted.mean((y - predicted)[arm], weight[arm])
  }
  arm_mean(treat == 1, 1 / score) - arm_mean(treat == 0, 1 / (1 - score))
}

base_ms <- function(data, replicates) {
  x <- cbind(1, as.matrix(data[startsWith(names(data), "x")]))
  1000 / replicates * common$seconds(for (b in seq_len(replicates)) {
    rows <- sample.int(nrow(x), replace = TRUE)
    base_aipw(x[rows, ], data$treat[rows], data$y[rows])
  })
}

# The contenders take turns, so that a slow spell of the machine falls on all of them.
time_size <- function(size, yardstick, rounds = 15L) {
  case <- tools$synthetic_case(size$rows, size$covariates)
  one_round <- function() {
    c(
      one_thread = engine_ms(case, size$replicates, 1), two_threads = engine_ms(case, size$replicates, 2),
      yardstick = yardstick_ms(yardstick, size), base_r = base_ms(case$data, ceiling(size$replicates / 200))
    )
  }
  one_round()
  apply(replicate(rounds, one_round()), 1L, stats::median)
}

replicate_part <- function() {
  yardstick <- compile_yardstick()
  times <- lapply(seq_len(nrow(sizes)), function(i) tools$in_new_process(time_size, sizes[i, ], yardstick))
  times <- data.frame(size = tools$size_label(sizes$rows, sizes$covariates), do.call(rbind, times))
  cat("Milliseconds per replicate, the median of 15 rounds after a warm-up:\n")
  common$show_table(times)
  for (row in split(times, seq_len(nrow(times)))) {
    if (!is.null(yardstick)) {
      common$against_target(paste(row$size, "one thread / yardstick"), row$one_thread / row$yardstick, at_most = 1)
    }
    common$against_target(paste(row$size, "one thread / two"), row$one_thread / row$two_threads, at_least = 1.7)
  }
  if (!is.null(yardstick)) {
    common$against_target("Geometric mean of those", exp(mean(log(times$one_thread / times$yardstick))), at_most = 0.8)
  }
  gain <- times$base_r[1L] / times$one_thread[1L]
  common$against_target(paste(times$size[1L], "base R / one thread"), gain, at_least = 20)
  invisible()
}

time_real <- function(name) {
  case <- common$reference_case(name)
  first <- common$seconds(fit <- common$analyse(case, inference = "bootstrap", B = 1000, seed = 1, threads = 2))
  rounds <- if (first < 3) 5L else 1L
  warm <- function(threads) stats::median(replicate(rounds, bootstrap_seconds(case, 1000, threads)))
  data.frame(
    data = name, rows = stats::nobs(fit), first_call = first, one_thread = warm(1), two_threads = warm(2),
    failed_replicates = sum(pelate::pel_replicates(fit)$status != "ok")
  )
}

real_part <- function() {
  if (!common$has_reference_data()) return(invisible())
  cat("Seconds for a whole analysis with B = 1,000. The first call, on two threads, also starts Java:\n")
  common$show_table(do.call(rbind, lapply(c("nhefs", "nhefs_death", "rhc"), tools$in_new_process, fun = time_real)))
}
