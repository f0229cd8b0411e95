# The Analysis view's inputs, and the fit that they make.

analysis_ui <- function() {
  maybe <- function(flag, ...) when("analysis", flag, ...)
  view(
    tagList(
      menu("outcome", "Outcome"),
      option_menu("family", "Kind of outcome", option("family")),
      maybe("two_valued", p(
        id = "two_valued", class = "note",
        "It has two values. Choose Binary for odds or risk ratios; Continuous gives a risk difference."
      )),
      maybe("event", menu("event", "The event is")),
      maybe("trials", menu("trials", "Out of, if a row counts events")),
      maybe("exposure", menu("exposure", "Time or people at risk")),
      maybe("sd", menu("sd", "Standard deviation within a row")),
      maybe("approach", option_menu("approach", "Approach", option("approach"))),
      maybe("link", option_menu("link", "Link", option("link"))),
      option_menu("correlation", "Correlation", option("correlation")),
      option_menu("effect", "Effect", option("effect")),
      maybe("effect_number", number("effect_number", "Its degrees of freedom (blank: as listed)", NA, min = 1)),
      option_menu("trend", "Trend", option("trend")),
      maybe("trend_number", number("trend_number", "Its number (blank: as listed)", NA, min = 1)),
      more("Covariates", ticks("covariates", "Adjust for")),
      more(
        "Subgroups", menu("by", "An effect in each level of"),
        maybe("shared_trend", with_help(
          checkboxInput("shared_trend", "One trend for all"), "one trend", option("shared_trend")$help
        ))
      ),
      more(
        "More about the model",
        option_menu("vcov", "Standard errors", option("vcov")),
        maybe("random", option_menu("random", "Random intervention effect", option("random_intervention"))),
        maybe("method", option_menu("method", "Method", option("method"), blank = "As usual")),
        maybe("fixed_icc", option_number("fixed_icc", "Hold the ICC at", option("fixed"), step = 0.01)),
        maybe("fixed_cac", number("fixed_cac", "Hold the CAC at", NA, step = 0.05)),
        maybe("fixed_iac", number("fixed_iac", "Hold the IAC at", NA, step = 0.05))
      ),
      uiOutput("analysis_buttons")
    ),
    h2("Effect of the intervention"),
    uiOutput("fit_summary"),
    problem_box("analysis_problem"),
    tabsetPanel(
      id = "results",
      tabPanel("Effect", effect_ui()),
      tabPanel("Outcome", outcome_ui()),
      tabPanel("Sensitivity", sensitivity_ui()),
      tabPanel("Randomisation", randomisation_ui())
    )
  )
}

formula_of <- function(outcome, covariates) {
  add <- function(left, right) call("+", left, right)
  call("~", as.name(outcome), if (length(covariates) > 0) Reduce(add, covariates) else 1)
}

# Value labels mark a covariate's numbers as codes, if every value has one.
covariate_of <- function(name, x) {
  labels <- attr(x, "labels", exact = TRUE)
  coded <- length(labels) > 0 && all(unclass(x) %in% c(NA, labels))
  if (coded) bquote(haven::as_factor(.(as.name(name)))) else as.name(name)
}

follow_data <- function(input, session, data, levels) {
  select <- function(id, ...) reset_input(input, session, id, updateSelectInput, ...)
  last <- new.env()
  observe(priority = 7, {
    last$two <- FALSE
    columns <- data$columns()
    preset <- isolate(data$source()$example$roles)
    guess <- c(preset$outcome, columns[tolower(columns) %in% c("y", "outcome")], "")[1]
    select("outcome", choices = column_choices(columns), selected = guess)
    select("family", selected = c(preset$family, option("family")$default)[1])
    for (id in c("by", "sd")) select(id, choices = column_choices(columns), selected = "")
  })
  observe(priority = 5, {
    taken <- c(input$outcome, input$cluster, input$treatment, input$period, input$time, input$person)
    offer_ticks(input, session, "covariates", setdiff(data$columns(), taken))
  })
  observe(priority = 4, {
    two <- length(levels()) == 2
    # A row of several people with a two-valued outcome may be a frequency, and not events out of trials.
    size <- if (two) "" else input$count
    for (id in c("trials", "exposure")) {
      kept <- if (!two) intersect(peek(input, id), data$columns())
      select(id, choices = column_choices(data$columns()), selected = c(kept, size)[1])
    }
    if (two) {
      select("event", choices = c("(the usual reading)" = "", value_choices(levels())), selected = "")
      select("family", selected = "binomial")
    } else if (isTRUE(last$two) && !isTruthy(size) && identical(peek(input, "family"), "binomial")) {
      select("family", selected = option("family")$default)
    }
    last$two <- two
  })
}

