# Sends ranges of a study's replicates to the workers of a future plan.

has_workers <- function() {
  if (!isNamespaceLoaded("future")) return(FALSE)
  if (inherits(future::plan(), "multicore")) fail_forked()
  !inherits(future::plan(), "sequential")
}

run_range <- function(definition, range, threads, parameters = NULL) {
  if (!is.null(parameters)) {
    before <- options(java.parameters = parameters)
    on.exit(options(before))
  }
  if (is.null(threads)) threads <- unname(future::availableCores())
  ask_java("study.part", list(definition = definition, first = range[1], last = range[2], threads = threads))$part
}

cut_ranges <- function(first, last, chunks) {
  size <- ceiling(sum(last - first + 1) / chunks)
  pieces <- Map(function(from, to) {
    lapply(seq(from, to, by = size), function(start) c(start, min(to, start + size - 1)))
  }, first, last)
  unlist(pieces, recursive = FALSE)
}

send_range <- function(definition, range, threads) {
  arguments <- list(definition, range, threads, chosen_parameters())
  job <- call("do.call", quote(utils::getFromNamespace("run_range", "ctwedge")), arguments)
  # The work uses no random numbers of R's, so future need neither seed nor watch them.
  future::future(job, substitute = FALSE, globals = FALSE, seed = NULL)
}

# Progress is known, and saved, only when a range comes back.
longest_range <- 10000

# A lost range is left missing, and the caller's last step runs whatever is missing.
run_on_workers <- function(run, threads, chunks, report) {
  workers <- min(future::nbrOfWorkers(), 100)
  if (is.null(chunks)) chunks <- max(4 * workers, sum(run$last - run$first + 1) / longest_range)
  if (chunks < 1) fail("`chunks` is ", chunks, ". Give a number from 1.")
  waiting <- cut_ranges(run$first, run$last, chunks)
  total <- length(waiting)
  lost <- function(problem) structure(conditionMessage(problem), class = "lost")
  active <- list()
  done <- 0
  losses <- character()
  while (length(waiting) + length(active) > 0) {
    if (length(waiting) > 0 && length(active) < workers - length(losses)) {
      job <- tryCatch(send_range(run$definition, waiting[[1]], threads), FutureError = lost)
      active <- c(active, list(list(range = waiting[[1]], job = job)))
      waiting <- waiting[-1]
      next
    }
    if (length(active) == 0) break
    ready <- Position(function(one) is_over(one$job), active, nomatch = 0)
    if (ready == 0) {
      Sys.sleep(0.05)
      next
    }
    one <- active[[ready]]
    active <- active[-ready]
    part <- if (inherits(one$job, "lost")) one$job else tryCatch(future::value(one$job), FutureError = lost)
    if (inherits(part, "lost")) {
      losses <- c(losses, part)
      waiting <- c(waiting, list(one$range))
    } else {
      ask_java("study.accept", list(run = run$run, part = part))
      done <- done + 1
      report(done / total)
    }
  }
  if (length(losses) > 0) {
    tell(note(
      "worker_lost", "planning", warning = TRUE,
      "A worker was lost, and its replicates are run again", if (done < total) " in this session",
      "; the results are the same. The cause: ", losses[1]
    ))
  }
}

is_over <- function(job) {
  inherits(job, "lost") || tryCatch(future::resolved(job), FutureError = function(problem) TRUE)
}
