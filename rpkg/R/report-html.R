# The report as one web page with everything embedded. htmltools escapes all text that is put in a tag.

write_html <- function(report, file) {
  tags <- htmltools::tags
  opens <- vapply(report$blocks, function(block) block$kind == "heading" && block$depth == 1, TRUE)
  parts <- unname(split(lapply(report$blocks, html_block), cumsum(opens)))
  sections <- Map(
    function(part, first) if (first) part else tags$section(part), parts, !opens[1] & seq_along(parts) == 1
  )
  # A browser prints what has a fixed place on every page.
  mark <- if (!is.null(report$mark)) list(
    tags$div(class = "watermark", "REHEARSAL"), tags$p(class = "warning", report$mark)
  )
  page <- c(
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
    as.character(tags$title(report$title)),
    "<style>", readLines(system.file("report.css", package = "ctwedge")), "</style>\n</head>",
    as.character(tags$body(mark, tags$h1(report$title), sections)), "</html>"
  )
  writeLines(enc2utf8(page), file, useBytes = TRUE)
}

html_block <- function(block) {
  tags <- htmltools::tags
  caption <- function() list(tags$strong(block$label), block$text)
  switch(block$kind,
    heading = tags[[paste0("h", block$depth + 1)]](block$text),
    text = tags$p(class = block$style, block$text),
    table = tags$div(
      class = if (nrow(block$table) <= 25) "short", tags$p(class = "caption", caption()),
      htmltools::as.tags(block$table)
    ),
    figure = tags$figure(htmltools::HTML(html_image(block)), tags$figcaption(caption()))
  )
}

# Written by hand because the picture's data need no escaping, which would take longer than drawing it.
html_image <- function(block) {
  mime <- if (extension_of(block$file) == "svg") "image/svg+xml" else "image/png"
  alt <- htmltools::htmlEscape(block$text, attribute = TRUE)
  paste0("<img src=\"", base64enc::dataURI(file = block$file, mime = mime), "\" alt=\"", alt, "\">")
}
