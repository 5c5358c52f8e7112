# backend = "future": pieces of one engine job go to the workers of the user's plan. A piece's
# result depends only on the request and the piece's numbers, so it does not matter who computes it.

#' Running on several machines
#'
#' By default the bootstrap of [pelate()] and the samples of [pel_study()] run on threads of one
#' machine. With `backend = "future"` they go to the workers of the current [future::plan()], which
#' may be other R processes, other machines or the jobs of a scheduler such as Slurm. The result is
#' identical to that of a local run with the same seed. On one machine the default backend is
#' faster, because it copies no data.
#'
#' Every worker needs Java and the same version of pelate. It uses at most `threads` threads, and no
#' more than [future::availableCores()] gives it; under `multisession` and `cluster` plans that is
#' one, so name a machine once for each core. `multicore` plans are refused, because Java does not
#' survive a fork.
#'
#' If a worker is lost, the run stops with an error of class `pelate_error_worker`. A study keeps
#' what was finished in its `checkpoint` file, which only the calling process reads and writes.
#' After an interrupt the workers finish the pieces that they have begun.
#'
#' @name pelate-future
#' @examplesIf requireNamespace("future", quietly = TRUE)
#' # For two machines: future::plan("cluster", workers = rep(c("host1", "host2"), each = 8))
#' previous <- future::plan("sequential")
#' d <- pel_data(200, seed = 1)
#' fit <- pelate(y ~ x3, treat ~ x3, d, inference = "bootstrap", seed = 1, backend = "future")
#' confint(fit)
#' future::plan(previous)
NULL

# The `replicates.*` of a whole bootstrap request.
future_replicates <- function(request, progress) {
  workers <- count_workers()
  # Each piece carries the data and refits the whole sample, so there are only a few for each
  # worker.
  parts <- split_evenly(seq_len(request[["B"]]), 4L * workers)
  ranges <- lapply(parts, function(numbers) list(from = min(numbers), to = max(numbers)))
  replies <- vector("list", length(ranges))
  receive <- function(i, reply) replies[[i]] <<- reply
  spread("replicates", request, ranges, workers, progress, receive)
  keys <- grep("^replicates\\.", names(replies[[1L]]), value = TRUE)
  lapply(stats::setNames(nm = keys), function(key) unlist(lapply(replies, `[[`, key)))
}

# The reply to a `study` request. Workers compute chunks, which are gathered in a checkpoint and
# summed up here.
future_study <- function(request, progress) {
  workers <- count_workers()
  advice <- " What was finished is in the checkpoint, so the same call will go on from there."
  if (is.null(request[["checkpoint"]])) {
    request$checkpoint <- tempfile("pelate-study-", fileext = ".json")
    on.exit(unlink(request$checkpoint))
    advice <- " With `checkpoint`, a study keeps what was finished."
  }
  pending <- engine_call("study_pending", request)
  request$arm_shares <- pending$arm_shares
  parts <- split_evenly(pending[["chunks"]], max(100L, 4L * workers))
  pieces <- lapply(parts, function(chunks) list(chunks = chunks))
  record <- function(i, reply) {
    engine_call("study_record", c(request, pieces[[i]], reply["tallies"]))
  }
  for_workers <- request[names(request) != "checkpoint"]
  spread("study_chunks", for_workers, pieces, workers, progress, record, advice)
  engine_call("study", request)
}

# Schedulers report an unlimited number of workers.
count_workers <- function(most = 100L) {
  need_package("future", "backend = \"future\"")
  if (inherits(future::plan(), "multicore")) refuse_fork()
  min(future::nbrOfWorkers(), most)
}

split_evenly <- function(items, parts) {
  unname(split(items, ceiling(seq_along(items) * as.double(parts) / length(items))))
}

# Runs `operation` on c(request, piece) for each piece, and calls receive(i, reply) as the replies
# arrive. After a failure nothing new starts, but running pieces are still received: their work is
# kept and their workers are freed.
spread <- function(operation, request, pieces, workers, progress, receive, advice = "") {
  # future's default cap on exports guards against accidents; these data are sent on purpose.
  previous <- options(future.globals.maxSize = getOption("future.globals.maxSize", Inf))
  bar <- progress_bar(if (progress) 1 else Inf)
  on.exit({
    options(previous)
    bar$clear()
  })
  waiting <- seq_along(pieces)
  running <- list()
  failures <- list()
  while (length(waiting) + length(running) > 0L) {
    if (length(waiting) > 0L && length(running) < workers) {
      launched <- launch_piece(waiting[1L], operation, c(request, pieces[[waiting[1L]]]))
      running <- c(running, list(launched))
      waiting <- waiting[-1L]
    } else {
      Sys.sleep(0.01)
    }
    outcomes <- lapply(running, piece_outcome)
    ended <- !vapply(outcomes, is.null, NA)
    failed <- vapply(outcomes, inherits, NA, "error")
    for (i in which(ended & !failed)) receive(running[[i]]$index, outcomes[[i]])
    failures <- c(failures, outcomes[failed])
    if (any(failed)) waiting <- integer()
    running <- running[!ended]
    bar$draw(1 - (length(waiting) + length(running)) / length(pieces))
  }
  if (length(failures)) refuse_worker(failures[[1L]], advice)
}

launch_piece <- function(index, operation, request) {
  task <- list(operation = operation, request = request, version = getNamespaceVersion("pelate"))
  future <- tryCatch(
    future::future(
      worker_expression, substitute = FALSE, globals = list(pelate_task = task), label = "pelate"
    ),
    error = identity
  )
  list(index = index, future = future)
}

worker_expression <- quote({
  if (!identical(getNamespaceVersion("pelate"), pelate_task$version)) {
    stop(
      "it has pelate ", getNamespaceVersion("pelate"), ", not ", pelate_task$version, call. = FALSE
    )
  }
  asNamespace("pelate")$work_on_piece(pelate_task$operation, pelate_task$request)
})

work_on_piece <- function(operation, request) {
  request$threads <- as.integer(min(request[["threads"]], future::availableCores()))
  engine_call(operation, request)
}

# NULL while the piece runs; then its reply, or the error that ended it.
piece_outcome <- function(piece) {
  if (inherits(piece$future, "error")) return(piece$future)
  tryCatch(if (future::resolved(piece$future)) future::value(piece$future), error = identity)
}

refuse_worker <- function(error, advice) {
  if (inherits(error, "pelate_error")) stop(error)
  pel_abort(
    "worker", "A worker of the future plan died or could not run pelate. Check that each has ",
    "Java, enough memory and this version of pelate; then run future::plan(\"sequential\"), set ",
    "your plan again and repeat the call.", advice,
    "\nThe cause: ", conditionMessage(error)
  )
}
