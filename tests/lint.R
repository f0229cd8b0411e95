# Lints all the R code, and checks that the help pages are those that roxygen2 would write.

library(ctwedge)
library(shiny)
library(testthat)

# lintr sees one file at a time, so it is shown what the app's and the tests' other files define.
for (file in list.files("rpkg/inst/app/R", full.names = TRUE)) source(file)
source("bench/timing.R")

files <- system2("git", c("ls-files -co --exclude-standard", shQuote(c("*.R", "*.Rmd"))), stdout = TRUE)
of_laws <- startsWith(files, "tests/laws/")
lints <- unlist(lapply(files[!of_laws], lintr::lint), recursive = FALSE)
# The laws come last, since they reuse some of the app's names.
for (file in setdiff(files[of_laws], "tests/laws/run.R")) source(file)
lints <- c(lints, unlist(lapply(files[of_laws], lintr::lint), recursive = FALSE))
for (one in lints) print(one)

copy <- file.path(tempfile(), "rpkg")
dir.create(copy, recursive = TRUE)
invisible(file.copy(file.path("rpkg", c("DESCRIPTION", "R")), copy, recursive = TRUE))
invisible(capture.output(suppressMessages(roxygen2::roxygenise(copy, load_code = "source"))))
pages <- function(folder) {
  tools::md5sum(c(file.path(folder, "NAMESPACE"), dir(file.path(folder, "man"), full.names = TRUE)))
}
stale <- !identical(unname(pages(copy)), unname(pages("rpkg")))
if (stale) message("The help is stale. Run roxygen2::roxygenise(\"rpkg\", load_code = \"source\").")

cat(length(files), "R files,", length(lints), "lints\n")
quit(status = as.integer(stale || length(lints) > 0))
