# The only file that talks to Java. rJava is not loaded until it is needed, so that a missing
# Java can be explained, and so that options(java.parameters) can still be set.

java <- new.env(parent = emptyenv())

java_major <- function(version) {
  as.integer(sub("^(1\\.)?([0-9]+).*$", "\\2", version))
}

check_java_version <- function(version, home) {
  if (!isTRUE(suppressWarnings(java_major(version)) >= 17)) {
    fail(
      "ctwedge needs Java 17 or later, and R found Java ", version, " in ", home, ". ",
      java_advice(),
      kind = "java"
    )
  }
}

java_advice <- function() {
  paste(
    "Install a JDK of version 17 or later and point JAVA_HOME at it. On Linux or macOS, then run",
    "`R CMD javareconf`. Then restart R."
  )
}

fail_forked <- function() {
  fail(
    "Java cannot be used in a forked process, as made by mclapply() or plan(\"multicore\"). ",
    "Use future::plan(\"multisession\") or parallel::makeCluster(), or the `threads` argument.",
    kind = "java"
  )
}

start_java <- function() {
  unavailable <- function(problem) {
    fail("Java could not be started: ", conditionMessage(problem), "\n", java_advice(), kind = "java")
  }
  tryCatch(loadNamespace("rJava"), error = unavailable)
  # Another package may have started Java before the fork.
  forked <- isNamespaceLoaded("parallel") && .Platform$OS.type == "unix" &&
    utils::getFromNamespace("isChild", "parallel")()
  if (forked && isTRUE(get0(".jniInitialized", asNamespace("rJava")))) fail_forked()
  # Java takes R's thread to have overflowed beyond -Xss, which rJava sets to 2 MB. Shiny and knitr
  # call from deeper than that, and R itself allows 8 MB.
  parameters <- getOption("java.parameters", "-Xmx512m")
  if (!any(startsWith(parameters, "-Xss"))) parameters <- c(parameters, "-Xss8m")
  tryCatch(rJava::.jinit(parameters = parameters), error = unavailable)
  property <- function(name) rJava::.jcall("java/lang/System", "S", "getProperty", name)
  java$version <- property("java.version")
  check_java_version(java$version, property("java.home"))
  rJava::.jaddClassPath(system.file("java", "ctwedge-r.jar", package = "ctwedge", mustWork = TRUE))
  java$bridge <- rJava::.jnew("org/ctwedge/r/Bridge")
  java$pid <- Sys.getpid()
}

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

# Waits in short spells, between which R notices Ctrl-C.
run_job <- function(bridge, bytes, progress) {
  rJava::.jcall(bridge, "V", "start", bytes)
  on.exit(rJava::.jcall(bridge, "[B", "finish"))
  bar <- NULL
  on.exit(if (!is.null(bar)) bar$close(), add = TRUE)
  while ((share <- rJava::.jcall(bridge, "D", "await", 100L)) >= 0) {
    if (is.null(progress)) progress <- (bar <- console_bar())$report
    progress(share)
    signalCondition(structure(list(share = share), class = c("ctwedge_progress", "condition")))
    Sys.sleep(0)
  }
  on.exit(if (!is.null(bar)) bar$close())
  rJava::.jcall(bridge, "[B", "finish")
}

# Sends one request, and returns its answer as plain R data. `slow` makes it interruptible.
ask_java <- function(op, request, slow = TRUE, progress = NULL) {
  bridge <- bridge()
  request$op <- op
  bytes <- serialize(request, NULL, xdr = FALSE, version = 2L)
  answer <- unserialize(withCallingHandlers(
    if (slow) run_job(bridge, bytes, progress) else rJava::.jcall(bridge, "[B", "call", bytes),
    error = explain_rjava
  ))
  if (identical(answer$failure, "memory")) fail_memory()
  if (!is.null(answer$failure)) fail(answer$message, kind = answer$failure)
  tell(answer$notes)
  answer
}
