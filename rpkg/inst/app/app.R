# Shiny loads the files in R/ first. They use only what ctwedge exports.

library(ctwedge)
library(shiny)

ui <- navbarPage(
  "ctwedge",
  id = "view", windowTitle = "ctwedge", lang = "en",
  header = tags$head(
    tags$link(rel = "stylesheet", href = "style.css"),
    tags$link(rel = "icon", href = "data:,"),
    tags$script(src = "upload.js")
  ),
  tabPanel("Data", data_ui()),
  tabPanel("Recruitment", recruitment_ui()),
  tabPanel("Analysis", analysis_ui()),
  tabPanel("Planning", planning_ui())
)

server <- function(input, output, session) {
  data <- data_server(input, output, session)
  recruitment_server(input, output, data)
  analysis_server(input, output, session, data)
  planning_server(input, output)
}

shinyApp(ui, server, onStart = function() {
  old <- options(
    shiny.maxRequestSize = upload_megabytes * 2^20,
    shiny.deepstacktrace = FALSE,
    java.parameters = getOption("java.parameters", "-Xmx2g")
  )
  onStop(function() options(old))
})
