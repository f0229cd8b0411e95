# R CMD check --as-cran on a tarball, which runs its examples, tests and vignettes. Only the checks
# that need a network or LaTeX are left out.

tarball <- commandArgs(TRUE)
stopifnot(file.size(tarball) < 10e6)
contents <- untar(tarball, list = TRUE)
stopifnot("ctwedge/inst/java/ctwedge-r.jar" %in% contents, sum(grepl("inst/doc/.*html$", contents)) == 4)

Sys.setenv("_R_CHECK_CRAN_INCOMING_REMOTE_" = "false", "_R_CHECK_SYSTEM_CLOCK_" = "false")
offline <- tempfile()
repository <- file.path(offline, "src", "contrib")
dir.create(repository, recursive = TRUE)
invisible(file.create(file.path(repository, "PACKAGES")))
profile <- file.path(offline, "profile")
writeLines(deparse(call("options", repos = c(CRAN = paste0("file://", offline)))), profile)
Sys.setenv(R_PROFILE_USER = profile)

status <- system2("R", c("CMD check --as-cran --no-manual --output=build", shQuote(tarball)), stdout = FALSE)
log <- readLines("build/ctwedge.Rcheck/00check.log")
writeLines(grep("\\.\\.\\.( \\[.*\\])? OK$", log, value = TRUE, invert = TRUE))
writeLines(grep("^\\[ FAIL", readLines(Sys.glob("build/ctwedge.Rcheck/tests/testthat.Rout*")), value = TRUE))
quit(status = as.integer(status != 0 || any(grepl("^Status:.*(WARNING|ERROR)", log))))
