# The report's sections, tables and figures, and the files that they are also written to. htmltools
# escapes all text that is put in a tag.

# A report in the making: what it has numbered and said so far, and the folder for its files, if any.
new_report <- function(folder) list2env(list(folder = folder, Table = 0, Figure = 0, said = character()))

# Whatever a section's work says goes into the section, and so does the reason if it cannot be done.
report_part <- function(report, content) {
  heard <- list(text = character(), kind = character())
  keep <- function(condition) {
    heard$text <<- c(heard$text, trimws(conditionMessage(condition)))
    heard$kind <<- c(heard$kind, if (inherits(condition, "warning")) "warning" else "note")
    tryInvokeRestart("muffleMessage")
    tryInvokeRestart("muffleWarning")
  }
  unavailable <- function(problem) htmltools::tags$p(class = "note", paste("Not available.", conditionMessage(problem)))
  content <- withCallingHandlers(
    tryCatch(content, ctwedge_input_error = unavailable),
    message = keep, ctwedge_warning = keep
  )
  htmltools::tagList(content, report_notes(report, heard))
}

report_section <- function(report, title, ...) {
  parts <- lapply(seq_len(...length()), function(k) report_part(report, ...elt(k)))
  htmltools::tags$section(htmltools::tags$h2(title), parts)
}

# Each note is shown once, where it first arises.
report_notes <- function(report, notes) {
  fresh <- which(!duplicated(notes$text) & !notes$text %in% report$said & !explains_link(c(notes$text, character())))
  report$said <- c(report$said, notes$text[fresh])
  lapply(fresh, function(k) htmltools::tags$p(notes$text[k], class = notes$kind[k]))
}

# Numbers the next table or figure, and gives its caption and the stem of its files' paths.
next_item <- function(report, kind, name, caption) {
  number <- report[[kind]] <- report[[kind]] + 1
  list(
    caption = htmltools::tagList(htmltools::tags$strong(paste0(kind, " ", number, ".")), caption),
    stem = if (!is.null(report$folder)) file.path(report$folder, sprintf("%s-%02d-%s", tolower(kind), number, name))
  )
}

# The page shows `text`, and the file has `numbers` with all their digits.
report_table <- function(report, name, caption, text, numbers) {
  force(text)
  item <- next_item(report, "Table", name, caption)
  if (!is.null(item$stem)) write_csv(numbers, paste0(item$stem, ".csv"))
  htmltools::tagList(htmltools::tags$p(class = "caption", item$caption), html_table(text))
}

# The core's writer keeps text from running as a spreadsheet's formula.
write_csv <- function(table, file) {
  column <- function(x, name) as_column(if (is.numeric(x)) as.double(x) else as.character(x), name)
  columns <- unname(Map(column, as.list(table), names(table)))
  ask_java("export.csv", list(file = check_path(file), columns = columns), slow = FALSE)
}

wrap_caption <- function(plot, inches) {
  lines <- strsplit(c(plot$labels$caption, character()), "\n", fixed = TRUE)
  if (length(lines) > 0) plot$labels$caption <- paste(strwrap(lines[[1]], 14 * inches - 4), collapse = "\n")
  plot
}

# Cairo can draw any cluster's name, which the plain PDF device cannot. svglite keeps text as text.
vector_device <- function(format) {
  if (format == "svg" && requireNamespace("svglite", quietly = TRUE)) return(svglite::svglite)
  if (capabilities("cairo")) return(if (format == "svg") grDevices::svg else grDevices::cairo_pdf)
  if (format == "pdf") grDevices::pdf
}

# Draws a plot in each file, by its extension, and builds it only once.
draw_files <- function(plot, files, width, height) {
  built <- ggplot2::ggplot_build(wrap_caption(plot, width))
  earlier <- grDevices::dev.cur()
  draw <- function(file, table) {
    format <- tools::file_ext(file)
    # Devices read a file's name as a format for the page number.
    name <- gsub("%", "%%", file, fixed = TRUE)
    if (format == "png") {
      grDevices::png(name, width, height, units = "in", res = 300)
    } else {
      vector_device(format)(name, width = width, height = height)
    }
    on.exit({
      grDevices::dev.off()
      if (earlier > 1) grDevices::dev.set(earlier)
    })
    if (is.null(table)) table <- ggplot2::ggplot_gtable(built)
    grid::grid.draw(table)
    table
  }
  Reduce(function(table, file) draw(file, table), files, NULL)
}

report_figure <- function(report, name, caption, plot, height) {
  force(plot)
  item <- next_item(report, "Figure", name, caption)
  format <- if (is.null(vector_device("svg"))) "png" else "svg"
  files <- if (is.null(item$stem)) tempfile(fileext = paste0(".", format)) else paste0(item$stem, ".", c(format, "pdf"))
  if (is.null(item$stem)) on.exit(unlink(files))
  draw_files(plot, files, 8.5, min(height, 20))
  source <- base64enc::dataURI(file = files[1], mime = if (format == "svg") "image/svg+xml" else "image/png")
  htmltools::tags$figure(
    htmltools::tags$img(src = source, alt = caption),
    htmltools::tags$figcaption(item$caption)
  )
}

# The height that suits a plot with a panel for each cluster.
panel_inches <- function(plot) {
  clusters <- length(unique(plot$data$cluster))
  1.6 + ggplot2::wrap_dims(clusters, ncol = plot$facet$params$ncol)[1] * if (clusters > 24) 0.85 else 1.35
}
