# Builds the site with pkgdown, and checks its links. bin/build-site runs this from the project's folder.

site <- file.path(getwd(), "build/site")
package <- file.path(tempfile(), "ctwedge")
dir.create(file.path(package, "inst"), recursive = TRUE)
invisible(c(
  file.copy(c(file.path("rpkg", c("DESCRIPTION", "NAMESPACE", "LICENSE", "man", "R")), "vignettes"), package,
    recursive = TRUE
  ),
  file.copy("rpkg/inst/CITATION", file.path(package, "inst"))
))

# pkgdown makes a page of each Markdown file beside DESCRIPTION, so links between folders are flattened.
pages <- c(Sys.glob("docs/*.md"), "README.md", "NEWS.md", "data/README.md")
for (page in pages) {
  text <- readLines(page, encoding = "UTF-8")
  text <- gsub("\\]\\((\\.\\./)?data/README\\.md", "](example-data.md", text)
  text <- gsub("\\]\\((\\.\\./)?vignettes/([a-z-]+)\\.Rmd", "](articles/\\2.html", text)
  text <- gsub("\\]\\((\\.\\./)?NEWS\\.md", "](news/index.html", text)
  text <- gsub("](LICENSE)", "](LICENSE-text.html)", text, fixed = TRUE)
  text <- gsub("\\]\\((\\.\\./)?(docs|data)/", "](", text)
  text <- gsub("(\\]\\([a-z-]+)\\.md#", "\\1.html#", text)
  writeLines(text, file.path(package, if (page == "data/README.md") "example-data.md" else basename(page)))
}

# The menus are the README's tables of pages, one under each heading of the third level.
readme <- readLines(file.path(package, "README.md"), encoding = "UTF-8")
headings <- grep("^### ", readme)
menus <- Map(headings, c(headings[-1], length(readme)), f = function(first, last) {
  links <- regmatches(readme[first:last], regexec("^\\| \\[([^]]+)\\]\\(([^)]+)\\)", readme[first:last]))
  item <- function(link) list(text = link[2], href = sub("\\.md$", ".html", link[3]))
  list(text = sub("^### ", "", readme[first]), menu = lapply(links[lengths(links) > 0], item))
})
names(menus) <- paste0("menu", seq_along(menus))
settings <- list(
  url = "/", destination = site, template = list(bootstrap = 5),
  home = list(sidebar = list(structure = c("license", "citation"))),
  navbar = list(structure = list(left = c(names(menus), "reference", "news"), right = "search"), components = menus)
)
yaml::write_yaml(settings, file.path(package, "_pkgdown.yml"))

unlink(site, recursive = TRUE)
options(pkgdown.internet = FALSE)
pkgdown::build_site(package, new_process = FALSE, install = FALSE, preview = FALSE)
invisible(file.copy(c("docs/images", "data/example-study.json"), site, recursive = TRUE))

files <- list.files(site, "\\.html$", recursive = TRUE, full.names = TRUE)
documents <- stats::setNames(lapply(files, xml2::read_html), normalizePath(files))
values <- function(document, path) xml2::xml_text(xml2::xml_find_all(document, path))
dead <- unlist(lapply(setdiff(names(documents), file.path(site, "404.html")), function(file) {
  links <- grep("^([a-z]+:|/|#?$)", values(documents[[file]], "//a/@href | //img/@src"), value = TRUE, invert = TRUE)
  alive <- vapply(links, function(link) {
    parts <- strsplit(utils::URLdecode(link), "#", fixed = TRUE)[[1]]
    target <- if (nzchar(parts[1])) normalizePath(file.path(dirname(file), parts[1]), mustWork = FALSE) else file
    file.exists(target) && (length(parts) == 1 || parts[2] %in% values(documents[[target]], "//@id"))
  }, NA)
  sprintf("%s: %s", basename(file), unique(links[!alive]))
}))
if (length(dead) > 0) stop("These links are dead:\n", paste(dead, collapse = "\n"))
cat("The site is in build/site. Its search needs the folder served over HTTP, and scripts from the internet.\n")
