# The one way to Java: a request crosses as one serialised list, and its answer as another.

java <- new.env(parent = emptyenv())

bridge <- function() {
  if (is.null(java$bridge)) start_java()
  if (java$pid != Sys.getpid()) fail_forked()
  java$bridge
}

fail_memory <- function() {
  fail(
    "Java ran out of memory at its limit of ", round(rJava::.jcall(java$bridge, "D", "megabytes")),
    " MB. Restart R, and set options(java.parameters = \"-Xmx4g\") before anything uses Java.",
    kind = "memory"
  )
}

# Some failures strike in rJava, before our own Java code can answer.
explain_rjava <- function(problem) {
  text <- paste(conditionMessage(problem), collapse = " ")
  if (grepl("OutOfMemory|newByteArray|Unable to create", text)) {
    rJava::.jcheck(silent = TRUE)
    fail_memory()
  }
  if (grepl("StackOverflow|toString\\(\\) failed", text)) {
    fail(
      "R's calls are nested too deeply for the Java that another package started. Restart R, and ",
      "set options(java.parameters = \"-Xss8m\") before anything uses Java.",
      kind = "java"
    )
  }
}

# Waits in short spells, between which R shows progress and notices Ctrl-C.
run_job <- function(bridge, bytes, progress) {
  answer <- raw()
  on.exit(if (length(answer) == 0) rJava::.jcall(bridge, "V", "stop"))
  answer <- rJava::.jcall(bridge, "[B", "start", bytes)
  if (length(answer) == 0 && is.null(progress)) {
    bar <- console_bar()
    on.exit(bar$close(), add = TRUE)
    progress <- bar$report
  }
  while (length(answer) == 0) {
    share <- rJava::.jcall(bridge, "D", "progress")
    progress(share)
    signalCondition(structure(list(share = share), class = c("ctwedge_progress", "condition")))
    Sys.sleep(0)
    answer <- rJava::.jcall(bridge, "[B", "await")
  }
  answer
}

# Serialising copies a vector several times, so long ones are handed over as they are.
pack <- function(bridge, request) {
  held <- 0L
  hold <- function(x) {
    if (length(x) < 500 || !is.null(attributes(x))) return(x)
    rJava::.jcall(bridge, "V", "hold", held, x)
    held <<- held + 1L
    raw()
  }
  serialize(rapply(request, hold, c("numeric", "integer"), how = "replace"), NULL, xdr = FALSE, version = 2L)
}

# Sends one request, and returns its answer as plain R data. `slow` makes it interruptible.
ask_java <- function(op, request, slow = TRUE, progress = NULL) {
  bridge <- bridge()
  request$op <- op
  answer <- unserialize(withCallingHandlers(error = explain_rjava, {
    bytes <- pack(bridge, request)
    if (slow) run_job(bridge, bytes, progress) else rJava::.jcall(bridge, "[B", "call", bytes)
  }))
  if (identical(answer$failure, "memory")) fail_memory()
  if (!is.null(answer$failure)) fail(answer$message, kind = answer$failure)
  tell(answer$notes)
  answer
}