analysis_flags <- function(input, levels) {
  two <- length(levels) == 2
  linear <- input$family == "gaussian"
  gee <- !linear && input$approach == "gee"
  clustered <- input$correlation %in% catalogue()$structures$clustered
  list(
    two_valued = two, event = two && input$family != "poisson" && !isTruthy(input$trials) &&
      !all(names(levels) %in% 0:1),
    trials = input$family == "binomial" && (!two || is.numeric(levels)), exposure = input$family == "poisson",
    sd = linear && isTruthy(input$count),
    approach = !linear, link = gee && length(catalogue()$links[[input$family]]) > 1, method = !gee,
    effect_number = grepl("[0-9]$", input$effect), trend_number = grepl("[0-9]$", input$trend),
    shared_trend = isTruthy(input$by), random = clustered, fixed_icc = clustered,
    fixed_cac = input$correlation %in% catalogue()$structures$process,
    fixed_iac = clustered && isTruthy(input$person)
  )
}

fit_call <- function(input, given, data, levels) {
  roles <- data$roles()
  if (!is.null(given("trials")) || !is.null(given("exposure"))) roles$count <- NULL
  covariates <- lapply(input$covariates, function(name) covariate_of(name, data$column(name)))
  call_with("sw_fit", c(formula_of(input$outcome, covariates), quote(data), roles, list(
    sd = given("sd"), family = unless_usual(input$family, option("family")), link = given("link"),
    approach = unless_usual(given("approach"), option("approach")),
    event = chosen_values(levels, given("event")), trials = given("trials"), exposure = given("exposure"),
    correlation = input$correlation,
    effect = unless_usual(renumbered(input$effect, given("effect_number")), option("effect")),
    trend = unless_usual(renumbered(input$trend, given("trend_number")), option("trend")),
    random_intervention = unless_usual(given("random"), option("random_intervention")),
    method = given("method"), by = input$by, shared_trend = given("shared_trend"),
    fixed = numbers_of(icc = given("fixed_icc"), cac = given("fixed_cac"), iac = given("fixed_iac"))
  )))
}

# The plot of the outcome that needs no fit, from the arguments of a fit that are about its data.
observed_call <- function(call) {
  arguments <- as.list(call)[-1]
  kept <- c("", names(formals(sw_trial)), "sd", "event", "trials", "exposure")
  call_with("sw_plot_outcome", arguments[names(arguments) %in% kept])
}

analysis_server <- function(input, output, session, data) {
  levels <- reactive(values_of(data$column(input$outcome), 2))
  follow_data(input, session, data, levels)
  observe(priority = 5, {
    links <- unlist(catalogue()$links[[input$family]])
    reset_input(input, session, "link", updateSelectInput,
      choices = choices_of(option("link"), links), selected = links[1]
    )
  })
  given <- applicable(input, output, "analysis", function() analysis_flags(input, levels()))
  fit <- reactive({
    if (!is.null(data$trial()$error)) return(data$trial())
    if (!isTruthy(input$outcome)) return(no_step("Choose the outcome."))
    slow_step("Fitting", data$read(), "fit", fit_call(input, given, data, levels()))
  })
  # A step after the fit, under the chosen variance estimator.
  ask <- function(name, fun, ..., label = "Calculating") {
    slow_step(label, fit(), name, call_of(fun, quote(fit), ..., vcov = unless_usual(input$vcov, option("vcov"))))
  }
  effect_server(input, output, data, fit, ask)
  outcome_server(output, fit, reactive({
    req(is.null(data$trial()$error), input$outcome)
    step(data$read(), "outcome", observed_call(fit_call(input, given, data, levels())))
  }))
  sensitivity_server(output, fit, ask)
  randomisation_server(input, output, fit)
  report_server(input, output, data, fit)
}

report_server <- function(input, output, data, fit) {
  report_call <- function(file, export = NULL) {
    baseline <- if (length(input$compared) > 0) bquote(data[.(union(input$covariates, input$compared))])
    call_of("sw_report", quote(fit), file,
      strata = input$strata, vcov = unless_usual(input$vcov, option("vcov")), baseline = baseline, export = export
    )
  }
  output$analysis_buttons <- renderUI({
    value(fit())
    div(
      class = "downloads", h4("Download"),
      downloadButton("save_report", "Report (HTML)", class = "btn-primary", icon = NULL),
      downloadButton("save_parts", "With its tables and figures (zip)", icon = NULL),
      p(class = "note", "Its baseline table holds the covariates, and whatever is ticked in the Balance view."),
      more("R code for the report", pre(deparse1(report_call("report.html", "report.zip"))))
    )
  })
  write <- function(...) {
    written <- slow_step("Writing the report", fit(), "written", report_call(...))
    if (is.null(written$error)) return(invisible())
    showNotification(written$error, type = "error", duration = NULL)
    stop(safeError(written$error))
  }
  output$save_report <- downloadHandler("report.html", write)
  output$save_parts <- downloadHandler("report.zip", function(file) {
    page <- tempfile(fileext = ".html")
    on.exit(unlink(page))
    write(page, file)
  })
}
