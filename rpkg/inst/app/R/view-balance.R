balance_ui <- function() {
  view(
    tagList(
      ticks("compared", "Compare"),
      when("balance", "coded", ticks("compared_categories", "Of these, the numbers are codes for categories in"))
    ),
    h2("Who was recruited"),
    problem_box("balance_problem"),
    uiOutput("balance"),
    picture("balance_plot"),
    code_box("balance_code")
  )
}

balance_server <- function(input, output, session, data) {
  observe(priority = 5, {
    taken <- c(input$cluster, input$treatment, input$period, input$time, input$person, input$count)
    offer_ticks(input, session, "compared", setdiff(data$columns(), taken))
  })
  coded <- reactive(coded_columns(data, input$compared))
  observe(priority = 4, offer_ticks(input, session, "compared_categories", coded()))
  applicable(input, output, "balance", function() list(coded = length(coded()) > 0))
  balance <- reactive({
    if (!is.null(data$trial()$error) || length(input$compared) == 0) return(passed_on(data$trial()))
    rows <- with_categories(input, input$compared)
    arguments <- c(rows, data$roles(), list(covariates = input$compared, strata = input$strata, seed = 1))
    slow_step("Comparing", data$read(), "balance", call_with("sw_balance", arguments))
  })
  output$balance_problem <- renderUI(problem(balance()))
  output$balance <- renderUI({
    table <- balance()$value
    if (is.null(table)) {
      return(tagList(data$banner(), p("Tick the characteristics to compare between control and intervention.")))
    }
    tagList(
      data$banner(), data_warnings(data),
      div(id = "baseline", result_table(table, "baseline")),
      save_button("save_baseline", "Baseline table (CSV)"),
      h3("Allowing for changes over time"),
      div(id = "adjusted", result_table(table, "balance")),
      p(class = "note", attr(table, "description")), notes(list(balance()), list(data$trial())),
      save_button("save_balance", "Balance (CSV)")
    )
  })
  output$balance_plot <- render_picture(
    function() plot(req(balance()$value)), "Each characteristic's standardised difference",
    function() 130 + 28 * nrow(req(balance()$value)), narrowest = 560
  )
  output$save_baseline <- save_csv("baseline", function() attr(value(balance()), "baseline"))
  output$save_balance <- save_csv("balance", function() value(balance()))
  output$balance_code <- renderText({
    req(balance()$value)
    code_of(list(balance()), "attr(balance, \"baseline\")", "balance", "plot(balance)")
  })
}
