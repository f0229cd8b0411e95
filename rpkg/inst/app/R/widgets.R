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
  errors <- unique(unlist(lapply(list(...), `[[`, "error")))
  lapply(errors, function(error) div(class = "alert alert-danger", error))
}

# Only the step that failed reports, so a message stands beside the inputs that caused it.
own_problem <- function(step) if (isTRUE(step$own)) problem(step)

# The warnings and then the notes of some steps, less those that other steps have already shown.
notes <- function(steps, except = list()) {
  gather <- function(steps) unique(unlist(lapply(steps, `[[`, "notes"), recursive = FALSE))
  known <- vapply(gather(except), `[[`, "", "text")
  fresh <- Filter(function(note) !note$text %in% known, gather(steps))
  lapply(fresh[order(vapply(fresh, function(note) note$kind != "warning", TRUE))], function(note) {
    div(class = if (note$kind == "warning") "alert alert-warning" else "note", note$text)
  })
}

figure <- function(x) internal$three_figures(x)

p_value <- function(p) internal$p_text(p)

whole <- function(x) internal$whole_text(x)

percent <- function(share) ifelse(is.na(share), "\u2013", sprintf("%.1f%%", 100 * share))

text_table <- function(columns) internal$html_table(columns, "table table-condensed")

picture <- function(id) plotOutput(id, height = "auto")

# Drawn as a grob, which spares Shiny the map of coordinates that only clicks would need. On a phone
# it is drawn wider than its place and then shrunk, so that its labels still fit.
render_picture <- function(draw, alt, height = function() 380, narrowest = 480) {
  width <- function() max(narrowest, getCurrentOutputInfo()$width())
  renderPlot(
    {
      plot <- internal$wrap_caption(suppressMessages(suppressWarnings(draw())), width() / 90)
      grid::grid.draw(ggplot2::ggplotGrob(plot), recording = FALSE)
    },
    res = 90, width = width, height = height, alt = alt, execOnResize = TRUE
  )
}

save_button <- function(id, label) downloadButton(id, label, class = "btn-sm", icon = NULL)

save_csv <- function(name, table) {
  downloadHandler(paste0(name, ".csv"), function(file) internal$write_csv(table(), file))
}

grid_height <- function(clusters) min(1500, max(280, 130 + 13 * clusters))
