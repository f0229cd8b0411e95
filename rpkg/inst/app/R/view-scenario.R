# The trial to be planned and its analysis, which the Planning and Search views share.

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
    maybe("binary", pair(
      number("plan_risk", "Risk under control", 0.3, min = 0, max = 1, step = 0.01),
      maybe("means", number("plan_risk_treated", "Risk under intervention", 0.2, min = 0, max = 1, step = 0.01))
    )),
    maybe("counts", pair(
      number("plan_rate", "Rate under control", 1, min = 0, step = 0.1),
      maybe("means", number("plan_rate_treated", "Rate under intervention", 0.8, min = 0, step = 0.1))
    ), option_number("plan_exposure", "Time at risk", about("exposure"), as.numeric(about("exposure")$default))),
    maybe("either", checkboxInput("plan_by_ratio", "Give the effect as an odds or rate ratio")),
    maybe(
      "ratio",
      option_number("plan_ratio", "Odds ratio, or rate ratio of a count", about("ratio"), 0.7, min = 0, step = 0.05)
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
      maybe("linked", option_number(
        "plan_cluster_sd", "Clusters' SD, in place of the ICC", about("cluster_sd"), min = 0, step = 0.05
      )),
      checkboxInput("plan_subgroups", "Plan for a difference between subgroups A and B"),
      maybe("subgroups", pair(
        number("plan_share", "Share in B", 0.5, min = 0, max = 1, step = 0.05),
        number("plan_second", "In B: the effect, or the risk or rate under intervention", 0.1, step = 0.05)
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
    pair(
      number("plan_alpha", "Level of the test", 0.05, step = 0.01),
      number("plan_target", "Target power", 0.8, step = 0.05)
    )
  )
}

design_flags <- function(type) {
  regular <- type != "matrix"
  list(
    regular = regular, matrix = !regular, transition = regular && type != "parallel",
    step = type %in% c("stepped-wedge", "staircase", "batched")
  )
}

scenario_flags <- function(input) {
  facts <- family_facts(input$plan_family)
  linked <- !facts$continuous
  structures <- catalogue()$structures
  typed <- !isTruthy(input$plan_file_text)
  either <- linked && !input$plan_subgroups
  c(design_flags(input$plan_type), facts[c("continuous", "binary", "counts")], list(
    typed = typed, from_file = !typed, linked = linked, cac = input$plan_correlation %in% structures$process,
    either = either, ratio = either && input$plan_by_ratio, means = !(either && input$plan_by_ratio),
    icc = input$plan_correlation %in% structures$clustered && !(linked && isTruthy(input$plan_cluster_sd)),
    cohort = input$plan_cohort, subgroups = typed && input$plan_subgroups
  ))
}

# The call that makes a typed or pasted design, or a string that says what is wrong with it.
matrix_call <- function(text) {
  lines <- Filter(function(line) grepl("[^[:space:]]", line), strsplit(text, "\r?\n")[[1]])
  if (length(lines) == 0) return("Give a line for each cluster.")
  # Between tabs or commas, as from a spreadsheet, an empty cell is a period that is not observed.
  separated <- any(grepl("[\t,;]", lines))
  rows <- if (separated) lapply(strsplit(paste0(lines, ","), "[\t,;]"), trimws) else strsplit(trimws(lines), " +")
  wrong <- setdiff(unlist(rows), c("0", "1", ".", "NA", ""))
  if (length(wrong) > 0) return(paste0("The design holds '", wrong[1], "'. Use 0, 1 or a point, with spaces between."))
  uneven <- match(TRUE, lengths(rows) != length(rows[[1]]))
  if (!is.na(uneven)) {
    return(
      paste0(
        "Line ", uneven, " of the design has ", length(rows[[uneven]]), " periods, and line 1 has ", length(rows[[1]]),
        "."
      )
    )
  }
  call("sw_design", as.call(c(quote(rbind), lapply(rows, function(row) match(row, c("0", "1")) - 1))))
}

design_call <- function(input, applies) {
  if (applies$matrix) return(matrix_call(input$plan_matrix))
  call_of("sw_design", input$plan_clusters,
    periods = input$plan_periods,
    transition = if (applies$transition && isTRUE(input$plan_transition != 0)) input$plan_transition,
    step = if (applies$step && isTRUE(input$plan_step != 1)) input$plan_step,
    type = unless_usual(input$plan_type, option("type", "search"))
  )
}

# How far the effect in subgroup B lies from that in A, written so that the code shows the two risks.
second_effect <- function(input, applies) {
  second <- input$plan_second
  if (applies$binary) return(bquote(qlogis(.(second)) - qlogis(.(input$plan_risk_treated))))
  if (applies$counts) bquote(log(.(second) / .(input$plan_rate_treated))) else bquote(.(second) - .(input$plan_effect))
}

scenario_call <- function(input, applies, design) {
  # A box that is shown but blank goes as NA, so that the core asks for it and assumes nothing.
  needed <- function(id, flag) if (applies[[flag]]) as.double(input[[id]])
  optional <- function(id, flag) if (applies[[flag]] && isTruthy(input[[id]]) && input[[id]] != 0) input[[id]]
  clustered <- input$plan_correlation %in% catalogue()$structures$clustered
  control <- c(needed("plan_risk", "binary"), needed("plan_rate", "counts"))
  means <- if (applies$ratio) {
    list(family = input$plan_family, baseline = control, ratio = needed("plan_ratio", "ratio"))
  } else if (applies$linked) {
    both <- c(control, needed("plan_risk_treated", "binary"), needed("plan_rate_treated", "counts"))
    if (applies$binary) list(risks = both) else list(rates = both)
  }
  subgroups <- if (applies$subgroups) {
    list(
      subgroups = c(A = 1 - input$plan_share, B = input$plan_share),
      subgroup_effects = call("c", 0, second_effect(input, applies)), subgroup_unit = input$plan_unit
    )
  }
  call_with("sw_scenario", c(list(design,
    size = input$plan_size, size_cv = filled(input$plan_size_cv), attrition = optional("plan_attrition", "typed"),
    effect = needed("plan_effect", "continuous"), sd = needed("plan_sd", "continuous"),
    exposure = needed("plan_exposure", "counts"), correlation = input$plan_correlation,
    icc = if (clustered) needed("plan_icc", "icc") else 0, icc_treated = filled(needed("plan_icc_treated", "icc")),
    cluster_sd = if (clustered) filled(needed("plan_cluster_sd", "linked")), cac = needed("plan_cac", "cac"),
    iac = needed("plan_iac", "cohort"), churn = optional("plan_churn", "cohort")
  ), means, subgroups))
}

typed_scenario <- function(input) {
  applies <- scenario_flags(input)
  design <- design_call(input, applies)
  if (is.character(design)) refusal(design) else step(no_step(), "scenario", scenario_call(input, applies, design))
}

analysis_call <- function(input, applies) {
  own <- !isTruthy(input$plan_analysis)
  varies <- own && applies()$icc && isTRUE(input$plan_icc_treated > input$plan_icc)
  call_of("sw_analysis", if (own) input$plan_correlation else input$plan_analysis,
    random_intervention = if (varies) "independent", approach = if (applies()$linked) input$plan_approach,
    vcov = input$plan_vcov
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
  scenario <- reactive(if (applies()$typed) typed_scenario(input) else loaded_scenario(input$plan_file_text))
  scenario_file_server(input, output, session, scenario)
  list(
    applies = applies, scenario = scenario,
    arguments = reactive(list(
      analysis = analysis_call(input, applies), alpha = input$plan_alpha, term = if (applies()$subgroups) "difference:B"
    ))
  )
}
