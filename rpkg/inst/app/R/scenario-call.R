# Which of the Planning view's inputs apply, and the calls that they make.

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
  either <- all(linked, !facts$ordinal, !input$plan_subgroups)
  ratio <- facts$ordinal || (either && input$plan_by_ratio)
  kinds <- facts[c("continuous", "binary", "counts", "ordinal", "theta", "time_to_event")]
  c(design_flags(input$plan_type), kinds, list(
    risks = facts$binary || facts$time_to_event, margin = isTruthy(input$plan_alternative),
    typed = typed, from_file = !typed, linked = linked, cac = input$plan_correlation %in% structures$process,
    either = either, ratio = ratio, means = !ratio,
    cluster_sd = linked && !facts$time_to_event,
    icc = all(
      input$plan_correlation %in% structures$clustered, !facts$time_to_event,
      !linked || !isTruthy(input$plan_cluster_sd)
    ),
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
  if (applies$ordinal) return(bquote(log(.(second) / .(input$plan_ratio))))
  if (applies$time_to_event) return(bquote(log(log1p(-.(second)) / log1p(-.(input$plan_risk_treated)))))
  if (applies$counts) bquote(log(.(second) / .(input$plan_rate_treated))) else bquote(.(second) - .(input$plan_effect))
}

scenario_call <- function(input, applies, design) {
  # A box that is shown but blank goes as NA, so that the core asks for it and assumes nothing.
  needed <- function(id, flag) if (applies[[flag]]) as.double(input[[id]])
  optional <- function(id, flag) if (applies[[flag]] && isTruthy(input[[id]]) && input[[id]] != 0) input[[id]]
  clustered <- input$plan_correlation %in% catalogue()$structures$clustered
  box <- function(id) filled(input[[id]])
  spread <- if (clustered) {
    list(cluster_sd = c(filled(needed("plan_cluster_sd", "cluster_sd")), needed("plan_frailty_sd", "time_to_event")))
  } else {
    stats::setNames(list(0), if (applies$time_to_event) "cluster_sd" else "icc")
  }
  control <- c(needed("plan_risk", "risks"), needed("plan_rate", "counts"))
  if (applies$ordinal) control <- numbers_in(input$plan_categories)
  means <- if (applies$ratio) {
    list(baseline = control, ratio = needed("plan_ratio", "ratio"))
  } else if (applies$linked) {
    both <- c(control, needed("plan_risk_treated", "risks"), needed("plan_rate_treated", "counts"))
    if (applies$risks) list(risks = both) else list(rates = both)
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
    family = if (applies$linked) input$plan_family, theta = needed("plan_theta", "theta"),
    follow_up = needed("plan_follow_up", "time_to_event"), censoring = optional("plan_censoring", "time_to_event"),
    competing_risk = optional("plan_competing_risk", "time_to_event"),
    exposure = needed("plan_exposure", "counts"), correlation = input$plan_correlation,
    icc = needed("plan_icc", "icc"), icc_treated = filled(needed("plan_icc_treated", "icc")),
    cac = needed("plan_cac", "cac"),
    iac = needed("plan_iac", "cohort"), churn = optional("plan_churn", "cohort")
  ), spread, means, subgroups, lapply(stats::setNames(paste0("plan_", names(threats)), names(threats)), box)))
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

margin_arguments <- function(input, applies) {
  if (!applies$margin) return(NULL)
  margin <- filled(input$plan_margin)
  null <- if (applies$continuous) list(null = margin) else list(null_risk = margin)
  if (applies$ordinal) null <- list(null = if (!is.null(margin)) call("log", margin))
  c(null, alternative = input$plan_alternative)
}
