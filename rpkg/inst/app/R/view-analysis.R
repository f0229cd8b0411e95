structures <- c(
  "Discrete-time decay" = "dtd", "Continuous-time decay" = "ctd", "Nested exchangeable" = "ne",
  "Exchangeable" = "exch"
)

analysis_ui <- function() {
  view(
    tagList(
      menu("outcome", "Outcome"),
      more("Covariates", checkboxGroupInput("covariates", "Adjust for")),
      menu("correlation", "Correlation", structures),
      menu("effect", "Effect", c(Constant = "constant", "By exposure time" = "exposure", "By period" = "calendar")),
      menu("trend", "Trend", c(
        "Period indicators" = "period", "Periods, and a slope in each" = "period+linear",
        "Periods, in four bins each" = "period+bins4", Linear = "linear", Quadratic = "poly2",
        "Spline, 4 df" = "spline4", None = "none"
      )),
      menu(
        "random", "Random intervention effect", c(None = "none", Independent = "independent", Correlated = "correlated")
      ),
      menu("method", "Method", c(REML = "reml", ML = "ml")),
      problem_box("analysis_problem"),
      uiOutput("analysis_buttons")
    ),
    h2("Effect of the intervention"),
    uiOutput("effects"),
    conditionalPanel("input.effect != 'constant'", picture("effect_plot")),
    uiOutput("icc"),
    uiOutput("sensitivity_text"),
    picture("sensitivity"),
    code_box("analysis_code")
  )
}

formula_of <- function(outcome, covariates) {
  add <- function(left, right) call("+", left, right)
  call("~", as.name(outcome), if (length(covariates) > 0) Reduce(add, lapply(covariates, as.name)) else 1)
}

analysis_server <- function(input, output, session, data) {
  observe(priority = 1, {
    columns <- stats::setNames(data$columns(), data$columns())
    guess <- c(columns[tolower(columns) %in% c("y", "outcome")], "")[[1]]
    reset_input(input, session, "outcome", updateSelectInput, choices = c("(none)" = "", columns), selected = guess)
    reset_input(input, session, "covariates", updateCheckboxGroupInput, choices = columns, selected = character())
  })
  fit_with <- function(name, ...) {
    if (!is.null(data$trial()$error)) return(data$trial())
    if (!isTruthy(input$outcome)) return(no_step("Choose the outcome."))
    arguments <- c(
      "sw_fit", formula_of(input$outcome, input$covariates), quote(data), data$roles(),
      list(..., effect = input$effect, random_intervention = input$random, method = input$method)
    )
    slow_step("Fitting", data$read(), name, do.call(call_of, arguments, quote = TRUE))
  }
  fit <- reactive(fit_with("fit", correlation = input$correlation, trend = input$trend))
  effects <- reactive(step(fit(), "effects", quote(sw_effect(fit))))
  icc <- reactive(slow_step("Finding intervals", fit(), "icc", quote(sw_icc(fit))))
  # It crosses the structures and trends itself, so a change of either need not redo it.
  sensitivity <- reactive({
    options <- list(
      correlation = if (input$random == "correlated") c("exch", "ne") else if (!isTruthy(input$time)) c(
        "exch", "ne", "dtd"
      ),
      trend = if (!isTruthy(input$time)) "period"
    )
    call <- do.call(call_of, c("sw_sensitivity", quote(base), options), quote = TRUE)
    slow_step("Refitting", fit_with("base", correlation = "exch"), "sensitivity", call)
  })
  output$analysis_problem <- renderUI(problem(effects()))
  show_analysis(output, data, fit, effects, icc, sensitivity)
  offer_downloads(input, output, data, fit, list(effects = effects, icc = icc, sensitivity = sensitivity))
}

show_analysis <- function(output, data, fit, effects, icc, sensitivity) {
  fitted <- reactiveVal(FALSE)
  observe(
    priority = 0.5, fitted(isTRUE(tryCatch(is.null(effects()$error), shiny.silent.error = function(frozen) FALSE)))
  )
  covariates <- reactive(all.vars(value(fit())$formula[[3]]))
  output$effects <- renderUI({
    table <- value(effects())
    tagList(
      data$banner(),
      p(paste0(
        "From ", fit()$value$description, if (length(covariates()) > 0) ", adjusted for ", toString(covariates()),
        ", on ", format(stats::nobs(fit()$value), big.mark = ","), " people."
      )),
      text_table(stats::setNames(
        list(table$term, figure(table$estimate), figure(table$std.error), interval(table), p_value(table$p.value)),
        c(
          "Term", if (fit()$value$binary) "Risk difference" else "Estimate",
          "Standard error", "95% CR3 interval", "p-value"
        )
      )),
      notes(list(fit(), effects()), list(data$trial()))
    )
  })
  output$effect_plot <- render_picture(function() {
    req(nrow(value(effects())) > 1)
    suppressWarnings(plot(fit()$value))
  }, "The effect at each time, with its interval", function() 320)
  output$icc <- renderUI({
    table <- value(icc())
    names <- c(icc = "ICC", cac = "CAC", icc_treated = "ICC under intervention", cac_treated = "CAC under intervention")
    tagList(
      h3("Correlation within clusters"),
      text_table(list(
        Parameter = names[table$parameter], Estimate = figure(table$estimate), "95% profile interval" = interval(table)
      )),
      notes(list(icc()))
    )
  })
  output$sensitivity_text <- renderUI({
    req(fitted())
    timed <- any(sensitivity()$value$trend != "period")
    tagList(
      h3("Sensitivity"), problem(sensitivity()),
      p(if (timed) attr(sensitivity()$value, "description") else "A trend within periods needs dates or times.")
    )
  })
  output$sensitivity <- render_picture(function() {
    req(fitted())
    plot(value(sensitivity()))
  }, "The effect under each correlation structure and trend", function() 130 + 24 * NROW(sensitivity()$value))
  output$analysis_code <- renderText({
    value(effects())
    code_of(
      list(effects(), icc(), sensitivity()), "effects", "icc", if (is.null(sensitivity()$error)) "plot(sensitivity)"
    )
  })
}

# These tables hold our own terms and numbers, and no text of the user's.
offer_downloads <- function(input, output, data, fit, tables) {
  labels <- c(effects = "Effects (CSV)", icc = "ICC and CAC (CSV)", sensitivity = "Sensitivity (CSV)")
  output$analysis_buttons <- renderUI({
    ready <- Filter(function(name) is.null(tables[[name]]()$error), names(tables))
    req("effects" %in% ready)
    div(
      class = "downloads", h4("Download"),
      lapply(ready, function(name) downloadButton(paste0("save_", name), labels[[name]], icon = NULL)),
      downloadButton("save_report", "Report (HTML)", icon = NULL)
    )
  })
  lapply(names(tables), function(name) {
    output[[paste0("save_", name)]] <- downloadHandler(paste0(name, ".csv"), function(file) {
      utils::write.csv(value(tables[[name]]()), file, row.names = FALSE)
    })
  })
  output$save_report <- downloadHandler("report.html", function(file) {
    strata <- if (isTruthy(input$strata)) data$read()$value[[input$strata]]
    withProgress(sw_report(value(fit()), file, strata = strata), message = "Writing the report", value = 0.5)
  })
}
