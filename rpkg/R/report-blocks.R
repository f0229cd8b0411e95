# A report in the making is a list of blocks, which write_html() or write_word() sets out.

# Figures are drawn this wide, and shrunk to the text of an A4 page. Then they are at most as high as that.
figure_inches <- c(width = 8.5, height = 10.5)

new_report <- function(title, format, exported, rehearsal = FALSE) {
  folder <- tempfile("parts")
  dir.create(folder)
  list2env(list(
    title = title, format = format, exported = exported, folder = folder, blocks = list(), Table = 0, Figure = 0,
    said = character(), advice = list(),
    mark = if (rehearsal) "REHEARSAL under a false allocation. These are not the trial's results."
  ))
}

add_block <- function(report, kind, ...) report$blocks <- c(report$blocks, list(list(kind = kind, ...)))

add_heading <- function(report, text, depth = 1) add_block(report, "heading", text = text, depth = depth)

# `style` is "text", "note", "warning" or "code".
add_text <- function(report, ..., style = "text") add_block(report, "text", text = paste0(...), style = style)

# Numbers the next table or figure, and gives its label and the stem of its files' paths.
next_item <- function(report, kind, name) {
  number <- report[[kind]] <- report[[kind]] + 1
  list(
    label = paste0(kind, " ", number, "."),
    stem = file.path(report$folder, sprintf("%s-%02d-%s", tolower(kind), number, name))
  )
}

# The page shows `table`, and the exported file has `values` with all their digits.
add_table <- function(report, name, table, values) {
  force(table)
  item <- next_item(report, "Table", name)
  if (!is.null(report$mark)) values$rehearsal <- TRUE
  if (report$exported) write_csv(values, paste0(item$stem, ".csv"))
  add_block(report, "table", label = item$label, text = attr(table, "caption"), table = table)
}

# A plot's own caption becomes part of the figure's, where it can be edited.
add_figure <- function(report, name, caption, plot) {
  caption <- paste(c(caption, gsub("\n", " ", plot$labels$caption)), collapse = " ")
  height <- min(suitable_height(plot), figure_inches[["height"]])
  plot$labels$caption <- NULL
  # A figure may leave the report, so it carries the mark itself.
  if (!is.null(report$mark)) plot <- plot + ggplot2::labs(title = report$mark)
  item <- next_item(report, "Figure", name)
  vector <- if (!is.null(vector_device("svg"))) "svg"
  own <- if (report$format == "html" && !is.null(vector)) vector else "png"
  files <- paste0(item$stem, ".", unique(c(own, if (report$exported) c(vector, "pdf"))))
  draw_files(plot, files, figure_inches[["width"]], height, dpi = 200)
  add_block(report, "figure", label = item$label, text = caption, file = files[1], height = height)
}

# Notes that only repeat what the report's tables say.
tabulated_notes <- c("calendar_mapped", "calendar_inferred", "rows_missing", "icc_link_scale")

# A fact for readers is printed where it first arises. Advice is kept for the last section.
add_note <- function(report, text, warning, code, audience) {
  if (text %in% report$said || isTRUE(code %in% tabulated_notes)) return(invisible())
  report$said <- c(report$said, text)
  style <- if (warning) "warning" else "note"
  if (identical(audience, "reader")) return(add_text(report, text, style = style))
  report$advice <- c(report$advice, list(list(text = text, style = style)))
}

add_notes <- function(report, notes, which = rep(TRUE, length(notes$text))) {
  for (k in which(which)) add_note(report, notes$text[k], notes$kind[k] == "warning", notes$code[k], notes$audience[k])
}

# Does one part of the work, and then adds its notes. If the data cannot support it, the report says so,
# but only to the analyst if the part is `optional`.
report_part <- function(report, what, work, optional = FALSE) {
  heard <- list()
  keep <- function(condition) {
    heard <<- c(heard, list(condition))
    tryInvokeRestart("muffleMessage")
    tryInvokeRestart("muffleWarning")
  }
  unavailable <- function(problem) {
    if (!optional) add_text(report, what, " is not available. The notes for the analyst say why.", style = "note")
    add_note(report, paste0(what, ": Not available. ", conditionMessage(problem)), FALSE, NULL, "analyst")
  }
  withCallingHandlers(tryCatch(work, ctwedge_input_error = unavailable), message = keep, ctwedge_warning = keep)
  for (note in heard) {
    add_note(report, trimws(conditionMessage(note)), inherits(note, "warning"), note[["code"]], note[["audience"]])
  }
}

# Warnings are written for the analyst, but a reader of the result must know that there are some.
point_to_warnings <- function(report, before = 0) {
  count <- sum(vapply(utils::tail(report$advice, length(report$advice) - before), `[[`, "", "style") == "warning")
  if (count > 0) {
    add_text(
      report, "The analysis gave ", count_words(count, "warning"), " that may bear on this result. See the notes for ",
      "the analyst, at the end.", style = "warning"
    )
  }
}

report_for_analyst <- function(report, fits) {
  add_heading(report, "Notes for the analyst")
  add_text(report, "This section is not meant for a manuscript.", style = "note")
  styles <- vapply(report$advice, `[[`, "", "style")
  for (advice in report$advice[order(styles != "warning")]) add_text(report, advice$text, style = advice$style)
  for (fit in fits) {
    # A call made by do.call() may hold whole columns, and the report lists no participant's data.
    long <- function(part) !is.language(part) && length(unlist(part)) > 12
    call <- as.call(lapply(as.list(fit$call), function(part) if (long(part)) quote(...) else part))
    if (is.function(call[[1]])) call[[1]] <- quote(sw_fit)
    add_text(report, gsub(" +", " ", deparse1(call)), style = "code")
  }
  add_text(
    report, "The analysis was made with ctwedge ",
    and_list(unique(vapply(fits, function(fit) fit$summary$version, ""))),
    ", and this report with ctwedge ", getNamespaceVersion("ctwedge"), ", R ", format(getRversion()), ", Java ",
    java$version, " and ggplot2 ", format(utils::packageVersion("ggplot2")), ".", style = "note"
  )
}
