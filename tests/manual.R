# Checks the manual's pages: no link is dead, every page is listed, and each abbreviation is explained.

pages <- c("README.md", "NEWS.md", "data/README.md", Sys.glob("docs/*.md"), Sys.glob("vignettes/*.Rmd"))
read <- function(page) paste(readLines(page, encoding = "UTF-8"), collapse = "\n")
found <- function(text, pattern) regmatches(text, gregexpr(pattern, text, perl = TRUE))[[1]]
prose <- function(page) gsub("(?s)```.*?```|`[^`]*`|\n    [^\n]*", "", read(page), perl = TRUE)

anchors <- function(page) {
  headings <- found(gsub("(?s)```.*?```", "", read(page), perl = TRUE), "(?m)^#+ \\K.*")
  gsub(" ", "-", gsub("[^\\p{L}\\p{N} _-]", "", tolower(headings), perl = TRUE))
}

dead_links <- function(page) {
  links <- grep("^[a-z]+:", found(prose(page), "\\]\\(\\K[^) ]+"), value = TRUE, invert = TRUE)
  alive <- vapply(strsplit(links, "#", fixed = TRUE), function(parts) {
    target <- if (nzchar(parts[1])) file.path(dirname(page), parts[1]) else page
    file.exists(target) && (length(parts) == 1 || parts[2] %in% anchors(target))
  }, NA)
  sprintf("%s: the link %s is dead", page, links[!alive])
}

glossary <- unlist(strsplit(found(read("docs/glossary.md"), "(?m)^\\| \\K[^|]+(?= \\|)"), ", "))
glossary <- grep("^[A-Z][A-Z0-9]+$", glossary, value = TRUE)

# An abbreviation is explained if it first stands in brackets after its words, or in a link to the glossary.
unexplained <- function(page) {
  text <- gsub("(?m)^#.*$", "", prose(page), perl = TRUE)
  explained <- vapply(glossary, function(short) {
    first <- regexpr(paste0("\\b", short, "\\b"), text, perl = TRUE)
    before <- substring(text, max(1, first - 1), first - 1)
    after <- substring(text, first + nchar(short), first + 200)
    first < 0 || (before == "(" && grepl("^[),]", after)) || grepl("^[^][]*\\]\\([^)]*glossary\\.", after)
  }, NA)
  sprintf("%s: spell out %s where it first occurs, or link it to the glossary", page, glossary[!explained])
}

unlisted <- Filter(function(page) !grepl(paste0("(", page, ")"), read("README.md"), fixed = TRUE), pages[-1])
faults <- c(
  unlist(lapply(pages, dead_links)), unlist(lapply(setdiff(pages, "docs/glossary.md"), unexplained)),
  sprintf("%s: the README does not link to it", unlisted)
)
writeLines(faults)
cat(length(pages), "pages,", length(faults), "faults\n")
quit(status = as.integer(length(faults) > 0))
