# The Analysis view's main results: the effect, the margins and the correlations.

effect_ui <- function() {
  tagList(
    uiOutput("effects"), when("effect", "plot", picture("effect_plot")), uiOutput("joint_tests"),
    uiOutput("margins"), uiOutput("icc"), code_box("analysis_code")
  )
}

show_fit <- function(output, data, fit) {
  output$analysis_problem <- renderUI(problem(fit()))
  output$fit_summary <- renderUI({
    about <- fit()$value
    tagList(
      data$banner(),
      if (!is.null(about)) p(toString(about)),
      data_warnings(data), notes(list(fit()), list(data$trial()))
    )
  })
}

ratio_of <- function(fit) if (is.null(fit$error) && !is.null(fit$value[["ratio"]])) TRUE

effect_server <- function(input, output, data, fit, ask) {
  show_fit(output, data, fit)
  applicable(input, output, "effect", function() list(plot = input$effect != "constant" || isTruthy(input$by)))
  effects <- reactive(ask(
    "effects", "sw_effect", exponentiate = ratio_of(fit()), taking = c("vcov", "df", "level", "null", "alternative")
  ))
  margins <- reactive(if (!value(fit())$facts$continuous || fit()$value$binary) {
    timed <- fit()$value$facts$time_to_event
    at <- if (timed) c(filled(input$at), quote(fit$horizon))[[1]]
    ask("margins", "sw_margins", at = at, taking = c("vcov", "df", "level", "population"))
  })
  icc <- reactive(ask("icc", "sw_icc", label = "Finding confidence intervals", taking = "level"))
  plotted <- reactive(if (NROW(effects()$value) > 1) ask("picture", "plot"))
  tests <- reactive(Filter(length, list(
    interaction = if (length(value(fit())$subgroups) > 0) ask("interaction", "sw_interaction", taking = "vcov"),
    constancy = if (value(fit())$model$effect != "constant") ask("constancy", "sw_constancy", taking = "vcov")
  )))
  output$effects <- renderUI({
    about <- value(fit())
    if (!is.null(effects()$error)) return(problem(effects()))
    tagList(
      captioned_table(effects()$value, "effect", about, input$level),
      notes(list(effects()), list(fit())), save_button("save_effects", "Effects (CSV)")
    )
  })
  output$effect_plot <- render_picture(
    function() value(req(plotted())), "The effect at each time or in each subgroup, with its confidence interval"
  )
  output$joint_tests <- renderUI(tagList(
    unname(Map(function(test, type) {
      if (!is.null(test$error)) return(div(class = "note", test$error))
      p(attr(sw_table(test$value, type, fit()$value), "caption"))
    }, tests(), names(tests()))),
    notes(unname(tests()), list(fit(), effects()))
  ))
  output$margins <- renderUI({
    table <- req(margins())$value
    tagList(
      h3("Absolute and relative effects"), problem(margins()),
      if (!is.null(table)) list(
        captioned_table(table, "margins", fit()$value, input$level),
        notes(list(margins()), list(fit(), effects())), save_button("save_margins", "These effects (CSV)")
      )
    )
  })
  output$icc <- renderUI({
    table <- value(icc())
    req(nrow(table) > 0)
    tagList(
      h3("Correlation within clusters"), captioned_table(table, "icc", fit()$value, input$level),
      notes(list(icc()), list(fit()), skipped = "icc_link_scale"), save_button("save_icc", "Correlations (CSV)")
    )
  })
  output$save_effects <- save_csv("effects", function() value(effects()))
  output$save_margins <- save_csv("margins", function() value(margins()))
  output$save_icc <- save_csv("icc", function() value(icc()))
  output$analysis_code <- renderText({
    value(effects())
    shown_code(c(list(effects(), plotted()), tests(), list(margins(), icc())))
  })
}
