# The Results view: all the outcomes of an analysis file, which the Analysis view adds to.

adding_ui <- function() {
  when("report", "ready", div(
    class = "downloads", h4("Several outcomes"),
    pair(
      menu("outcome_role", "Its role", c("(none)" = "", "primary", "secondary", "safety", "exploratory")),
      textInput("sensitivity_name", "Or a sensitivity analysis, named", width = "100%")
    ),
    actionButton("add_outcome", "Add to the Results view"), problem_box("added")
  ))
}

results_ui <- function() {
  view(
    tagList(
      # The file's bytes are an input so that they survive a reload, and in base64 so that its checksum does.
      div(hidden = NA, textAreaInput("analysis_bytes", "The analysis file")),
      when(
        "results", "any",
        menu("adjust", "Adjust the primary outcomes' p-values by", c(
          "No method" = "none", Holm = "holm", Bonferroni = "bonferroni", "Romano and Wolf" = "romano-wolf"
        )),
        ticks("removed", "Outcomes"), p(actionButton("remove_outcomes", "Remove those ticked", class = "btn-sm")),
        with_help(
          number("rehearsal", "Seed of a rehearsal (blank: the real analysis)", NA), "a rehearsal",
          "A rehearsal runs everything under a false allocation, so that it does not show the trial's result."
        ),
        p(save_button("save_analysis", "Save the analysis file"))
      ),
      fileInput("analysis_file", "Load an analysis file", accept = ".json", width = "100%"),
      problem_box("analysis_file_problem"),
      uiOutput("results_buttons")
    ),
    h2("Results for all outcomes"),
    problem_box("results_problem"),
    uiOutput("results_table"), picture("results_plot"), uiOutput("results_further"),
    when("results", "any", code_box("results_code"), more("The analysis file", verbatimTextOutput("analysis_text")))
  )
}

# The session's analysis file: its `path`, its `keys`, and functions that replace it by a file or by keys.
analysis_file_server <- function(input, session) {
  folder <- tempfile("analysis")
  dir.create(folder)
  session$onSessionEnded(function() unlink(folder, recursive = TRUE))
  path <- reactive(if (isTruthy(input$analysis_bytes)) {
    path <- tempfile("analysis", folder, ".json")
    writeBin(jsonlite::base64_dec(input$analysis_bytes), path)
    path
  })
  keys <- reactive(if (!is.null(path())) run_call(call("sw_read_analysis", path()), list())$value)
  set_file <- function(path) {
    bytes <- if (is.null(path)) "" else jsonlite::base64_enc(readBin(path, "raw", file.size(path)))
    updateTextAreaInput(session, "analysis_bytes", value = bytes)
  }
  # Gives the reason if the keys make no valid file.
  set_keys <- function(keys) {
    if (is.character(keys)) return(keys)
    path <- if (length(keys$outcomes) > 0) tempfile("analysis", folder, ".json")
    error <- if (!is.null(path)) run_call(call("sw_write_analysis", quote(keys), path), list(keys = keys))$error
    if (is.null(error)) set_file(path)
    error
  }
  list(path = path, keys = keys, set_file = set_file, set_keys = set_keys)
}

adding_server <- function(input, output, data, analysis, fit_call) {
  added <- reactiveVal()
  observeEvent(input$add_outcome, {
    tests <- inference_arguments(input, c("vcov", "df", "level", "null", "alternative", "population", "at"))
    if (identical(tests$df, Inf)) tests$df <- "Inf"
    keys <- Filter(length, c(outcome_keys(fit_call(), data$read()$value), tests))
    name <- filled(trimws(input$sensitivity_name))
    error <- analysis$set_keys(if (is.null(name)) {
      with_outcome(analysis$keys(), keys, list(label = filled(input$outcome_label), role = filled(input$outcome_role)))
    } else {
      with_sensitivity(analysis$keys(), keys, name)
    })
    said <- paste0("The Results view now has '", c(name, input$outcome)[1], "'.")
    added(list(call = fit_call(), step = if (is.null(error)) prompt(said) else refusal(error)))
  })
  output$added <- renderUI(if (identical(req(added())$call, fit_call())) problem(added()$step))
}

# The Data view's menus, as far as the top of a file names their columns.
data_settings <- function(keys) {
  last <- function(key) utils::tail(c("", unlist(keys[[key]])), 1)
  outer <- function(key) if (length(keys[[key]]) > 1) keys[[key]][[1]] else ""
  if (is.null(keys[["cluster"]])) return(NULL)
  c(
    lapply(stats::setNames(nm = c("cluster", "treatment", "period", "time", "person", "start", "strata")), last),
    list(
      site = outer("cluster"), household = outer("person"), one_period = is.null(c(keys[["period"]], keys[["time"]]))
    )
  )
}

