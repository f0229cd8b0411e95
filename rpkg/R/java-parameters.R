# The options that Java starts with: the user's, and ours where the user has made no choice.

# The user's own options. As rJava loads, it sets the same option to its default, perhaps before we can look.
chosen_parameters <- function() {
  chosen <- getOption("java.parameters")
  default <- if (is.null(java$rjava_default) && isNamespaceLoaded("rJava")) "-Xmx512m" else java$rjava_default
  if (!identical(chosen, default)) chosen
}

# Java itself reads these two variables, the first before the options that it is given and the second after.
java_variables <- function() {
  values <- Sys.getenv(c("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"))
  values[nzchar(trimws(values))]
}

variable_parameters <- function() {
  as.character(unlist(strsplit(trimws(gsub("[\"']", "", java_variables())), "\\s+")))
}

megabytes <- function(option) {
  unit <- match(tolower(substring(option, nchar(option))), c("k", "m", "g", "t"), nomatch = 0)
  as.double(gsub("[^0-9]", "", option)) * 1024^(unit - 2)
}

# CRAN allows two cores while it checks a package.
is_checking <- function() {
  !tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_")) %in% c("", "false") || nzchar(Sys.getenv("_R_CHECK_PACKAGE_NAME_"))
}

java_parameters <- function(chosen, rjava_default, inherited = variable_parameters()) {
  if (is.null(chosen)) {
    heap <- startsWith(as.character(rjava_default), "-Xmx")
    chosen <- c(rjava_default[!heap], default_heap(rjava_default[heap], inherited))
  }
  # Java takes R's thread to have overflowed beyond -Xss, which rJava sets to 2 MB. Shiny and knitr
  # call from deeper than that, and R itself allows 8 MB.
  stack <- utils::tail(c("-Xss8m", grep("^-Xss", inherited, value = TRUE)), 1)
  c(if (is_checking()) "-XX:ActiveProcessorCount=2", chosen, if (!any(startsWith(chosen, "-Xss"))) stack)
}

# At least 1 GB, and no less than the heap that Java is told to start with.
default_heap <- function(rjava_heap, inherited) {
  if (any(grepl("^-Xmx|^-XX:(MaxHeapSize|MaxRAM|Flags|VMOptionsFile)", inherited))) return(NULL)
  initial <- grep("^-(Xms|Xmn|XX:(Initial|Min|SoftMax)HeapSize=)[0-9]+[kKmMgGtT]?$", inherited, value = TRUE)
  sprintf("-Xmx%.0fm", ceiling(max(1024, megabytes(c(rjava_heap, initial)))))
}

# A Java that rejects its options hangs R or takes it down, so unusual ones are tried in another process first.
check_parameters <- function(chosen) {
  variables <- java_variables()
  refuse <- function(...) {
    sources <- c(
      if (!is.null(chosen)) paste0("options(java.parameters = ", deparse1(chosen), ")"),
      sprintf("the environment variable %s=%s", names(variables), variables)
    )
    fail(
      "Java cannot start with ", paste(sources, collapse = " and "), ". ", ..., " Correct that option or remove it.",
      if (!is.null(chosen)) " Give each option as a string of its own, as in c(\"-Xmx4g\", \"-Xss8m\").",
      kind = "java"
    )
  }
  if (!is.null(chosen) && (!is.character(chosen) || anyNA(chosen))) refuse("The options must be text.")
  given <- c(variable_parameters(), chosen)
  sizes <- grep("^\\s*-*X(mx|ms|mn|ss)", given, ignore.case = TRUE, value = TRUE)
  wrong <- grep("^-X(mx|ms|mn|ss)[0-9]+[kKmMgGtT]?$", sizes, invert = TRUE, value = TRUE)
  if (length(wrong) > 0) refuse("'", wrong[1], "' is not an option followed by a whole number and k, m or g.")
  heap <- grep("^-Xmx", sizes, value = TRUE)
  if (any(megabytes(heap) < 8)) refuse("The heap is too small; a size needs its unit.")
  if (all(given %in% heap | startsWith(given, "-D")) && all(megabytes(heap) <= 65536)) return(invisible())
  complaint <- java_complaint(java_parameters(chosen, java$rjava_default))
  if (!is.null(complaint)) refuse("It says: ", sub("[.]?$", ".", complaint))
}

# What Java says if it will not start with these options; otherwise NULL.
java_complaint <- function(parameters) {
  program <- java_program()
  if (is.na(program)) return(NULL)
  # An agent would run twice, and may wait for a debugger.
  parameters <- grep("^-(agent|javaagent|Xrun)|^$", parameters, invert = TRUE, value = TRUE)
  # From a file, the options reach the virtual machine as rJava's do, without the launcher's help.
  file <- tempfile()
  on.exit(unlink(file))
  writeLines(paste0("\"", gsub("\"", "\"'\"'\"", parameters, fixed = TRUE), "\""), file)
  # Only on Linux does rJava insist that Java knows every option.
  lenient <- if (Sys.info()[["sysname"]] != "Linux") "-XX:+IgnoreUnrecognizedVMOptions"
  said <- suppressWarnings(system2(
    program, shQuote(c(lenient, paste0("-XX:VMOptionsFile=", file), "-version")),
    stdout = TRUE, stderr = TRUE, timeout = 30
  ))
  if (identical(attr(said, "status"), 1L)) {
    paste(grep("^Picked up|^Error: (Could not create|A fatal)", said, invert = TRUE, value = TRUE), collapse = " ")
  }
}

# The program of the Java that R itself loads, or NA. Another on the PATH may be of another version.
java_program <- function() {
  folders <- strsplit(Sys.getenv("LD_LIBRARY_PATH"), ":", fixed = TRUE)[[1]]
  homes <- c(dirname(dirname(folders[file.exists(file.path(folders, "libjvm.so"))])), Sys.getenv("JAVA_HOME"))
  programs <- file.path(homes[nzchar(homes)], "bin", if (.Platform$OS.type == "windows") "java.exe" else "java")
  programs[file.exists(programs)][1]
}
