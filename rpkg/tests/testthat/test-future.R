skip_if_not_installed("future")

local_plan <- function(..., envir = parent.frame()) {
  previous <- future::plan(...)
  withr::defer(future::plan(previous), envir)
}

test_that("pieces cover every item once, in order", {
  for (count in c(1, 7, 49, 100, 1001)) {
    for (parts in c(1, 3, 49, 400)) {
      pieces <- split_evenly(seq_len(count), parts)
      expect_identical(unlist(pieces), seq_len(count))
      expect_length(pieces, min(count, parts))
    }
  }
  expect_length(split_evenly(integer(), 4), 0L)
})

test_that("a sequential plan gives the local results, and leaves no option or file behind", {
  local_plan("sequential")
  withr::local_options(future.globals.maxSize = NULL)
  expect_same_as_local()
  expect_null(getOption("future.globals.maxSize"))
  expect_length(dir(tempdir(), "^pelate-study-"), 0L)
  resamples <- withr::with_seed(1, matrix(sample.int(200, 200 * 39, TRUE), 200))
  expect_identical(bootstrap_with("future", resamples = resamples), bootstrap_with("threads", resamples = resamples))
})

test_that("the two backends share checkpoints, and the engine's errors keep their class", {
  local_plan("sequential")
  path <- withr::local_tempfile()
  local <- study_with("threads", checkpoint = path)
  expect_identical(study_with("future", checkpoint = path), local)
  expect_error(study_with("future", checkpoint = path, level = 0.9), class = "pelate_error_checkpoint")
  d <- design_sample()
  d$x1 <- d$treat
  expect_error(bootstrap_with("future", data = d, seed = 1), class = "pelate_error_separation")
})

test_that("progress is shown as pieces arrive", {
  local_plan("sequential")
  run <- function(progress) {
    pieces <- list(list(seed = 1), list(seed = 2))
    wait <- function(i, reply) if (i == 1L) Sys.sleep(1.05)
    capture.output(spread("simulate", list(n = 9, t = 0.5, rho = 0.5), pieces, 1L, progress, wait), type = "message")
  }
  expect_match(paste(run(TRUE), collapse = ""), "50% .* remaining")
  expect_length(run(FALSE), 0L)
})

test_that("a forked plan is refused with a remedy", {
  skip_on_os("windows")
  withr::local_options(parallelly.fork.enable = TRUE)
  local_plan("multicore", workers = 2)
  expect_error(study_with("future"), "multisession", class = "pelate_error_fork")
  expect_error(bootstrap_with("future", seed = 1), "multisession", class = "pelate_error_fork")
})

test_that("a multisession plan gives the local results", {
  skip_unless_slow()
  local_plan("multisession", workers = 2)
  expect_same_as_local()
})

test_that("a cluster gives the local results; a worker's death is reported and the checkpoint survives", {
  skip_unless_slow()
  cluster <- parallel::makePSOCKcluster(c("localhost", "localhost"))
  parallel::clusterCall(cluster, eval, call(".libPaths", .libPaths()))
  withr::defer({
    parallel::stopCluster(cluster[1L])
    # Recent versions of future close a dead worker's connection themselves.
    try(close(cluster[[2L]]$con), silent = TRUE)
  })
  local_plan("cluster", workers = cluster)
  expect_same_as_local()

  # The second worker is killed in the middle of its third piece.
  parallel::clusterEvalQ(cluster[2L], {
    trace("work_on_piece", where = asNamespace("pelate"), print = FALSE, tracer = local({
      count <- 0
      function() if ((count <<- count + 1) == 3) tools::pskill(Sys.getpid(), tools::SIGKILL)
    }))
  })
  path <- withr::local_tempfile()
  settings <- list(n = 100, nsim = 500, B = 39, seed = 3, method = "pel", inference = "sandwich")
  expect_error(
    do.call(pel_study, c(settings, checkpoint = path, backend = "future")),
    "worker.*died.*in the checkpoint", class = "pelate_error_worker"
  )
  left <- do.call(pending_chunks, c(path, settings))
  expect_true(length(left$chunks) > 0L && length(left$chunks) < left$total)
  expect_error(bootstrap_with("future", B = 101, seed = 7), "worker.*died", class = "pelate_error_worker")
  future::plan("sequential")
  expect_identical(do.call(pel_study, c(settings, checkpoint = path, backend = "future")), do.call(pel_study, settings))
})
