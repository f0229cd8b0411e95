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

# The user's own options for Java. rJava sets the same option to its default as it loads.
chosen_parameters <- function() {
  chosen <- getOption("java.parameters")
  if (!identical(chosen, java$rjava_default)) chosen
}

megabytes <- function(option) {
  unit <- match(tolower(substring(option, nchar(option))), c("k", "m", "g", "t"), nomatch = 0)
  as.double(gsub("[^0-9]", "", option)) * 1024^(unit - 2)
}

# The program of the Java that R itself loads, or NA. Another on the PATH may be of another version.
java_program <- function() {
  folders <- strsplit(Sys.getenv("LD_LIBRARY_PATH"), ":", fixed = TRUE)[[1]]
  homes <- c(dirname(dirname(folders[file.exists(file.path(folders, "libjvm.so"))])), Sys.getenv("JAVA_HOME"))
  programs <- file.path(homes[nzchar(homes)], "bin", if (.Platform$OS.type == "windows") "java.exe" else "java")
  programs[file.exists(programs)][1]
}

# A Java that rejects its options hangs R or takes it down, so they are tried in another process first.
check_parameters <- function(chosen) {
  refuse <- function(...) {
    fail(
      "Java cannot start with options(java.parameters = ", deparse1(chosen), "). ", ...,
      " Give one option a string, as in c(\"-Xmx4g\", \"-Xss8m\").",
      kind = "java"
    )
  }
  if (!is.character(chosen) || anyNA(chosen)) refuse("They must be text.")
  sizes <- grep("^\\s*-*X(mx|ms|mn|ss)", chosen, ignore.case = TRUE, value = TRUE)
  wrong <- grep("^-X(mx|ms|mn|ss)[0-9]+[kKmMgGtT]?$", sizes, invert = TRUE, value = TRUE)
  if (length(wrong) > 0) refuse("'", wrong[1], "' is not an option followed by a whole number and k, m or g.")
  heap <- grep("^-Xmx", sizes, value = TRUE)
  if (any(megabytes(heap) < 8)) refuse("The heap is too small; a size needs its unit.")
  tried <- grep("^-X(mx|ms|mn|ss|X:)", chosen, value = TRUE)
  ordinary <- identical(tried, heap) && all(megabytes(heap) <= 65536)
  if (!ordinary && !is.na(program <- java_program())) {
    # rJava too passes over options that Java does not know.
    said <- suppressWarnings(system2(
      program, shQuote(c("-XX:+IgnoreUnrecognizedVMOptions", tried, "-version")),
      stdout = TRUE, stderr = TRUE, timeout = 30
    ))
    if (identical(attr(said, "status"), 1L)) refuse("It says: ", sub("[.]?$", ".", paste(said, collapse = " ")))
  }
}

# CRAN allows two cores while it checks a package.
is_checking <- function() {
  !tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_")) %in% c("", "false") || nzchar(Sys.getenv("_R_CHECK_PACKAGE_NAME_"))
}

java_parameters <- function(chosen, rjava_default) {
  if (is.null(chosen)) {
    heap <- startsWith(as.character(rjava_default), "-Xmx")
    chosen <- c(rjava_default[!heap], sprintf("-Xmx%.0fm", max(1024, megabytes(rjava_default[heap]))))
  }
  c(
    if (is_checking()) "-XX:ActiveProcessorCount=2",
    chosen,
    # Java takes R's thread to have overflowed beyond -Xss, which rJava sets to 2 MB. Shiny and knitr
    # call from deeper than that, and R itself allows 8 MB.
    if (!any(startsWith(chosen, "-Xss"))) "-Xss8m"
  )
}

# Java takes the encoding of file names from the locale as it starts. In C it can open no path with an accent.
with_utf8_names <- function(start) {
  if (.Platform$OS.type == "unix" && Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")) {
    before <- Sys.getenv("LC_ALL", NA)
    Sys.setenv(LC_ALL = "C.UTF-8")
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
  unset <- is.null(getOption("java.parameters"))
  tryCatch(loadNamespace("rJava"), error = unavailable)
  if (unset) java$rjava_default <- getOption("java.parameters")
  jar <- system.file("java", "ctwedge-r.jar", package = "ctwedge", mustWork = TRUE)
  if (isTRUE(get0(".jniInitialized", asNamespace("rJava")))) {
    # Another package started Java, perhaps before a fork.
    forked <- isNamespaceLoaded("parallel") && .Platform$OS.type == "unix" &&
      utils::getFromNamespace("isChild", "parallel")()
    if (forked) fail_forked()
  } else {
    chosen <- chosen_parameters()
    if (!is.null(chosen)) check_parameters(chosen)
    # Java loads classes from the boot path fastest, and the jar holds none but our own names.
    boot <- if (all(charToRaw(jar) < 128) && !grepl(.Platform$path.sep, jar, fixed = TRUE)) jar
    parameters <- c(java_parameters(chosen, java$rjava_default), sprintf("-Xbootclasspath/a:%s", boot))
    tryCatch(with_utf8_names(rJava::.jinit(parameters = parameters)), error = unavailable)
  }
  property <- function(name) rJava::.jcall("java/lang/System", "S", "getProperty", name)
  java$version <- property("java.version")
  check_java_version(java$version, property("java.home"))
  if (is_checking()) rJava::.jcall("java/lang/System", "S", "setProperty", "ctwedge.cores", "2")
  rJava::.jaddClassPath(visible_jar(jar))
  java$bridge <- rJava::.jnew("org/ctwedge/r/Bridge")
  java$pid <- Sys.getpid()
}
