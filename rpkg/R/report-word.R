# The report as a Word file, through officer, which escapes all text. Each kind of block has a named style,
# so that an author can restyle the whole file.

# A4, and the width of its text.
word_inches <- c(width = 8.27, height = 11.69, margin = 0.79, text = 6.69)

write_word <- function(report, file) {
  document <- word_styles(officer::read_docx())
  document <- officer::set_doc_properties(document, title = xml_safe(report$title), creator = "")
  document <- officer::body_add_par(document, xml_safe(report$title), "Report Title")
  for (block in report$blocks) document <- word_block(document, block)
  margin <- word_inches[["margin"]]
  page <- officer::run_word_field("PAGE", officer::fp_text(font.size = 9))
  document <- officer::body_set_default_section(document, officer::prop_section(
    officer::page_size(word_inches[["width"]], word_inches[["height"]]),
    officer::page_mar(margin, margin, margin, margin, header = margin / 2, footer = margin / 2, gutter = 0),
    header_default = if (!is.null(report$mark)) {
      officer::block_list(officer::fpar(officer::ftext(report$mark, officer::fp_text(alarm, bold = TRUE))))
    },
    footer_default = officer::block_list(officer::fpar(page, fp_p = officer::fp_par("center")))
  ))
  print(document, target = file)
}

word_styles <- function(document) {
  style <- function(name, size, ..., base = "Normal", bold = FALSE, colour = "black", font = "Arial") {
    document <<- officer::docx_set_paragraph_style(
      document, gsub(" ", "", name), name, base, officer::fp_par(...),
      officer::fp_text(colour, size, bold, font.family = font)
    )
  }
  style("Report Title", 18, padding.bottom = 10, bold = TRUE)
  style(
    "Report Heading 1", 13, padding.top = 16, padding.bottom = 6, keep_with_next = TRUE, base = "heading 1", bold = TRUE
  )
  style(
    "Report Heading 2", 11, padding.top = 10, padding.bottom = 4, keep_with_next = TRUE, base = "heading 2", bold = TRUE
  )
  style("Report text", 10, padding.top = 3, padding.bottom = 6, line_spacing = 1.1)
  style("Report note", 9, padding.top = 3, padding.bottom = 4, colour = "grey30")
  style("Report warning", 10, padding.top = 6, padding.bottom = 6, shading.color = "#FFF6E0")
  style("Report code", 9, padding.top = 3, padding.bottom = 4, font = "Courier New")
  style("Report Legend", 9, padding.top = 12, padding.bottom = 4, keep_with_next = TRUE)
  style("Short Table", 9, padding.top = 2, padding.bottom = 2, keep_with_next = TRUE)
  style("Long Table", 9, padding.top = 2, padding.bottom = 2)
  style("Wide Table", 8, padding.top = 2, padding.bottom = 2, keep_with_next = TRUE)
  style("After Table", 3)
  document
}

# XML cannot hold control characters, and Word would refuse the file.
xml_safe <- function(text) gsub("[\001-\037]", " ", enc2utf8(text))

word_block <- function(document, block) {
  text <- xml_safe(block$text)
  legend <- function(document) {
    label <- officer::ftext(paste0(block$label, " "), officer::fp_text_lite(bold = TRUE))
    officer::body_add_fpar(document, officer::fpar(label, text), style = "Report Legend")
  }
  switch(block$kind,
    heading = officer::body_add_par(document, text, paste("Report Heading", block$depth)),
    text = officer::body_add_par(document, text, paste("Report", block$style)),
    table = officer::body_add_par(word_table(legend(document), block$table), "", "After Table"),
    figure = {
      width <- word_inches[["text"]]
      height <- block$height * width / figure_inches[["width"]]
      image <- officer::external_img(block$file, width, height, alt = gsub("[<>&\"']", " ", text))
      # The template's own style is used, since LibreOffice crops a picture to the line spacing of ours.
      officer::body_add_fpar(legend(document), officer::fpar(image), style = "centered")
    }
  )
}

word_table <- function(document, table) {
  numeric <- numeric_columns(table)
  cells <- list2DF(lapply(aligned_columns(table), xml_safe))
  names(cells) <- make.unique(xml_safe(names(table)))
  # A short table stays on one page.
  style <- if (is_wide(table)) "Wide Table" else if (nrow(table) <= 25) "Short Table" else "Long Table"
  properties <- officer::prop_table(
    style = "table_template", layout = officer::table_layout("fixed"),
    width = officer::table_width(word_inches[["text"]], "in"),
    stylenames = officer::table_stylenames(stats::setNames(list(names(cells)), style)),
    colwidths = officer::table_colwidths(
      word_columns(cells, numeric & !is_wide(table), if (is_wide(table)) 0.06 else 0.07)
    )
  )
  alignment <- ifelse(numeric, "right", "left")
  officer::body_add_blocks(document, officer::block_list(officer::block_table(cells, TRUE, properties, alignment)))
}

# Numbers and the words of headings are not broken, and what width is left goes to the columns that can wrap.
word_columns <- function(cells, numeric, letter) {
  inches <- function(text) 0.19 + letter * max(nchar(text, "width"), 1)
  words <- function(text) min(inches(unlist(strsplit(text, " ", fixed = TRUE))), 1.6)
  least <- pmax(vapply(names(cells), words, 0), ifelse(numeric, vapply(cells, inches, 0), vapply(cells, words, 0)))
  wanted <- pmax(least, pmin(vapply(cells, inches, 0), 6), vapply(names(cells), inches, 0) / 1.5)
  room <- word_inches[["text"]]
  if (sum(wanted) <= room) return(unname(wanted * room / sum(wanted)))
  if (sum(least) >= room) return(unname(least * room / sum(least)))
  unname(least + (wanted - least) * (room - sum(least)) / sum(wanted - least))
}
