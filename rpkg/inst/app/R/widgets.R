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

more <- function(title, ...) tags$details(tags$summary(title), ...)

code_box <- function(id) more("R code for this view", verbatimTextOutput(id))

problem_box <- function(id) div(role = "alert", uiOutput(id))

problem <- function(...) {
  errors <- unique(unlist(lapply(list(...), `[[`, "error")))
  lapply(errors, function(error) div(class = "alert alert-danger", error))
}

# Only the step that failed reports, so a message stands beside the inputs that caused it.
own_problem <- function(step) if (isTRUE(step$own)) problem(step)

notes <- function(steps, except = list()) {
  gather <- function(steps) unique(unlist(lapply(steps, `[[`, "notes"), recursive = FALSE))
  known <- vapply(gather(except), `[[`, "", "text")
  lapply(Filter(function(note) !note$text %in% known, gather(steps)), function(note) {
    div(class = if (note$kind == "warning") "alert alert-warning" else "note", note$text)
  })
}

figure <- function(x) {
  ifelse(is.na(x), "\u2013", sub("\\.$", "", formatC(x, digits = 3, format = "fg", flag = "#")))
}

p_value <- function(p) ifelse(is.na(p), "\u2013", ifelse(p < 0.001, "< 0.001", sprintf("%.3f", p)))

interval <- function(table) {
  ifelse(is.na(table$conf.low), "\u2013", paste(figure(table$conf.low), "to", figure(table$conf.high)))
}

text_table <- function(columns) {
  cells <- lapply(columns, as.character)
  row <- function(k) tags$tr(unname(lapply(cells, function(column) tags$td(column[k]))))
  div(class = "scroll", tags$table(
    class = "table table-condensed",
    tags$thead(tags$tr(lapply(names(cells), tags$th, scope = "col"))),
    tags$tbody(lapply(seq_along(cells[[1]]), row))
  ))
}

picture <- function(id) plotOutput(id, height = "auto")

# Drawn as a grob, which spares Shiny the map of coordinates that only clicks would need.
render_picture <- function(draw, alt, height = function() 380) {
  renderPlot(
    grid::grid.draw(ggplot2::ggplotGrob(draw()), recording = FALSE),
    res = 90, height = height, alt = alt, execOnResize = TRUE
  )
}

grid_height <- function(clusters) min(1500, max(280, 130 + 13 * clusters))
