planning_ui <- function() {
  pair <- function(...) div(class = "pair", ...)
  view(
    tagList(
      pair(number("plan_clusters", "Clusters", 16, min = 3), number("plan_periods", "Periods", 5, min = 3)),
      pair(
        number("plan_size", "People per cell", 30, min = 1), number("plan_transition", "Transition periods", 0, min = 0)
      ),
      pair(
        number("plan_effect", "Effect", 0.25, step = 0.05), number("plan_sd", "Residual SD", 1, min = 0, step = 0.1)
      ),
      menu("plan_correlation", "True correlation", structures, "ctd"),
      pair(
        number("plan_icc", "ICC", 0.05, min = 0, max = 1, step = 0.01),
        conditionalPanel(
          "input.plan_correlation != 'exch'", number("plan_cac", "CAC", 0.5, min = 0, max = 1, step = 0.05)
        )
      ),
      number("plan_icc_treated", "ICC under intervention (blank: the same)", NA, min = 0, max = 1, step = 0.01),
      menu("plan_analysis", "Analysed with", c("The true correlation" = "", structures)),
      pair(
        number("plan_alpha", "Level of the test", 0.05, step = 0.01),
        number("plan_target", "Target power", 0.8, step = 0.05)
      ),
      menu(
        "plan_curve", "Draw power against",
        c(Clusters = "clusters", "People per cell" = "size", Effect = "effect", ICC = "icc")
      ),
      problem_box("planning_problem")
    ),
    uiOutput("power"),
    fluidRow(div(class = "col-lg-7", picture("power_curve")), div(class = "col-lg-5", picture("plan_design"))),
    uiOutput("sizes"),
    code_box("planning_code")
  )
}

curve_values <- function(parameter, scenario) {
  sequences <- apply(scenario$design, 1, paste, collapse = " ")
  counts <- table(sequences)
  shared <- max(which(vapply(seq_len(min(counts)), function(k) all(counts %% k == 0), TRUE)))
  unit <- length(sequences) / shared
  values <- switch(parameter,
    clusters = unit * round(shared * 1:10 / 4),
    size = round(scenario$size * c(1:8 / 4, 2.5, 3)),
    effect = scenario$effect * 1:10 / 5,
    icc = (
      if (scenario$icc_treated > scenario$icc) scenario$icc_treated else min(0.9, max(0.1, 2 * scenario$icc))
    ) * 0:10 / 10
  )
  unique(values[values >= switch(parameter, clusters = 3, size = 1, -Inf)])
}

planning_server <- function(input, output) {
  scenario <- reactive({
    design <- call_of(
      "sw_design", input$plan_clusters, periods = input$plan_periods, transition = input$plan_transition
    )
    step(no_step(), "scenario", call_of("sw_scenario", design,
      size = input$plan_size, icc = input$plan_icc, icc_treated = if (isTruthy(
        input$plan_icc_treated
      )) input$plan_icc_treated,
      cac = if (input$plan_correlation != "exch") input$plan_cac, sd = input$plan_sd,
      correlation = input$plan_correlation, effect = input$plan_effect
    ))
  })
  plan <- function(name, fun, ...) {
    analysis <- if (isTruthy(input$plan_analysis)) call("sw_analysis", input$plan_analysis)
    slow_step(
      "Calculating", scenario(), name, call_of(fun, quote(scenario), ..., analysis = analysis, alpha = input$plan_alpha)
    )
  }
  power <- reactive(plan("power", "sw_power"))
  curve <- reactive({
    if (!is.null(power()$error)) return(power())
    plan("curve", "sw_power_curve", input$plan_curve, curve_values(input$plan_curve, scenario()$value))
  })
  unknowns <- c(Clusters = "clusters", "People per cell" = "size", "Detectable effect" = "effect")
  sizes <- reactive(lapply(unknowns, function(unknown) {
    plan(paste0("by_", unknown), "sw_size", power = input$plan_target, solve = unknown)
  }))
  output$planning_problem <- renderUI(problem(power(), curve()))
  output$power <- renderUI({
    result <- value(power())
    tagList(
      h2("Power: ", span(id = "power_value", sprintf("%.1f%%", 100 * result$power))),
      p(attr(result, "description")),
      div(class = "note", "With few clusters, a CR3 test has less power than this."),
      notes(list(scenario(), power()))
    )
  })
  output$power_curve <- render_picture(function() {
    plot(value(curve())) + ggplot2::geom_hline(yintercept = input$plan_target, linetype = "dotted", na.rm = TRUE)
  }, "Power over a range of one parameter", function() 330)
  output$plan_design <- render_picture(function() {
    value(power())
    plot(scenario()$value$design)
  }, "The planned design", function() max(330, grid_height(nrow(value(scenario())$design)) * 0.55))
  output$sizes <- renderUI({
    value(power())
    solved <- Filter(function(one) isFALSE(is.na(one$value$power)), sizes())
    table <- do.call(rbind, lapply(solved, function(one) as.data.frame(one$value)))
    tagList(
      h3("Ways to reach the target"),
      if (length(solved) > 0) text_table(list(
        "Solved for" = names(solved), Clusters = table$clusters, "People per cell" = table$size,
        "People in all" = format(table$people, big.mark = ",", scientific = FALSE, trim = TRUE),
        Effect = figure(table$effect), Power = sprintf("%.1f%%", 100 * table$power)
      )),
      do.call(problem, unname(sizes())), notes(sizes(), list(power()))
    )
  })
  output$planning_code <- renderText({
    value(power())
    code_of(
      c(list(power(), curve()), sizes()), "power", if (is.null(curve()$error)) "plot(curve)", "plot(scenario$design)"
    )
  })
}
