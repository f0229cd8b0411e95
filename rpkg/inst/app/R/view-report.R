# The downloads of the report, for one outcome and for all.

report_ui <- function() {
  when("report", "ready", div(
    class = "downloads", h4("Report on this outcome"),
    uiOutput("analysis_buttons"),
    p(class = "note", "Its baseline table holds the covariates, and whatever is ticked in the Balance view."),
    more("Its title and R code", textInput("report_title", "Title", width = "100%"), verbatimTextOutput("report_code"))
  ))
}

report_buttons <- function(prefix) {
  button <- function(id, label, ...) downloadButton(paste0(prefix, id), label, ..., icon = NULL)
  tagList(
    if (nzchar(system.file(package = "officer"))) {
      button("save_word", "Word", class = "btn-primary")
    } else {
      p(class = "note", "A Word file needs the R package officer.")
    },
    button("save_report", "Web page (HTML)"), button("save_parts", "HTML with its tables and figures (zip)")
  )
}

# `report_call` gives the call that writes a file, after the step `before`.
report_downloads <- function(output, prefix, before, report_call) {
  write <- function(call) write_in_job("Writing the report", before(), call)
  output[[paste0(prefix, "save_word")]] <- downloadHandler("report.docx", function(file) write(report_call(file)))
  output[[paste0(prefix, "save_report")]] <- downloadHandler("report.html", function(file) write(report_call(file)))
  output[[paste0(prefix, "save_parts")]] <- downloadHandler("report.zip", function(file) {
    call <- report_call(quote(tempfile(fileext = ".html")))
    call$export <- file
    write(call)
  })
}

report_server <- function(input, output, fit) {
  report_call <- function(file) {
    compared <- union(input$covariates, input$compared)
    call_with("sw_report", c(
      list(quote(fit), file, title = input$report_title, strata = input$strata),
      inference_arguments(input, c("vcov", "df", "level", "population", "null", "alternative", "at")),
      list(
        baseline = if (length(input$compared) > 0) call("[", with_categories(input, compared), compared),
        labels = if (isTruthy(input$outcome_label)) stats::setNames(input$outcome_label, input$outcome)
      )
    ))
  }
  # Asking for the view first spares the fit while another view is open.
  applicable(input, output, "report", function() list(ready = input$view == "Analysis" && is.null(fit()$error)))
  output$analysis_buttons <- renderUI({
    value(fit())
    report_buttons("")
  })
  output$report_code <- renderText(deparse1(report_call("report.docx")))
  report_downloads(output, "", fit, report_call)
}