edit_analysis <- function(input, output, session, analysis) {
  failed <- reactiveVal()
  change <- function(keys) {
    error <- analysis$set_keys(keys)
    failed(if (!is.null(error)) refusal(error))
  }
  observeEvent(input$analysis_file, {
    upload <- input$analysis_file
    read <- run_call(call("sw_read_analysis", upload$datapath), list())
    failed(if (!is.null(read$error)) refusal(gsub(upload$datapath, upload$name, read$error, fixed = TRUE)))
    if (is.null(read$error)) analysis$set_file(upload$datapath)
    unlink(upload$datapath)
    if (!is.null(data_settings(read$value))) session$sendCustomMessage("settings", data_settings(read$value))
  })
  adjustment <- reactive(tolower(c(analysis$keys()[["adjust"]], "none")[1]))
  observe(priority = 5, {
    offer_ticks(input, session, "removed", outcome_names(analysis$keys()))
    updateSelectInput(session, "adjust", selected = adjustment())
  })
  observeEvent(input$adjust, if (!is.null(analysis$keys()) && input$adjust != adjustment()) {
    keys <- analysis$keys()
    keys[c("strata", "reassignments", "seed", "statistic", if (input$adjust == "none") "adjust_for")] <- NULL
    if (input$adjust == "romano-wolf") keys <- c(keys, Filter(length, list(strata = filled(input$strata), seed = 1)))
    change(replace(keys, "adjust", input$adjust))
  })
  observeEvent(input$remove_outcomes, {
    keys <- analysis$keys()
    keys$outcomes <- keys$outcomes[!outcome_names(keys) %in% input$removed]
    keys$adjust_for <- filled(setdiff(unlist(keys[["adjust_for"]]), input$removed))
    change(keys)
  })
  output$analysis_file_problem <- renderUI(problem(failed()))
  output$save_analysis <- downloadHandler("analysis.json", function(file) file.copy(analysis$path(), file))
  output$analysis_text <- renderText(
    paste(readLines(req(analysis$path()), warn = FALSE, encoding = "UTF-8"), collapse = "\n")
  )
}

results_server <- function(input, output, session, data, fit_call) {
  analysis <- analysis_file_server(input, session)
  adding_server(input, output, data, analysis, fit_call)
  edit_analysis(input, output, session, analysis)
  applicable(input, output, "results", function() list(any = !is.null(analysis$path())))
  results <- reactive({
    if (is.null(analysis$path())) return(prompt("Add outcomes in the Analysis view, or load an analysis file."))
    run <- function(file) call_of("sw_analyse", file, quote(data), rehearsal = filled(input$rehearsal))
    slow_step("Analysing", data$read(), "results", run("analysis.json"), run(analysis$path()))
  })
  output$results_problem <- renderUI(problem(results()))
  output$results_table <- renderUI({
    table <- value(results())
    tagList(
      data$banner(),
      if (any(table$rehearsal)) div(class = "alert alert-warning", "REHEARSAL under a false allocation."),
      results_rows(table, table$label), p(class = "note", attr(table, "adjustment")),
      save_button("save_results", "The results (CSV)")
    )
  })
  output$results_plot <- render_picture(function() {
    req(any(is.finite(value(results())$estimate)))
    plot(results()$value)
  }, "The effect on each outcome, with its confidence interval", narrowest = 720)
  output$results_further <- renderUI({
    further <- attr(value(results()), "further")
    tagList(
      if (nrow(further) > 0) {
        list(
          h3("Subgroup and sensitivity analyses"), results_rows(further, paste0(further$label, ", ", further$analysis))
        )
      },
      notes(list(results()), skipped = c("calendar_mapped", "calendar_inferred", "icc_link_scale"))
    )
  })
  output$save_results <- save_csv("results", function() value(results()))
  report_call <- function(file) {
    baseline <- if (length(input$compared) > 0) call("[", with_categories(input, input$compared), input$compared)
    call_of("sw_report", quote(results), file, title = input$report_title, strata = input$strata, baseline = baseline)
  }
  output$results_buttons <- renderUI({
    value(results())
    div(class = "downloads", h4("Report"), report_buttons("results_"))
  })
  report_downloads(output, "results_", results, report_call)
  output$results_code <- renderText({
    value(results())
    code_of(list(results()), "results", "plot(results)", deparse1(report_call("report.docx")))
  })
}

results_rows <- function(table, names) {
  sentences <- function(text, class) lapply(paste0(names, ": ", text)[!is.na(text)], div, class = class)
  tagList(
    captioned_table(table, "results"), sentences(table$verdict, "note"), sentences(table$problem, "alert alert-danger")
  )
}
