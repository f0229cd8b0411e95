# Shiny loads the files in R/ first. The app uses only what ctwedge exports.

library(ctwedge)
library(shiny)

start_ui <- function() {
  go <- function(view, text) tags$li(actionLink(paste0("go_", view), view), text)
  tags$main(
    class = "start",
    h2("Plan and analyse a stepped wedge cluster randomised trial"),
    p("The app goes from the sample size to a report for the manuscript, and shows the R code for each step."),
    h3("1. Plan"),
    tags$ul(
      go("Planning", "gives the power and sample size of a design, and allocates clusters to it."),
      go("Search", "looks for a design that needs fewer participants or clusters.")
    ),
    h3("2. Analyse"),
    tags$ul(
      go("Data", "reads your file or an example, and asks which column is which."),
      go("Recruitment", "shows when participants were recruited under each condition."),
      go("Balance", "compares their baseline characteristics."),
      go("Analysis", "estimates the effect on one outcome, and checks the model."),
      go("Results", "gathers all the outcomes in one table, and writes the report.")
    )
  )
}

views <- list(
  Planning = planning_ui, Search = search_ui, Data = data_ui, Recruitment = recruitment_ui, Balance = balance_ui,
  Analysis = analysis_ui, Results = results_ui
)

ui <- function(request) {
  tabs <- unname(Map(function(name, content) tabPanel(name, content()), names(views), views))
  do.call(navbarPage, c(list(title = "ctwedge", tabPanel("Start", start_ui())), tabs, list(
    id = "view", windowTitle = "ctwedge", lang = "en",
    header = tags$head(
      tags$link(rel = "stylesheet", href = "style.css"),
      tags$link(rel = "icon", href = "data:,"),
      lapply(c("upload.js", "jobs.js", "settings.js"), function(file) tags$script(src = file))
    ),
    footer = div(id = "jobs", role = "status", div(class = "restoring-note", "Restoring the settings"))
  )))
}

server <- function(input, output, session) {
  jobs_server(session)
  observeEvent(input$ping, {
    ping <- input$ping
    session$onFlushed(function() session$sendCustomMessage("pong", ping))
  })
  lapply(
    names(views), function(view) observeEvent(input[[paste0("go_", view)]], updateNavbarPage(session, "view", view))
  )
  data <- data_server(input, output, session)
  recruitment_server(input, output, data)
  balance_server(input, output, session, data)
  model_call <- analysis_server(input, output, session, data)
  results_server(input, output, session, data, model_call)
  plan <- scenario_server(input, output, session)
  planning_server(input, output, plan)
  search_server(input, output, plan)
}

shinyApp(ui, server, onStart = function() {
  old <- options(
    shiny.maxRequestSize = upload_megabytes * 2^20,
    shiny.deepstacktrace = FALSE,
    java.parameters = getOption("java.parameters", "-Xmx2g")
  )
  onStop(function() {
    options(old)
    for (token in names(uploads)) forget_upload(token)
  })
})
