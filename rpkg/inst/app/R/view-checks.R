# The Analysis view's other results. Each is computed only while its tab is open.

outcome_ui <- function() {
  tagList(
    h3("The outcome"), uiOutput("outcome_notes"), picture("outcome_plot"),
    h3("Checks of the model"), uiOutput("residual_notes"), picture("residual_plot"), code_box("outcome_code")
  )
}

# Where there is no fit, the outcome as observed often shows why.
outcome_server <- function(input, output, fit, observed) {
  outcome <- reactive({
    drawn <- slow_step("Drawing", fit(), "outcome", call_of(
      "plot", quote(fit), "outcome", at = inference_arguments(input, "at")$at
    ))
    if (is.null(drawn$error)) drawn else observed()
  })
  # An outcome with an assumption of proportionality has a table that checks it, and any other a plot of residuals.
  assumed <- reactive({
    facts <- fit()$value$facts
    if (isTRUE(facts$ordinal)) "odds" else if (isTRUE(facts$time_to_event)) "hazards"
  })
  checks <- reactive({
    call <- if (is.null(assumed())) quote(plot(fit, "residuals")) else call(
      paste0("sw_proportional_", assumed()), quote(fit)
    )
    slow_step("Checking", fit(), "checks", call)
  })
  remarks <- function(step) tagList(own_problem(step), notes(list(step), list(fit())))
  output$outcome_notes <- renderUI(if (is.null(fit()$error)) remarks(outcome()))
  output$residual_notes <- renderUI(tagList(
    if (!is.null(assumed()) && is.null(checks()$error)) captioned_table(checks()$value, assumed(), fit()$value),
    remarks(checks())
  ))
  output$outcome_plot <- render_picture(
    function() value(outcome()), "The outcome as observed and as fitted",
    narrowest = 640
  )
  output$residual_plot <- render_picture(function() {
    req(is.null(assumed()))
    value(checks())
  }, "Residual checks", narrowest = 640)
  output$outcome_code <- renderText({
    value(outcome())
    shown_code(list(outcome(), checks()))
  })
}

sensitivity_ui <- function() {
  tagList(
    uiOutput("sensitivity_text"), picture("sensitivity"), uiOutput("sensitivity_table"),
    uiOutput("influence_text"), picture("influence"), code_box("sensitivity_code")
  )
}

sensitivity_server <- function(input, output, fit, ask) {
  timed <- reactive(!is.null(value(fit())$trial[["time"]]))
  sensitivity <- reactive(ask(
    "sensitivity", "sw_sensitivity", trend = if (!timed()) "period", exponentiate = ratio_of(fit()), label = "Refitting"
  ))
  influence <- reactive(slow_step("Refitting", fit(), "influence", quote(sw_influence(fit))))
  output$sensitivity_text <- renderUI(tagList(
    h3("Other structures and trends"), problem(sensitivity()),
    p(if (timed()) attr(sensitivity()$value, "description") else "A trend within periods needs dates or times."),
    notes(list(sensitivity()), list(fit()))
  ))
  output$sensitivity <- render_picture(
    function() plot(value(sensitivity())), "The effect under each correlation structure and trend"
  )
  output$sensitivity_table <- renderUI(tagList(
    more("As a table", result_table(value(sensitivity()), "sensitivity", fit()$value, input$level)),
    save_button("save_sensitivity", "Sensitivity (CSV)")
  ))
  output$save_sensitivity <- save_csv("sensitivity", function() value(sensitivity()))
  output$influence_text <- renderUI({
    value(fit())
    tagList(h3("Without each cluster"), problem(influence()), notes(list(influence()), list(fit())))
  })
  output$influence <- render_picture(
    function() plot(value(influence())), "The estimate without each cluster in turn"
  )
  output$sensitivity_code <- renderText({
    value(fit())
    shown_code(list(sensitivity(), influence()), "plot(%s)")
  })
}

estimands_ui <- function() tagList(uiOutput("estimands"), code_box("estimands_code"))

estimands_server <- function(input, output, fit, ask) {
  estimands <- reactive(ask("estimands", "sw_estimands", label = "Refitting", taking = "level"))
  output$estimands <- renderUI(tagList(
    h3("Whose effect"), own_problem(estimands()),
    if (is.null(estimands()$error)) captioned_table(estimands()$value, "estimands", fit()$value, input$level),
    notes(list(estimands()), list(fit()))
  ))
  output$estimands_code <- renderText(shown_code(list(estimands())))
}

selection_ui <- function() {
  tagList(uiOutput("selection_text"), picture("selection_plot"), uiOutput("selection"), code_box("selection_code"))
}

selection_server <- function(input, output, fit, ask) {
  selection <- reactive(ask("selection", "sw_selection", label = "Refitting", taking = "level"))
  output$selection_text <- renderUI(tagList(
    h3("Selective recruitment"), own_problem(selection()), p(attr(selection()$value, "description")),
    notes(list(selection()), list(fit()))
  ))
  output$selection_plot <- render_picture(
    function() plot(value(selection())), "The effect under each assumed difference"
  )
  output$selection <- renderUI(captioned_table(value(selection()), "selection", fit()$value, input$level))
  output$selection_code <- renderText(shown_code(list(selection()), "plot(%s)"))
}

randomisation_ui <- function() {
  tagList(
    p(class = "lead-in", paste(
      "The test reassigns the sequences among the clusters, within any strata of the Data view.",
      "It rests on the randomisation, and not on the model."
    )),
    div(class = "narrow", menu("statistic", "Statistic", c(
      "t, which refits the model each time" = "", "Score, which is much faster" = "score"
    ))),
    div(class = "narrow", pair(
      number("reassignments", "Reassignments", formals(sw_randomise)$reassignments, min = 19, step = 1000),
      checkboxInput("randomisation_interval", "Also the confidence interval, which takes longer")
    )),
    actionButton("randomise", "Run the test", class = "btn-primary"),
    uiOutput("randomisation"), code_box("randomisation_code")
  )
}

randomisation_server <- function(input, output, fit) {
  test <- on_request(reactive(input$randomise), "Reassigning", fit, "test", reactive(call_with("sw_randomise", c(
    list(
      quote(fit), strata = input$strata, reassignments = input$reassignments, interval = input$randomisation_interval
    ),
    inference_arguments(input, c(
      if (!isTruthy(input$statistic)) "vcov", if (input$randomisation_interval) "level", "null", "alternative"
    )),
    list(statistic = input$statistic, exponentiate = ratio_of(fit()), seed = 1)
  ))))
  output$randomisation <- renderUI({
    table <- test()$value
    if (is.null(table)) return(problem(test()))
    tagList(result_table(table, "randomisation", fit()$value, input$level), notes(list(test()), list(fit())))
  })
  output$randomisation_code <- renderText({
    value(test())
    shown_code(list(test()))
  })
}
