# Saves the planned trial as a scenario file, and loads one. A file goes into the form if the form can say all
# that it holds, and is otherwise used as it is.

scenario_file_ui <- function() {
  tagList(
    when("plan", "from_file", p(
      class = "alert alert-info", "This scenario holds more than the form can show, so it is used as it is. ",
      actionLink("plan_forget_file", "Go back to the form")
    )),
    # The file's text is an input so that it survives a reload.
    div(hidden = NA, textAreaInput("plan_file_text", "The scenario file")),
    more(
      "Save or load the scenario", p(save_button("save_scenario", "Save (JSON)")),
      fileInput("plan_file", "Load a scenario file", accept = ".json", width = "100%")
    ),
    problem_box("plan_file_problem")
  )
}

loaded_scenario <- function(text) {
  path <- tempfile(fileext = ".json")
  on.exit(unlink(path))
  writeLines(text, path, useBytes = TRUE)
  result <- run_call(call("sw_load", path), list())
  if (!is.null(result$error)) return(refusal(gsub(path, "scenario.json", result$error, fixed = TRUE)))
  if (!inherits(result$value, "sw_scenario")) {
    return(refusal("This is not a scenario file. Load it in the Analysis view."))
  }
  next_step(no_step(), "scenario", quote(sw_load("scenario.json")), result)
}

design_settings <- function(design) {
  shapes <- expand.grid(
    plan_transition = 0:2, plan_step = 1:4, plan_type = option("type", "search")$values, stringsAsFactors = FALSE
  )
  for (k in seq_len(nrow(shapes))) {
    settings <- c(as.list(shapes[k, ]), plan_clusters = nrow(design), plan_periods = ncol(design))
    made <- run_call(design_call(settings, design_flags(settings$plan_type)), list())$value
    if (identical(made, design)) return(settings)
  }
  rows <- apply(ifelse(is.na(design), ".", design), 1, paste, collapse = " ")
  list(plan_type = "matrix", plan_matrix = paste(rows, collapse = "\n"))
}

# The form's values for a scenario, as far as it can hold them.
scenario_settings <- function(scenario) {
  get <- function(name, otherwise = NA) c(scenario[[name]], otherwise)[1]
  facts <- family_facts(get("family", option("family")$default))
  link <- stats::make.link(facts$link)
  under <- function(effect) signif(link$linkinv(link$linkfun(get("baseline", 0)) + effect), 10)
  means <- list(get("baseline"), under(get("effect")))
  grouped <- length(scenario[["subgroups"]]) == 2
  c(
    design_settings(scenario$design),
    if (facts$binary) stats::setNames(means, c("plan_risk", "plan_risk_treated")),
    if (facts$counts) {
      c(stats::setNames(means, c("plan_rate", "plan_rate_treated")), plan_exposure = get("exposure", 1))
    },
    stats::setNames(lapply(names(threats), get), paste0("plan_", names(threats))),
    if (facts$theta) list(plan_theta = get("theta")),
    if (facts$ordinal) list(plan_categories = toString(scenario$baseline), plan_ratio = signif(exp(get("effect")), 10)),
    if (facts$time_to_event) list(
      plan_risk = get("baseline"), plan_risk_treated = signif(1 - (1 - get("baseline"))^exp(get("effect")), 10),
      plan_follow_up = get("follow_up"), plan_frailty_sd = get("cluster_sd"), plan_censoring = get("censoring"),
      plan_competing_risk = get("competing_risk")
    ),
    if (facts$continuous) list(plan_effect = get("effect"), plan_sd = get("sd", 1)),
    if (grouped) list(
      plan_share = scenario$subgroups[2], plan_second = under(get("effect") + c(scenario$subgroup_effects, 0, 0)[2]),
      plan_unit = get("subgroup_unit", option("subgroup_unit", "scenario")$default)
    ),
    list(
      plan_family = facts$family, plan_size = get("size"), plan_correlation = scenario$correlation,
      plan_by_ratio = FALSE,
      plan_icc = get("icc"),
      plan_icc_treated = if (identical(get("icc_treated"), get("icc"))) NA else get("icc_treated"),
      plan_cac = get("cac"), plan_cluster_sd = get("cluster_sd"), plan_size_cv = get("size_cv"),
      plan_attrition = get("attrition", 0), plan_cohort = !is.na(get("iac")), plan_iac = get("iac", 0.4),
      plan_churn = get("churn", 0), plan_subgroups = grouped
    )
  )
}

scenario_file_server <- function(input, output, session, scenario) {
  failed <- reactiveVal()
  observeEvent(input$plan_file, {
    text <- file_text(input$plan_file)
    loaded <- if (is.character(text)) loaded_scenario(text) else text
    failed(loaded)
    req(is.null(loaded$error))
    settings <- scenario_settings(loaded$value)
    whole <- isTRUE(all.equal(typed_scenario(settings)$value, loaded$value))
    session$sendCustomMessage("settings", c(settings, plan_file_text = if (whole) "" else text))
  })
  observeEvent(input$plan_forget_file, updateTextAreaInput(session, "plan_file_text", value = ""))
  output$plan_file_problem <- renderUI(problem(failed()))
  output$save_scenario <- downloadHandler("scenario.json", function(file) sw_save(value(scenario()), file))
}

# The text of an uploaded file of settings, or a refusal.
file_text <- function(upload, most = 2^21) {
  on.exit(unlink(upload$datapath))
  bytes <- if (upload$size <= most) readBin(upload$datapath, "raw", upload$size)
  if (length(bytes) == 0 || any(bytes == 0) || !validUTF8(rawToChar(bytes))) {
    return(refusal(paste0("'", upload$name, "' is not a JSON file of up to 2 MB.")))
  }
  `Encoding<-`(rawToChar(bytes), "UTF-8")
}
