# The trial to be planned and its analysis, which the Planning and Search views share.

scenario_ui <- function() {
  about <- function(name) option(name, "scenario")
  maybe <- function(flag, ...) when("plan", flag, ...)
  share <- function(id, label, value, name, step = 0.01) {
    option_number(id, label, about(name), value, min = 0, max = 1, step = step)
  }
  tagList(
    option_menu("plan_type", "Design", option("type", "search")),
    pair(number("plan_clusters", "Clusters", 16, min = 3), number("plan_periods", "Periods", 5, min = 1)),
    pair(
      number("plan_size", "People per cell", 30, min = 1),
      maybe("transition", number("plan_transition", "Transition periods", 0, min = 0))
    ),
    option_menu("plan_family", "Outcome", about("family")),
    maybe("gaussian", pair(
      number("plan_effect", "Effect", 0.25, step = 0.05),
      option_number("plan_sd", "Residual SD", about("sd"), as.numeric(about("sd")$default), min = 0, step = 0.1)
    )),
    maybe("binomial", pair(
      number("plan_risk", "Risk under control", 0.3, min = 0, max = 1, step = 0.01),
      number("plan_risk_treated", "Risk under intervention", 0.2, min = 0, max = 1, step = 0.01)
    )),
    maybe("poisson", pair(
      number("plan_rate", "Rate under control", 1, min = 0, step = 0.1),
      number("plan_rate_treated", "Rate under intervention", 0.8, min = 0, step = 0.1)
    ), option_number("plan_exposure", "Time at risk", about("exposure"), as.numeric(about("exposure")$default))),
    option_menu("plan_correlation", "True correlation", about("correlation"), "ctd"),
    pair(
      maybe("icc", share("plan_icc", "ICC", 0.05, "icc")), maybe("cac", share("plan_cac", "CAC", 0.5, "cac", 0.05))
    ),
    checkboxInput("plan_cohort", "The same people are seen again"),
    maybe("cohort", pair(share("plan_iac", "IAC", 0.4, "iac", 0.05), share("plan_churn", "Churn", 0, "churn", 0.05))),
    more(
      "More about the trial",
      option_number("plan_size_cv", "Variation in cluster size (CV)", about("size_cv"), min = 0, step = 0.1),
      maybe("icc", share("plan_icc_treated", "ICC under intervention (blank: the same)", NA, "icc_treated")),
      maybe("linked", option_number(
        "plan_cluster_sd", "Clusters' SD, in place of the ICC", about("cluster_sd"), min = 0, step = 0.05
      )),
      checkboxInput("plan_subgroups", "Plan for a difference between subgroups A and B"),
      maybe("subgroups", pair(
        number("plan_share", "Share in B", 0.5, min = 0, max = 1, step = 0.05),
        number("plan_second", "In B: the effect, or the risk or rate under intervention", 0.1, step = 0.05)
      ), option_menu("plan_unit", "Subgroups are of", about("subgroup_unit")))
    ),
    hr(),
    option_menu("plan_analysis", "Analysed with", option("correlation"), blank = "The true correlation"),
    maybe("linked", option_menu("plan_approach", "Approach", option("approach"), "gee")),
    option_menu("plan_vcov", "Standard errors", option("vcov"), blank = "The true ones"),
    pair(
      number("plan_alpha", "Level of the test", 0.05, step = 0.01),
      number("plan_target", "Target power", 0.8, step = 0.05)
    )
  )
}

scenario_flags <- function(input) {
  family <- input$plan_family
  linked <- family != "gaussian"
  structures <- catalogue()$structures
  list(
    transition = input$plan_type != "parallel", gaussian = !linked, binomial = family == "binomial",
    poisson = family == "poisson", linked = linked, cac = input$plan_correlation %in% structures$process,
    icc = input$plan_correlation %in% structures$clustered && !(linked && isTruthy(input$plan_cluster_sd)),
    cohort = input$plan_cohort, subgroups = input$plan_subgroups
  )
}

# How far the effect in subgroup B lies from that in A, written so that the code shows the two risks.
second_effect <- function(input) {
  second <- input$plan_second
  switch(input$plan_family,
    binomial = bquote(qlogis(.(second)) - qlogis(.(input$plan_risk_treated))),
    poisson = bquote(log(.(second) / .(input$plan_rate_treated))),
    bquote(.(second) - .(input$plan_effect))
  )
}

scenario_call <- function(input, applies) {
  # A box that is shown but blank goes as NA, so that the core asks for it and assumes nothing.
  needed <- function(id, flag) if (applies()[[flag]]) as.double(input[[id]])
  optional <- function(id, flag) if (applies()[[flag]] && isTruthy(input[[id]]) && input[[id]] != 0) input[[id]]
  design <- call_of("sw_design", input$plan_clusters,
    periods = input$plan_periods, transition = optional("plan_transition", "transition"),
    type = unless_usual(input$plan_type, option("type", "search"))
  )
  clustered <- input$plan_correlation %in% catalogue()$structures$clustered
  subgroups <- if (applies()$subgroups) {
    list(
      subgroups = c(A = 1 - input$plan_share, B = input$plan_share),
      subgroup_effects = call("c", 0, second_effect(input)), subgroup_unit = input$plan_unit
    )
  }
  call_with("sw_scenario", c(list(design,
    size = input$plan_size, size_cv = filled(input$plan_size_cv),
    effect = needed("plan_effect", "gaussian"), sd = needed("plan_sd", "gaussian"),
    risks = c(needed("plan_risk", "binomial"), needed("plan_risk_treated", "binomial")),
    rates = c(needed("plan_rate", "poisson"), needed("plan_rate_treated", "poisson")),
    exposure = needed("plan_exposure", "poisson"), correlation = input$plan_correlation,
    icc = if (clustered) needed("plan_icc", "icc") else 0, icc_treated = filled(needed("plan_icc_treated", "icc")),
    cluster_sd = if (clustered) filled(needed("plan_cluster_sd", "linked")), cac = needed("plan_cac", "cac"),
    iac = needed("plan_iac", "cohort"), churn = optional("plan_churn", "cohort")
  ), subgroups))
}

analysis_call <- function(input, applies) {
  own <- !isTruthy(input$plan_analysis)
  if (own && !applies()$linked && !isTruthy(input$plan_vcov)) return(NULL)
  varies <- own && applies()$icc && isTRUE(input$plan_icc_treated > input$plan_icc)
  call_of("sw_analysis", if (own) input$plan_correlation else input$plan_analysis,
    random_intervention = if (varies) "independent", approach = if (applies()$linked) input$plan_approach,
    vcov = input$plan_vcov
  )
}

# The scenario's step, and the arguments that every calculation on it takes.
scenario_server <- function(input, output) {
  applicable(input, output, "plan", function() scenario_flags(input))
  applies <- reactive(scenario_flags(input))
  list(
    scenario = reactive(step(no_step(), "scenario", scenario_call(input, applies))),
    arguments = reactive(list(
      analysis = analysis_call(input, applies), alpha = input$plan_alpha, term = if (applies()$subgroups) "difference:B"
    ))
  )
}
