# R CMD check --as-cran on a tarball, less the checks that need a network or LaTeX.
#   full: with the suggested packages. Building the tarball has just run the vignettes with them.
#   bare: examples, tests and vignettes without them, as CRAN tries. The code's analysis is not repeated.

tarball <- commandArgs(TRUE)[1]
kind <- match.arg(commandArgs(TRUE)[2], c("full", "bare"))
stopifnot(file.size(tarball) < 10e6)
contents <- untar(tarball, list = TRUE)
stopifnot(
  "ctwedge/inst/java/ctwedge-r.jar" %in% contents,
  # R would need a shell to run these.
  !any(startsWith(contents, "ctwedge/configure")),
  sum(grepl("inst/doc/.*html$", contents)) == length(dir("vignettes", "Rmd$"))
)

# Debian lacks some suggested packages. The stage `current` tests with them.
Sys.setenv(
  "_R_CHECK_CRAN_INCOMING_REMOTE_" = "false", "_R_CHECK_SYSTEM_CLOCK_" = "false", "_R_CHECK_FORCE_SUGGESTS_" = "false"
)
offline <- tempfile()
repository <- file.path(offline, "src", "contrib")
dir.create(repository, recursive = TRUE)
invisible(file.create(file.path(repository, "PACKAGES")))
dir.create(file.path(offline, "web", "packages"), recursive = TRUE)
saveRDS(data.frame(Package = character(), Maintainer = character()), file.path(offline, "web/packages/packages.rds"))
profile <- file.path(offline, "profile")
writeLines(deparse(call("options", repos = c(CRAN = paste0("file://", offline)))), profile)
Sys.setenv(R_PROFILE_USER = profile)

flags <- "--no-vignettes --no-build-vignettes"
if (kind == "bare") {
  # CRAN too leaves in what runs the tests and vignettes. Only a library of its own truly hides the rest.
  installed <- installed.packages()
  installed <- installed[!duplicated(rownames(installed)), ]
  needed <- c("testthat", "knitr", "rmarkdown", tools::package_dependencies("ctwedge", installed)[[1]])
  needed <- unique(c(needed, unlist(tools::package_dependencies(needed, installed, recursive = TRUE))))
  needed <- needed[installed[needed, "LibPath"] != .Library]
  bare <- file.path(offline, "library")
  dir.create(bare)
  stopifnot(file.symlink(file.path(installed[needed, "LibPath"], needed), bare))
  Sys.setenv(
    R_LIBS = bare, R_LIBS_USER = bare, R_LIBS_SITE = bare, R_ENVIRON = file.path(repository, "PACKAGES"),
    "_R_CHECK_USE_CODETOOLS_" = "false"
  )
  stopifnot(system2("Rscript", c("-e", shQuote("q(status = nzchar(system.file(package = 'lme4')))"))) == 0)
  flags <- "--no-codoc"
}

output <- paste0("build", if (kind == "bare") "/bare")
dir.create(output, showWarnings = FALSE)
status <- system2("R", c("CMD check --as-cran --no-manual", flags, "-o", output, shQuote(tarball)), stdout = FALSE)
results <- file.path(output, "ctwedge.Rcheck")
log <- readLines(file.path(results, "00check.log"))
writeLines(grep("\\.\\.\\.( \\[.*\\])? OK$", log, value = TRUE, invert = TRUE))
for (file in Sys.glob(file.path(results, "tests/testthat.Rout*"))) {
  writeLines(if (endsWith(file, "fail")) readLines(file) else grep("^\\[ FAIL", readLines(file), value = TRUE)[1])
}

# A new package always gets a note on submission, a machine one on the suggested packages that it lacks,
# and a busy one on the time that examples take.
expected <- c("CRAN incoming", "checking examples", "package dependencies", if (kind == "bare") "Rd cross-ref")
notes <- grep("^\\* checking.*NOTE$", log, value = TRUE)
notes <- grep(paste(expected, collapse = "|"), notes, value = TRUE, invert = TRUE)
quit(status = as.integer(status != 0 || length(notes) > 0 || any(grepl("^Status:.*(WARNING|ERROR)", log))))
