# The pieces that the views share. htmltools escapes all text that is put in a tag.

view <- function(inputs, ...) {
  fluidRow(column(4, class = "col-lg-3", div(class = "well", inputs)), column(8, class = "col-lg-9", tags$main(...)))
}

menu <- function(id, label, choices = character(), selected = NULL) {
  selectInput(id, label, choices, selected, selectize = FALSE, width = "100%")
}

number <- function(id, label, value, ...) {
  numericInput(id, label, value, ..., width = "100%")
}

pair <- function(...) div(class = "pair", ...)

ticks <- function(id, label) div(class = "ticks", checkboxGroupInput(id, label, width = "100%"))

more <- function(title, ...) tags$details(tags$summary(title), ...)

code_box <- function(id) more("R code for this view", verbatimTextOutput(id))

problem_box <- function(id) div(role = "alert", uiOutput(id))

problem <- function(...) {
  failed <- Filter(function(step) !is.null(step$error), list(...))
  lapply(failed[!duplicated(lapply(failed, `[[`, "error"))], function(step) {
    div(class = if (isTRUE(step$prompt)) "alert alert-info" else "alert alert-danger", step$error)
  })
}

# Only the step that failed reports, so a message stands beside the inputs that caused it.
own_problem <- function(step) if (isTRUE(step$own)) problem(step)

# The warnings and then the notes of some steps, less those that other steps have already shown
# and those whose codes are `skipped`.
notes <- function(steps, except = list(), skipped = NULL) {
  gather <- function(steps) unique(unlist(lapply(steps, `[[`, "notes"), recursive = FALSE))
  known <- vapply(gather(except), `[[`, "", "text")
  fresh <- Filter(function(note) !note$text %in% known && !isTRUE(note$code %in% skipped), gather(steps))
  lapply(fresh[order(vapply(fresh, function(note) note$kind != "warning", TRUE))], function(note) {
    div(class = if (note$kind == "warning") "alert alert-warning" else "note", note$text)
  })
}

whole <- function(x) sw_format(x, "whole")

percent <- function(share) sw_format(share, "percent")

# One of the package's tables.
result_table <- function(...) htmltools::as.tags(sw_table(...))

captioned_table <- function(...) {
  table <- sw_table(...)
  tagList(p(class = "lead-in", attr(table, "caption")), htmltools::as.tags(table))
}

text_table <- function(columns) result_table(list2DF(as.list(columns)))

picture <- function(id) imageOutput(id, height = "auto")

# On a phone a plot is drawn wider than its place and then shrunk, so that its labels still fit. Without a
# height in pixels, it has the one that suits it.
render_picture <- function(draw, alt, height = function() NULL, narrowest = 480, dpi = 90) {
  renderImage(deleteFile = TRUE, {
    plot <- suppressMessages(suppressWarnings(draw()))
    width <- max(narrowest, getCurrentOutputInfo()$width())
    density <- min(2, max(1, getDefaultReactiveDomain()$clientData$pixelratio))
    file <- sw_save(
      plot, tempfile(fileext = ".png"), width / dpi, if (!is.null(height())) height() / dpi, dpi * density
    )
    list(src = file, width = width, alt = alt)
  })
}

save_button <- function(id, label) downloadButton(id, label, class = "btn-sm", icon = NULL)

save_csv <- function(name, table) {
  downloadHandler(paste0(name, ".csv"), function(file) sw_save(table(), file))
}
