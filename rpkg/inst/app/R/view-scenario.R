# The trial to be planned and its analysis, which the Planning and Search views share.

# Arguments of sw_scenario() for what can bias a trial, with their labels.
threats <- c(
  baseline_by_size = "Change in the baseline with cluster size",
  effect_by_size = "Change in the effect with cluster size",
  recruitment_ratio = "Recruits under intervention, over those under control",
  extra_difference = "How the extra recruits' outcomes differ"
)

trial_form <- function() {
  about <- function(name) option(name, "scenario")
  maybe <- function(flag, ...) when("plan", flag, ...)
  share <- function(id, label, value, name, step = 0.01) {
    option_number(id, label, about(name), value, min = 0, max = 1, step = step)
  }
  tagList(
    with_help(
      menu("plan_type", "Design", c(choices_of(option("type", "search")), "My own matrix" = "matrix")), "Design",
      option("type", "search")$help
    ),
    maybe(
      "regular", pair(number("plan_clusters", "Clusters", 16, min = 3), number("plan_periods", "Periods", 5, min = 1))
    ),
    maybe("matrix", textAreaInput(
      "plan_matrix", "A line for each cluster: 0 for control, 1 for intervention, and a point if not observed",
      "0 1 1 1\n0 1 1 1\n0 . 1 1\n0 . 1 1\n0 0 0 1\n0 0 0 1", rows = 8, width = "100%"
    )),
    pair(
      maybe("step", number("plan_step", "Periods between steps", 1, min = 1)),
      maybe("transition", number("plan_transition", "Transition periods", 0, min = 0))
    ),
    pair(
      number("plan_size", "Participants per cluster-period", 30, min = 1),
      share("plan_attrition", "Share lost to follow-up", 0, "attrition", 0.05)
    ),
    option_menu("plan_family", "Outcome", about("family")),
    maybe("continuous", pair(
      number("plan_effect", "Effect", 0.25, step = 0.05),
      option_number("plan_sd", "Residual SD", about("sd"), as.numeric(about("sd")$default), min = 0, step = 0.1)
    )),
    maybe("risks", pair(
      number("plan_risk", "Risk under control", 0.3, min = 0, max = 1, step = 0.01),
      maybe("means", number("plan_risk_treated", "Risk under intervention", 0.2, min = 0, max = 1, step = 0.01))
    )),
    maybe("counts", pair(
      number("plan_rate", "Rate under control", 1, min = 0, step = 0.1),
      maybe("means", number("plan_rate_treated", "Rate under intervention", 0.8, min = 0, step = 0.1))
    ), option_number("plan_exposure", "Time at risk", about("exposure"), as.numeric(about("exposure")$default))),
    maybe("theta", option_number("plan_theta", "Theta", about("theta"), 1.5, min = 0, step = 0.1)),
    maybe(
      "time_to_event",
      pair(
        option_number("plan_follow_up", "Length of follow-up", about("follow_up"), 30, min = 0),
        option_number("plan_frailty_sd", "Clusters' SD", about("cluster_sd"), 0.3, min = 0, step = 0.05)
      ),
      pair(
        share("plan_censoring", "Share censored", NA, "censoring"),
        share("plan_competing_risk", "Competing risk", NA, "competing_risk")
      )
    ),
    maybe("ordinal", textInput(
      "plan_categories", "Each category's probability under control, from the lowest", "0.2, 0.5, 0.3", width = "100%"
    )),
    maybe("either", checkboxInput("plan_by_ratio", "Give the effect as a ratio")),
    maybe(
      "ratio",
      option_number("plan_ratio", "Odds, rate or hazard ratio", about("ratio"), 0.7, min = 0, step = 0.05)
    ),
    option_menu("plan_correlation", "True correlation", about("correlation")),
    pair(
      maybe("icc", share("plan_icc", "ICC", 0.05, "icc")), maybe("cac", share("plan_cac", "CAC", 0.5, "cac", 0.05))
    ),
    checkboxInput("plan_cohort", "The same participants are seen again"),
    maybe("cohort", pair(share("plan_iac", "IAC", 0.4, "iac", 0.05), share("plan_churn", "Churn", 0, "churn", 0.05))),
    more(
      "More about the trial",
      option_number("plan_size_cv", "Variation in cluster size (CV)", about("size_cv"), min = 0, step = 0.1),
      maybe("icc", share("plan_icc_treated", "ICC under intervention (blank: the same)", NA, "icc_treated")),
      maybe("cluster_sd", option_number(
        "plan_cluster_sd", "Clusters' SD, in place of the ICC", about("cluster_sd"), min = 0, step = 0.05
      )),
      unname(
        Map(function(name, label) option_number(paste0("plan_", name), label, about(name)), names(threats), threats)
      ),
      checkboxInput("plan_subgroups", "Plan for a difference between subgroups A and B"),
      maybe("subgroups", pair(
        number("plan_share", "Share in B", 0.5, min = 0, max = 1, step = 0.05),
        number("plan_second", "In B: the effect, risk, rate or odds ratio", 0.1, step = 0.05)
      ), option_menu("plan_unit", "Subgroups are of", about("subgroup_unit")))
    )
  )
}

scenario_ui <- function() {
  maybe <- function(flag, ...) when("plan", flag, ...)
  tagList(
    maybe("typed", trial_form()),
    scenario_file_ui(),
    hr(),
    option_menu("plan_analysis", "Analysed with", option("correlation"), blank = "The true correlation"),
    maybe("linked", option_menu("plan_approach", "Approach", option("approach"))),
    option_menu("plan_vcov", "Standard errors", option("vcov")),
    menu("plan_alternative", "The test", c(
      "Two-sided, of no effect" = "", "Non-inferiority: lower is better" = "less",
      "Non-inferiority: higher is better" = "greater"
    )),
    maybe("margin", with_help(number("plan_margin", "Margin", NA, step = 0.05), "the margin", paste(
      "The worst result that is still acceptable: a risk or rate under intervention, a difference in means, or the",
      "odds ratio of an ordinal outcome."
    ))),
    pair(
      number("plan_alpha", "Type I error rate", 0.05, step = 0.01),
      number("plan_target", "Target power", 0.8, step = 0.05)
    )
  )
}

# The scenario's step, and the arguments that every calculation on it takes.
scenario_server <- function(input, output, session) {
  applicable(input, output, "plan", function() scenario_flags(input))
  applies <- reactive(scenario_flags(input))
  # As in sw_power(), a binary outcome with an ICC is planned for GEE, since that ICC and its risks are marginal.
  marginal <- reactiveVal(FALSE)
  observe(priority = 6, marginal(applies()$binary && applies()$icc))
  observeEvent(marginal(), priority = 5, ignoreInit = TRUE, {
    approach <- if (marginal()) "gee" else option("approach")$default
    reset_input(input, session, "plan_approach", updateSelectInput, selected = approach)
  })
  # Both defaults go with a 95% confidence interval.
  observeEvent(input$plan_alternative, ignoreInit = TRUE, priority = 5, {
    reset_input(input, session, "plan_alpha", updateNumericInput, value = if (applies()$margin) 0.025 else 0.05)
  })
  scenario <- reactive(if (applies()$typed) typed_scenario(input) else loaded_scenario(input$plan_file_text))
  scenario_file_server(input, output, session, scenario)
  list(
    applies = applies, scenario = scenario,
    arguments = reactive(c(margin_arguments(input, applies()), list(
      analysis = analysis_call(input, applies), alpha = input$plan_alpha, term = if (applies()$subgroups) "difference:B"
    )))
  )
}
