# The Analysis view's inputs, and the fit that they make.

analysis_ui <- function() {
  maybe <- function(flag, ...) when("analysis", flag, ...)
  view(
    tagList(
      menu("outcome", "Outcome"),
      textInput("outcome_label", "In words, for the report", width = "100%"),
      option_menu("family", "Kind of outcome", option("family")),
      maybe("two_valued", p(
        id = "two_valued", class = "note",
        "It has two values. Choose Binary for odds or risk ratios; Continuous gives a risk difference."
      )),
      maybe("logged", checkboxInput("logged", "Analyse its logarithm")),
      maybe("frequency", checkboxInput("frequency", "All the participants in a row have this same value")),
      maybe(
        "category_order",
        textAreaInput("category_order", "Its categories, one a line, from the lowest", rows = 4, width = "100%")
      ),
      maybe("follow_up", menu("follow_up", "Length of follow-up, or date of exit")),
      maybe("event", menu("event", "The event is")),
      maybe("follow_up", more(
        "More about the follow-up",
        ticks("censored", "Values that mean censoring (none ticked: the usual reading)"),
        menu("follow_up_start", "Start of follow-up, if not at entry"),
        menu("crossover", "If follow-up passes the switch", c(
          "(not stated: as at entry)" = "", "Keep the condition at entry" = "entry",
          "Switch with the cluster" = "switch",
          "Censor at the switch" = "censor"
        )),
        number("at", "Give the risks by this time (blank: automatic)", NA, min = 0),
        maybe("breaks", textInput("breaks", "Times at which the hazard changes", width = "100%", placeholder = "7, 14"))
      )),
      maybe("trials", menu("trials", "Out of, if a row counts events")),
      maybe("exposure", menu("exposure", "Time or participants at risk")),
      maybe("sd", menu("sd", "Standard deviation within a row")),
      maybe("approach", option_menu("approach", "Approach", option("approach"))),
      maybe("link", option_menu("link", "Link", option("link"))),
      maybe("correlation", option_menu("correlation", "Correlation", option("correlation"))),
      option_menu("effect", "Effect", option("effect")),
      maybe("effect_number", number("effect_number", "Its degrees of freedom (blank: as listed)", NA, min = 1)),
      option_menu("trend", "Trend", option("trend")),
      maybe("trend_number", number("trend_number", "Its number (blank: as listed)", NA, min = 1)),
      more(
        "Covariates", ticks("covariates", "Adjust for"),
        maybe("categories", ticks("categories", "Of these, the numbers are codes for categories in"))
      ),
      more(
        "Subgroups", menu("by", "An effect in each level of"),
        maybe("shared_trend", with_help(
          checkboxInput("shared_trend", "One trend for all"), "one trend", option("shared_trend")$help
        ))
      ),
      more(
        "More about the model",
        option_menu("cluster_effects", "Cluster effects", option("cluster_effects")),
        menu("trend_by", "A separate trend for each batch or stratum of"),
        menu("weights", "Sampling weights, which need independence"),
        maybe("random", option_menu("random", "Random intervention effect", option("random_intervention"))),
        maybe("method", option_menu("method", "Method", option("method"), blank = "As usual")),
        maybe("fixed_icc", option_number("fixed_icc", "Hold the ICC at", option("fixed"), step = 0.01)),
        maybe("fixed_cac", number("fixed_cac", "Hold the CAC at", NA, step = 0.05)),
        maybe("fixed_iac", number("fixed_iac", "Hold the IAC at", NA, step = 0.05))
      ),
      more(
        "Standard errors and tests",
        option_menu("vcov", "Standard errors", option("vcov"), blank = "As usual (CR3 for most models)"),
        option_menu("df", "Degrees of freedom", option("df"), blank = "As usual"),
        option_number("level", "Confidence level", option("level"), usual_level(), min = 0.5, max = 1, step = 0.01),
        menu(
          "population", "Standardised risks are those of", c("The average cluster" = "", Participants = "participants")
        ),
        menu("alternative", "The test asks whether the effect", alternatives),
        number("null", "The margin, as a ratio if the effect is one (blank: no effect)", NA, step = 0.05)
      ),
      adding_ui(), report_ui()
    ),
    h2("Effect of the intervention"),
    uiOutput("fit_summary"),
    problem_box("analysis_problem"),
    tabsetPanel(
      id = "results",
      tabPanel("Effect", effect_ui()),
      tabPanel("Outcome", outcome_ui()),
      tabPanel("Sensitivity", sensitivity_ui()),
      tabPanel("Estimands", estimands_ui()),
      tabPanel("Selection", selection_ui()),
      tabPanel("Randomisation", randomisation_ui())
    )
  )
}

