# Shiny loads the files in R/ first. Every result comes from a function that ctwedge exports.

library(ctwedge)
library(shiny)

ui <- function(request) {
  navbarPage(
    "ctwedge",
    id = "view", windowTitle = "ctwedge", lang = "en",
    header = tags$head(
      tags$link(rel = "stylesheet", href = "style.css"),
      tags$link(rel = "icon", href = "data:,"),
      tags$script(src = "upload.js")
    ),
    tabPanel("Data", data_ui()),
    tabPanel("Recruitment", recruitment_ui()),
    tabPanel("Balance", balance_ui()),
    tabPanel("Analysis", analysis_ui()),
    tabPanel("Planning", planning_ui()),
    tabPanel("Search", search_ui())
  )
}

server <- function(input, output, session) {
  data <- data_server(input, output, session)
  recruitment_server(input, output, data)
  balance_server(input, output, session, data)
  analysis_server(input, output, session, data)
  plan <- scenario_server(input, output)
  planning_server(input, output, plan)
  search_server(input, output, plan)
}

shinyApp(ui, server, onStart = function() {
  old <- options(
    shiny.maxRequestSize = upload_megabytes * 2^20,
    shiny.deepstacktrace = FALSE,
    java.parameters = getOption("java.parameters", "-Xmx2g")
  )
  onStop(function() options(old))
})
