search_ui <- function() {
  about <- function(name) option(name, "search")
  maybe <- function(flag, ...) when("search", flag, ...)
  cost <- function(name, label, value) number(paste0("cost_", name), label, value, min = 0)
  limit <- function(name, label) option_number(name, label, about(name), min = 0)
  tick <- function(name, label) with_help(checkboxInput(name, label), label, about(name)$help)
  range <- function(name, label) {
    end <- function(side) number(paste0("search_", name, "_", side), paste(label, side), NA, min = 0, step = 0.01)
    maybe(name, pair(end("from"), end("to")))
  }
  view(
    tagList(
      option_menu("minimise", "Look for", about("minimise")),
      maybe(
        "costs",
        pair(cost("cluster", "Cost of a cluster", 1000), cost("period", "Of an open cluster-period", 100)),
        pair(cost("control", "Of a participant under control", 10), cost("treated", "Under intervention", 10))
      ),
      menu("search_goal", "Goal", c("Reach a power" = "power", "Keep to a budget" = "budget")),
      maybe("power", option_number("search_power", "Power to reach", about("power"), 0.8, max = 1, step = 0.05)),
      maybe("budget", option_number("budget", "Budget", about("budget"), min = 0)),
      limit("max_clusters", "Most clusters allowed"),
      more(
        "What the trial allows",
        tick("gaps", "Clusters may pause recruitment"), tick("end_treated", "All end under intervention"),
        limit("max_switches", "Most clusters that switch at once"), limit("min_control", "Least periods under control"),
        limit("min_clusters", "Fewest clusters")
      ),
      more(
        "If the correlations are in doubt", p(class = "note", "The power is then reached at the worst of them."),
        range("icc", "ICC"), range("cluster_sd", "Clusters' SD"), range("cac", "CAC")
      ),
      number("search_seed", "Seed", 1),
      actionButton("search", "Search", class = "btn-primary")
    ),
    h2("Search for a design"),
    uiOutput("search_start"),
    problem_box("search_problem"),
    uiOutput("search_result"),
    picture("search_design"),
    uiOutput("search_comparison"),
    when("result", "found", allocation_ui(""), code_box("search_code"))
  )
}

search_call <- function(input, given, plan) {
  each <- function(names, read) lapply(stats::setNames(nm = names), read)
  ranges <- each(c("icc", "cluster_sd", "cac"), function(name) {
    ends <- lapply(paste0("search_", name, c("_from", "_to")), given, name)
    if (any(lengths(ends) > 0)) vapply(ends, function(end) as.double(c(end, NA)[1]), 0)
  })
  costs <- each(c("cluster", "period", "control", "treated"), function(name) given(paste0("cost_", name), "costs"))
  limits <- each(
    c("gaps", "end_treated", "max_switches", "min_control", "min_clusters", "max_clusters"),
    function(id) filled(input[[id]])
  )
  goal <- if (input$search_goal == "power") list(power = input$search_power) else list(budget = input$budget)
  call_with("sw_search", c(
    quote(scenario), goal, plan$arguments(), list(minimise = input$minimise, costs = do.call(numbers_of, costs)),
    limits, ranges, seed = input$search_seed
  ))
}

# Rounded down, as in the search's own words, so that a near miss never looks like the target.
reached <- function(power) percent(floor(1000 * power + 1e-9) / 1000)

comparison_table <- function(table) {
  known <- function(x, text) if (!all(is.na(x))) text(x)
  Filter(length, list(
    Design = capitalised(table$design), Clusters = whole(table$clusters), Sequences = whole(table$sequences),
    Participants = whole(table$people), Cost = known(table$cost, whole), Power = reached(table$power),
    "Clusters for the target" = known(table$clusters.needed, whole),
    "Participants for the target" = known(table$people.needed, whole),
    "Cost for the target" = known(table$cost.needed, whole),
    "Within the limits" = known(table$allowed, function(allowed) ifelse(allowed, "yes", "no"))
  ))
}

design_table <- function(design) {
  table <- as.data.frame(unclass(design))
  cbind(cluster = seq_len(nrow(table)), stats::setNames(table, paste("period", seq_along(table))))
}

search_server <- function(input, output, plan) {
  given <- applicable(input, output, "search", function() {
    flags <- scenario_flags(input)
    list(
      icc = flags$icc, cluster_sd = flags$time_to_event || (flags$linked && isTruthy(input$plan_cluster_sd)),
      cac = flags$cac,
      costs = input$minimise == "cost", power = input$search_goal == "power", budget = input$search_goal == "budget"
    )
  })
  call <- reactive(search_call(input, given, plan))
  found <- on_request(reactive(input$search), "Searching", plan$scenario, "found", call)
  applicable(input, output, "result", function() list(found = is.null(found()$error)))
  output$search_problem <- renderUI(if (is.null(plan$scenario()$error)) problem(found()) else problem(plan$scenario()))
  output$search_start <- renderUI(tagList(
    p("The search chooses when each cluster switches and when it recruits. It starts from the Planning view's trial:"),
    p(class = "note", paste(utils::capture.output(print(value(plan$scenario()))), collapse = " "))
  ))
  output$search_result <- renderUI({
    result <- value(found())
    tagList(
      h3(id = "search_found", paste0(
        whole(result$people), " participants in ", result$clusters, " clusters give ", reached(result$power), " power"
      )),
      p(result$description),
      notes(list(found()), list(list(notes = lapply(result$caveats, function(text) list(text = text)))))
    )
  })
  output$search_design <- render_picture(
    function() plot(value(found())), "The design that was found"
  )
  output$search_comparison <- renderUI({
    result <- value(found())
    tagList(
      save_button("save_design", "The design (CSV)"),
      h3("Compared with the usual designs"), text_table(comparison_table(result$comparison)),
      if (length(result$caveats) > 0) list(h3("What the saving rests on"), tags$ul(lapply(result$caveats, tags$li)))
    )
  })
  output$save_design <- save_csv("design", function() design_table(value(found())$design))
  allocation <- allocation_server(input, output, "", found, quote(found))
  output$search_code <- renderText({
    value(found())
    code_of(list(found(), allocation()), "found", "plot(found)", allocation()$name)
  })
}
