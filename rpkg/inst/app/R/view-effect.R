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
      if (!is.null(about)) {
        p(paste0(
          "From ", about$description, ", on ", whole(about$summary$nobs), " ",
          internal$units_of(list(cohort = about$cohort, columns = about$trial)), ". The intervention is ",
          about$treated, if (!is.null(about$event)) ", and the event is ", about$event, "."
        ))
      },
      data_warnings(data), notes(list(fit()), list(data$trial()))
    )
  })
}

ratio_of <- function(fit) if (is.null(fit$error) && internal$has_ratio(fit$value)) TRUE

effect_server <- function(input, output, data, fit, ask) {
  show_fit(output, data, fit)
  applicable(input, output, "effect", function() list(plot = input$effect != "constant" || isTruthy(input$by)))
  effects <- reactive(ask("effects", "sw_effect", exponentiate = ratio_of(fit())))
  margins <- reactive(if (internal$mean_word(value(fit())) != "mean") ask("margins", "sw_margins"))
  icc <- reactive(slow_step("Finding intervals", fit(), "icc", quote(sw_icc(fit))))
  plotted <- reactive(if (NROW(effects()$value) > 1) ask("picture", "plot"))
  tests <- reactive(Filter(length, list(
    interaction = if (length(value(fit())$subgroups) > 0) ask("interaction", "sw_interaction"),
    "a constant effect" = if (value(fit())$model$effect != "constant") ask("constancy", "sw_constancy")
  )))
  output$effects <- renderUI({
    about <- value(fit())
    if (!is.null(effects()$error)) return(problem(effects()))
    tagList(
      p(class = "lead-in", internal$effect_caption(about)), text_table(internal$effects_table(effects()$value, about)),
      notes(list(effects()), list(fit())), save_button("save_effects", "Effects (CSV)")
    )
  })
  output$effect_plot <- render_picture(
    function() value(req(plotted())), "The effect at each time or in each subgroup, with its interval",
    function() 90 * internal$effect_inches(value(fit()))
  )
  output$joint_tests <- renderUI(tagList(
    unname(Map(function(test, what) {
      if (is.null(test$error)) p(internal$joint_sentence(what, test$value)) else div(class = "note", test$error)
    }, tests(), names(tests()))),
    notes(unname(tests()), list(fit(), effects()))
  ))
  output$margins <- renderUI({
    table <- req(margins())$value
    tagList(
      h3("Absolute and relative effects"), problem(margins()),
      if (!is.null(table)) list(
        p(internal$margins_sentence(fit()$value)), text_table(internal$margins_table(table, fit()$value)),
        notes(list(margins()), list(fit(), effects())), save_button("save_margins", "These effects (CSV)")
      )
    )
  })
  output$icc <- renderUI({
    table <- value(icc())
    labelled <- Filter(function(note) internal$explains_link(note$text), icc()$notes)
    tagList(
      h3("Correlation within clusters"), text_table(internal$icc_table(table, fit()$value)),
      notes(list(icc()), list(fit(), list(notes = labelled))), save_button("save_icc", "Correlations (CSV)")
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
