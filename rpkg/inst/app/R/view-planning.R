planning_ui <- function() {
  view(
    scenario_ui(),
    problem_box("planning_problem"),
    uiOutput("power"),
    fluidRow(
      div(
        class = "col-lg-7",
        div(class = "narrow", menu(
          "plan_curve", "Draw power against",
          c(Clusters = "clusters", "Participants per cluster-period" = "size", Effect = "effect", ICC = "icc")
        )),
        picture("power_curve"), uiOutput("curve_problem")
      ),
      div(class = "col-lg-5", picture("plan_design"))
    ),
    uiOutput("sizes"),
    uiOutput("power_grid"),
    h3("Check by simulation"),
    div(class = "narrow", pair(
      number("plan_trials", "Trials", 1000, min = 100, step = 1000),
      div(class = "form-group", actionButton("plan_simulate", "Simulate"))
    )),
    uiOutput("simulated"),
    allocation_ui("plan_"),
    code_box("planning_code")
  )
}

largest_icc <- function(scenario) {
  if (scenario$icc_treated > scenario$icc) scenario$icc_treated else min(0.9, max(0.1, 2 * scenario$icc))
}

# The parameter that the core varies for a choice of the menu. For the numbers that it can solve for, it also
# chooses values that include the answers in the table.
curve_arguments <- function(choice, scenario, power, target) {
  if (choice == "effect" && !is.null(power[["treated"]])) choice <- "treated"
  if (choice != "icc") return(list(choice, power = target))
  spread <- scenario[["cluster_sd"]]
  if (!is.null(spread)) return(list("cluster_sd", max(0.1, spread) * 0:10 / 5))
  list("icc", sort(unique(signif(c(scenario$icc, 0:10 / 10 * largest_icc(scenario)), 6))))
}

# Power for ICCs from half to twice the scenario's, and for CACs about its own.
grid_call <- function(scenario, plan_call) {
  icc <- signif(scenario$icc * c(0.5, 0.75, 1, 1.5, 2), 6)
  icc <- icc[icc < 1 & (icc <= scenario$icc_treated | scenario$icc_treated == scenario$icc)]
  curve <- plan_call("sw_power_curve", "icc", icc)
  if (is.null(scenario[["cac"]]) || !scenario$correlation %in% catalogue()$structures$process) return(curve)
  curve[[2]] <- quote(update(scenario, cac = cac))
  cac <- sort(unique(c(scenario$cac, 0.4, 0.6, 0.8, 0.95)))
  bquote(do.call(rbind, lapply(.(cac), function(cac) cbind(cac = cac, .(curve)))))
}

grid_table <- function(grid) {
  grid <- grid[grid$term == grid$term[nrow(grid)], ]
  powers <- if (is.null(grid[["cac"]])) list(Power = grid$power) else split(grid$power, paste("CAC", grid$cac))
  c(list(ICC = unique(grid$value)), lapply(powers, percent))
}

# The test that the power is for, in words.
test_words <- function(power, alpha, one_sided) {
  kind <- if (power$vcov[1] == "model") "model-based" else paste("cluster-robust", paste0("(", power$vcov[1], ")"))
  paste0(
    "This is for a ", if (one_sided) "one" else "two", "-sided t test at the ", 100 * alpha, "% level, with ", kind,
    " standard errors and ",
    signif(power$df[1], 3), " degrees of freedom."
  )
}

sizes_table <- function(solved, word) {
  column <- function(name) vapply(solved, function(one) as.double(c(one$value[[name]], NA)[1]), 0)
  effect <- list(Effect = sw_format(column("effect")))
  if (!is.null(word)) {
    effect <- list(sw_format(column("treated"), if (word == "Risk") "percent" else "figures"))
    names(effect) <- paste(word, "under intervention")
  }
  c(
    list(
      "Solved for" = names(solved), Clusters = column("clusters"), "Participants per cluster-period" = column("size"),
      "Participants in all" = whole(column("people"))
    ),
    effect, list(Power = percent(column("power")))
  )
}

unknowns <- c(Clusters = "clusters", "Participants per cluster-period" = "size", "Detectable effect" = "effect")

