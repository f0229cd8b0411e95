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
          c(Clusters = "clusters", "People per cell" = "size", Effect = "effect", ICC = "icc")
        )),
        picture("power_curve"), uiOutput("curve_problem")
      ),
      div(class = "col-lg-5", picture("plan_design"))
    ),
    uiOutput("sizes"),
    h3("Check by simulation"),
    div(class = "narrow", pair(
      number("plan_trials", "Trials", 1000, min = 100, step = 1000),
      div(class = "form-group", actionButton("plan_simulate", "Simulate"))
    )),
    uiOutput("simulated"),
    code_box("planning_code")
  )
}

largest_icc <- function(scenario) {
  if (scenario$icc_treated > scenario$icc) scenario$icc_treated else min(0.9, max(0.1, 2 * scenario$icc))
}

# The parameter that the core varies for a choice of the menu, and its values.
curve_arguments <- function(choice, scenario, power) {
  counts <- table(apply(scenario$design, 1, paste, collapse = " "))
  shared <- max(which(vapply(seq_len(min(counts)), function(k) all(counts %% k == 0), TRUE)))
  if (choice == "effect" && !is.null(power[["treated"]])) choice <- "treated"
  if (choice == "icc" && !is.null(scenario[["cluster_sd"]])) choice <- "cluster_sd"
  values <- switch(choice,
    clusters = sum(counts) / shared * round(shared * 1:10 / 4),
    size = round(scenario[["size"]] * c(1:8 / 4, 2.5, 3)),
    effect = scenario[["effect"]] * 1:10 / 5,
    treated = signif(power$control + (power$treated - power$control) * 1:10 / 6, 4),
    cluster_sd = max(0.1, scenario$cluster_sd) * 0:10 / 5,
    icc = 0:10 / 10 * largest_icc(scenario)
  )
  least <- switch(choice, clusters = 3, size = 1, treated = 1e-9, -Inf)
  most <- if (choice == "treated" && scenario$family == "binomial") 1 else Inf
  list(choice, unique(values[values >= least & values < most]))
}

sizes_table <- function(solved, word) {
  column <- function(name) vapply(solved, function(one) as.double(c(one$value[[name]], NA)[1]), 0)
  effect <- if (is.null(word)) list(Effect = figure(column("effect"))) else list(figure(column("treated")))
  if (!is.null(word)) names(effect) <- paste(word, "under intervention")
  c(
    list(
      "Solved for" = names(solved), Clusters = column("clusters"), "People per cell" = column("size"),
      "People in all" = whole(column("people"))
    ),
    effect, list(Power = percent(column("power")))
  )
}

planning_server <- function(input, output, plan) {
  scenario <- plan$scenario
  plan_call <- function(fun, ...) call_with(fun, c(quote(scenario), list(...), plan$arguments()))
  calculate <- function(name, ...) slow_step("Calculating", scenario(), name, plan_call(...))
  power <- reactive(calculate("power", "sw_power"))
  curve <- reactive({
    along <- curve_arguments(input$plan_curve, value(scenario()), value(power()))
    calculate("curve", "sw_power_curve", along[[1]], along[[2]])
  })
  sizes <- reactive({
    unknowns <- c(Clusters = "clusters", "People per cell" = "size", "Detectable effect" = "effect")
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
  }, "The planned design", function() max(370, grid_height(nrow(value(scenario())$design)) * 0.55), narrowest = 300)
  output$sizes <- renderUI({
    value(power())
    solved <- Filter(function(one) isFALSE(is.na(one$value$power)), sizes())
    equal <- solved$Clusters$value
    word <- if (!input$plan_subgroups) switch(input$plan_family, binomial = "Risk", poisson = "Rate")
    tagList(
      h3("Ways to reach the target"),
      if (length(solved) > 0) text_table(sizes_table(solved, word)),
      if (isTRUE(equal$clusters.equal > equal$clusters)) {
        p(paste0("Equal sequences need ", equal$clusters.equal, " clusters, for ", percent(equal$power.equal), "."))
      },
      do.call(problem, unname(sizes())), notes(sizes(), list(power()))
    )
  })
  output$simulated <- renderUI(show_simulated(simulated(), power()))
  output$planning_code <- renderText({
    value(power())
    check <- tryCatch(simulated(), shiny.silent.error = function(unrequested) NULL)
    code_of(
      c(list(power(), curve()), sizes(), list(check)), "power", if (is.null(curve()$error)) "plot(curve)",
      "plot(scenario$design)"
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
      "Standard errors" = vapply(vcovs, internal$vcov_words, ""), Power = percent(column("")),
      "Monte Carlo error" = percent(column(".mcse")), "Trials without an answer" = whole(column(".failed"))
    )),
    notes(list(simulated), list(power))
  )
}
