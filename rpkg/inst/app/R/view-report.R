# The Analysis view's downloads of the report.

report_ui <- function() {
  when("report", "ready", div(
    class = "downloads", h4("Report"),
    uiOutput("analysis_buttons"),
    p(class = "note", "Its baseline table holds the covariates, and whatever is ticked in the Balance view."),
    more(
      "Title and label",
      textInput("report_title", "Title", width = "100%"),
      textInput("outcome_label", "The outcome in words", width = "100%")
    ),
    more("R code for the report", verbatimTextOutput("report_code"))
  ))
}

report_server <- function(input, output, data, fit) {
  report_call <- function(file, export = NULL) {
    compared <- union(input$covariates, input$compared)
    label <- if (isTruthy(input$outcome_label)) stats::setNames(input$outcome_label, input$outcome)
    call_with("sw_report", c(
      list(quote(fit), file, title = input$report_title, strata = input$strata),
      inference_arguments(input, c("vcov", "df", "level", "population", "null", "alternative")),
      list(
        baseline = if (length(input$compared) > 0) call("[", with_categories(input, compared), compared),
        labels = label, export = export
      )
    ))
  }
  applicable(
    input, output, "report", function() list(ready = identical(input$view, "Analysis") && is.null(fit()$error))
  )
  output$analysis_buttons <- renderUI({
    value(fit())
    tagList(
      if (nzchar(system.file(package = "officer"))) {
        downloadButton("save_word", "Word", class = "btn-primary", icon = NULL)
      } else {
        p(class = "note", "A Word file needs the R package officer.")
      },
      downloadButton("save_report", "Web page (HTML)", icon = NULL),
      downloadButton("save_parts", "HTML with its tables and figures (zip)", icon = NULL)
    )
  })
  output$report_code <- renderText(deparse1(report_call("report.docx")))
  write <- function(call) write_in_job("Writing the report", fit(), call)
  output$save_word <- downloadHandler("report.docx", function(file) write(report_call(file)))
  output$save_report <- downloadHandler("report.html", function(file) write(report_call(file)))
  output$save_parts <- downloadHandler("report.zip", function(file) {
    write(report_call(quote(tempfile(fileext = ".html")), file))
  })
}
