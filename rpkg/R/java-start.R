# Starts Java. rJava is not loaded until it is needed, so that a missing Java can be explained, and
# so that options(java.parameters) can still be set.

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

# Java takes the encoding of file names from the locale as it starts. In C it can open no path with an
# accent, and it falls back to C if any of the locale variables names a locale that is not installed.
with_installed_locale <- function(start) {
  if (.Platform$OS.type == "unix") {
    before <- Sys.getenv("LC_ALL", NA)
    own <- Sys.getlocale("LC_CTYPE")
    Sys.setenv(LC_ALL = if (own %in% c("C", "POSIX")) "C.UTF-8" else own)
    on.exit(if (is.na(before)) Sys.unsetenv("LC_ALL") else Sys.setenv(LC_ALL = before))
  }
  start
}

# A Java that another package started in the C locale gets a copy of the jar under a plain name.
visible_jar <- function(jar) {
  if (all(charToRaw(jar) < 128)) return(jar)
  visible <- function(path) rJava::.jcall(rJava::.jnew("java/io/File", path), "Z", "exists")
  if (visible(jar)) return(jar)
  copy <- tempfile(fileext = ".jar")
  if (!file.copy(jar, copy) || !visible(copy)) {
    fail("Java cannot open ", jar, ", whose path is not plain ASCII. Start R in a UTF-8 locale.", kind = "java")
  }
  copy
}

start_java <- function() {
  unavailable <- function(problem) {
    fail("Java could not be started: ", conditionMessage(problem), "\n", java_advice(), kind = "java")
  }
  chosen <- chosen_parameters()
  tryCatch(loadNamespace("rJava"), error = unavailable)
  java$rjava_default <- as.character(if (is.null(chosen)) getOption("java.parameters") else java$rjava_default)
  jar <- system.file("java", "ctwedge-r.jar", package = "ctwedge", mustWork = TRUE)
  if (isTRUE(get0(".jniInitialized", asNamespace("rJava")))) {
    # Another package started Java, perhaps before a fork.
    forked <- isNamespaceLoaded("parallel") && .Platform$OS.type == "unix" &&
      utils::getFromNamespace("isChild", "parallel")()
    if (forked) fail_forked()
  } else {
    check_parameters(chosen)
    # Java loads classes from the boot path fastest, and the jar holds none but our own names.
    boot <- if (all(charToRaw(jar) < 128) && !grepl(.Platform$path.sep, jar, fixed = TRUE)) jar
    parameters <- c(java_parameters(chosen, java$rjava_default), sprintf("-Xbootclasspath/a:%s", boot))
    tryCatch(with_installed_locale(rJava::.jinit(parameters = parameters)), error = unavailable)
  }
  property <- function(name) rJava::.jcall("java/lang/System", "S", "getProperty", name)
  java$version <- property("java.version")
  check_java_version(java$version, property("java.home"))
  if (is_checking()) rJava::.jcall("java/lang/System", "S", "setProperty", "ctwedge.cores", "2")
  rJava::.jaddClassPath(visible_jar(jar))
  java$bridge <- rJava::.jnew("org/ctwedge/r/Bridge")
  java$pid <- Sys.getpid()
}