planning_server <- function(input, output, plan) {
  scenario <- plan$scenario
  plan_call <- function(fun, ...) call_with(fun, c(quote(scenario), list(...), plan$arguments()))
  calculate <- function(name, ...) slow_step("Calculating", scenario(), name, plan_call(...))
  power <- reactive(calculate("power", "sw_power"))
  curve <- reactive({
    along <- curve_arguments(input$plan_curve, value(scenario()), value(power()), input$plan_target)
    do.call(calculate, c("curve", "sw_power_curve", along))
  })
  grid <- reactive(if (isTRUE(value(scenario())[["icc"]] > 0) && is.null(power()$error)) {
    slow_step("Calculating", scenario(), "grid", grid_call(scenario()$value, plan_call))
  })
  allocation <- allocation_server(input, output, "plan_", scenario, quote(scenario$design))
  sizes <- reactive({
    lapply(unknowns, function(unknown) {
      calculate(paste0("by_", unknown), "sw_size", power = input$plan_target, solve = unknown)
    })
  })
  simulated <- on_request(
    reactive(input$plan_simulate), "Simulating", scenario, "simulated",
    reactive(plan_call("sw_power", simulate = input$plan_trials))
  )
  output$planning_problem <- renderUI(problem(power()))
  output$power <- renderUI({
    result <- value(power())
    robust <- result[["power.CR3"]]
    tagList(
      h2("Power: ", span(id = "power_value", percent(result$power))),
      p(id = "power_test", test_words(result, input$plan_alpha, plan$applies()$margin)),
      if (isFALSE(is.na(robust))) {
        p(strong(id = "power_robust", percent(robust)), "with CR3 standard errors, the default of an analysis.")
      },
      p(attr(result, "description")), notes(list(scenario(), power()))
    )
  })
  output$curve_problem <- renderUI(tagList(problem(curve()), notes(list(curve()), list(power()))))
  output$power_curve <- render_picture(function() {
    plot(value(curve())) + ggplot2::geom_hline(yintercept = input$plan_target, linetype = "dotted", na.rm = TRUE)
  }, "Power over a range of one parameter", function() 300, narrowest = 300)
  output$plan_design <- render_picture(function() {
    value(power())
    plot(scenario()$value$design)
  }, "The planned design", function() 370, narrowest = 300)
  output$sizes <- renderUI({
    value(power())
    solved <- Filter(function(one) isFALSE(is.na(one$value$power)), sizes())
    equal <- solved$Clusters$value
    word <- if (!input$plan_subgroups && !is.null(power()$value[["treated"]])) {
      if (plan$applies()$risks) "Risk" else if (plan$applies()$counts) "Rate"
    }
    tagList(
      h3("Ways to reach the target"),
      if (length(solved) > 0) text_table(sizes_table(solved, word)),
      if (isTRUE(equal$clusters.equal > equal$clusters)) {
        p(paste0("Equal sequences need ", equal$clusters.equal, " clusters, for ", percent(equal$power.equal), "."))
      },
      do.call(problem, unname(sizes())), notes(sizes(), list(power()))
    )
  })
  output$power_grid <- renderUI(tagList(
    h3("Power if the correlations are different"), problem(req(grid())),
    if (is.null(grid()$error)) text_table(grid_table(grid()$value))
  ))
  output$simulated <- renderUI(show_simulated(simulated(), power()))
  output$planning_code <- renderText({
    value(power())
    check <- tryCatch(simulated(), shiny.silent.error = function(unrequested) NULL)
    code_of(
      c(list(power(), curve()), sizes(), list(grid(), check, allocation())), "power",
      if (is.null(curve()$error)) "plot(curve)", "plot(scenario$design)"
    )
  })
}

show_simulated <- function(simulated, power) {
  table <- simulated$value
  if (is.null(table)) return(problem(simulated))
  vcovs <- sub("^simulated\\.(.*)\\.mcse$", "\\1", grep("^simulated\\..*\\.mcse$", names(table), value = TRUE))
  column <- function(suffix) unlist(table[1, paste0("simulated.", vcovs, suffix)])
  tagList(
    text_table(list(
      "Standard errors" = sub("^model$", "model-based", vcovs), Power = percent(column("")),
      "Monte Carlo error" = percent(column(".mcse")), "Trials without an answer" = whole(column(".failed"))
    )),
    notes(list(simulated), list(power))
  )
}