usual_level <- function() as.numeric(option("level")$default)

alternatives <- c("Differs from the margin" = "", "Is below the margin" = "less", "Is above the margin" = "greater")

# Those of the choices about inference that a function is `taking`, where they are not the defaults. A blank
# level goes as NA, so that the package asks for it.
inference_arguments <- function(input, taking) {
  read <- function(id) {
    if (id == "level") return(if (!identical(input$level, usual_level())) as.double(input$level))
    if (id == "at" && !family_facts(input$family)$time_to_event) return(NULL)
    if (identical(input[[id]], "Inf")) Inf else filled(input[[id]])
  }
  lapply(stats::setNames(nm = taking), read)
}

# Where the menus start for an outcome. Nothing is kept from the last one.
first_reading <- function(outcome, size, two_valued) {
  events <- is.numeric(outcome) && is.numeric(size) &&
    all(outcome == round(outcome) & outcome >= 0 & outcome <= size, na.rm = TRUE)
  list(
    family = if (two_valued || events) family_with("binary") else option("family")$default,
    frequency = two_valued && !is.null(size)
  )
}

follow_data <- function(input, session, data, levels, coded) {
  select <- function(id, ...) reset_input(input, session, id, updateSelectInput, ...)
  observe(priority = 7, {
    columns <- data$columns()
    guess <- c(isolate(data$source()$example$roles$outcome), columns[tolower(columns) %in% c("y", "outcome")], "")[1]
    select("outcome", choices = column_choices(columns), selected = guess)
    for (id in c("by", "trend_by", "weights")) select(id, choices = column_choices(columns), selected = "")
  })
  observe(priority = 5, {
    taken <- c(input$outcome, input$cluster, input$treatment, input$period, input$time, input$person)
    offer_ticks(input, session, "covariates", setdiff(data$columns(), taken))
  })
  observe(priority = 3, offer_ticks(input, session, "categories", coded()))
  observe(priority = 4, {
    first <- first_reading(data$column(input$outcome), data$column(input$count), length(levels()) == 2)
    choices <- column_choices(data$columns())
    select("family", selected = first$family)
    select("event", choices = c("(the usual reading)" = "", value_choices(levels())), selected = "")
    select("sd", choices = choices, selected = "")
    select("crossover", selected = "")
    reset_input(input, session, "censored", updateCheckboxGroupInput, choices = value_choices(levels()))
    for (id in c("trials", "exposure", "follow_up", "follow_up_start")) select(id, choices = choices, selected = "")
    reset_input(input, session, "frequency", updateCheckboxInput, value = first$frequency)
    reset_input(input, session, "logged", updateCheckboxInput, value = FALSE)
    select("alternative", selected = "")
    for (id in c("null", "outcome_label", "sensitivity_name", "category_order", "at", "breaks")) {
      reset_input(input, session, id, updateTextInput, value = "")
    }
  })
  observe(priority = 3, {
    links <- names(catalogue()$families[[input$family]])
    select("link", choices = choices_of(option("link"), links), selected = links[1])
  })
}

analysis_server <- function(input, output, session, data) {
  levels <- reactive(values_of(data$column(input$outcome), 12))
  coded <- reactive(coded_columns(data, input$covariates))
  follow_data(input, session, data, levels, coded)
  given <- applicable(input, output, "analysis", function() {
    c(outcome_flags(input, levels()), model_flags(input), categories = length(coded()) > 0)
  })
  fit <- reactive({
    if (!is.null(data$trial()$error)) return(data$trial())
    if (!isTruthy(input$outcome)) return(prompt("Choose the outcome."))
    if (family_facts(input$family)$time_to_event && !isTruthy(input$follow_up)) {
      return(prompt("The outcome is the status at the end of follow-up. Now choose the column of follow-up."))
    }
    slow_step("Fitting", data$read(), "fit", fit_call(input, given, data, levels()))
  })
  # A step after the fit, with the choices about inference that it is `taking`.
  ask <- function(name, fun, ..., label = "Calculating", taking = c("vcov", "df", "level")) {
    slow_step(label, fit(), name, call_with(fun, c(list(quote(fit), ...), inference_arguments(input, taking))))
  }
  effect_server(input, output, data, fit, ask)
  outcome_server(input, output, fit, reactive({
    req(is.null(data$trial()$error), input$outcome)
    step(data$read(), "outcome", observed_call(fit_call(input, given, data, levels())))
  }))
  sensitivity_server(input, output, fit, ask)
  randomisation_server(input, output, fit)
  estimands_server(input, output, fit, ask)
  selection_server(input, output, fit, ask)
  report_server(input, output, fit)
  reactive(fit_call(input, given, data, levels()))
}
