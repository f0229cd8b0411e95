# All sessions share one R process. So work that proves long starts again in a process of its own, where it
# holds up nobody and can be cancelled. A session has at most one job of each name.

# How many seconds a call may keep the shared process. Starting another takes about as long.
patience <- function() getOption("ctwedge.app_patience", 2)

can_detach <- function() requireNamespace("callr", quietly = TRUE)

session_jobs <- function() getDefaultReactiveDomain()$userData$jobs

# The button that cancels has an address of its own, since Shiny reads no input while it prepares a download.
jobs_server <- function(session) {
  jobs <- session$userData$jobs <- new.env()
  session$userData$cancel <- session$registerDataObj("cancel", NULL, function(data, request) {
    name <- c(parseQueryString(request$QUERY_STRING)$job, "")[1]
    if (name %in% names(jobs)) jobs[[name]]$cancel()
    httpResponse(200, "text/plain", "")
  })
  session$onSessionEnded(function() for (job in as.list(jobs)) job$stop())
}

forget_job <- function(name) {
  jobs <- session_jobs()
  if (is.null(jobs[[name]])) return(invisible())
  jobs[[name]]$stop()
  rm(list = name, envir = jobs)
}

# The result of run_call(). While that is on its way, whatever depends on it stays blank.
job_result <- function(name, label, call, objects) {
  jobs <- session_jobs()
  if (!identical(jobs[[name]]$work, list(call, objects))) {
    forget_job(name)
    result <- run_briefly(label, call, objects)
    if (!is.null(result)) return(result)
    result <- reactiveVal()
    start_job(name, label, call, objects, result)
    jobs[[name]]$result <- result
  }
  req(jobs[[name]]$result())
}

# Runs a call in this process, and gives NULL as soon as it is known to be long.
run_briefly <- function(label, call, objects) {
  started <- proc.time()[["elapsed"]]
  report <- function(share) {
    if (share > 0) setProgress(share, detail = paste0(round(100 * share), "%"))
    spent <- proc.time()[["elapsed"]] - started
    long <- spent > patience() || (spent > 1 && share > 0 && spent / share > 3 * patience())
    if (long && can_detach()) invokeRestart("give_up")
  }
  withProgress(withRestarts(run_call(call, objects, report), give_up = function() NULL), message = label, value = 0.05)
}

# A process with a folder of its own for temporary files, which it could not remove if it were killed.
start_process <- function(call, objects, folder) {
  work <- function(run, call, objects, memory, progress) {
    options(java.parameters = memory)
    library(ctwedge)
    run(call[[1]], objects, function(share) writeLines(sprintf("%.0f", 100 * share), progress))
  }
  run <- run_call
  environment(run) <- globalenv()
  callr::r_bg(
    work, list(run, list(call), objects, getOption("java.parameters"), file.path(folder, "progress")),
    stdout = NULL, stderr = NULL, env = c(callr::rcmd_safe_env(), TMPDIR = folder), supervise = TRUE
  )
}

# Calls `done` with the result, unless the job is stopped first.
start_job <- function(name, label, call, objects, done) {
  session <- getDefaultReactiveDomain()
  folder <- tempfile("job")
  dir.create(folder)
  process <- start_process(call, objects, folder)
  running <- TRUE
  show <- function(...) if (!session$isClosed()) session$sendCustomMessage("job", list(name = name, ...))
  end <- function(result = NULL) {
    if (!running) return(invisible())
    running <<- FALSE
    process$kill()
    unlink(folder, recursive = TRUE)
    if (!is.null(result)) done(result)
    show(ended = TRUE)
  }
  watch <- function() {
    if (!running) return(invisible())
    if (!process$is_alive()) {
      lost <- list(error = "The calculation stopped without a result. The computer may have run out of memory.")
      return(end(tryCatch(process$get_result(), error = function(problem) lost)))
    }
    progress <- file.path(folder, "progress")
    share <- if (file.exists(progress)) as.double(readLines(progress, warn = FALSE))
    show(label = label, percent = c(share, 0)[1], cancel = session$userData$cancel)
    later::later(watch, 0.25)
  }
  session$userData$jobs[[name]] <- list(
    work = list(call, objects), stop = end,
    cancel = function() end(list(error = paste0(label, " was cancelled."), cancelled = TRUE))
  )
  watch()
}

# Writes a file for a download by `call`, which follows the step `before`.
write_in_job <- function(label, before, call) {
  session <- getDefaultReactiveDomain()
  check <- function(result) {
    if (is.null(result$error)) return(invisible())
    if (!isTRUE(result$cancelled)) showNotification(result$error, type = "error", duration = NULL, session = session)
    stop(safeError(result$error))
  }
  if (!can_detach()) return(check(run_briefly(label, call, before$objects)))
  name <- basename(tempfile("download"))
  written <- promises::promise(function(resolve, reject) start_job(name, label, call, before$objects, resolve))
  promises::then(written, function(result) {
    rm(list = name, envir = session$userData$jobs)
    check(result)
  })
}
