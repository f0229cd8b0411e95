# The report's checks of one outcome: the clusters, the correlations, recruitment and sensitivity analyses.

# A page holds this many panels. With more clusters, each sequence's share one.
most_panels <- 48

shared_panels <- function(clusters, trial) {
  if (length(trial$clusters) <= most_panels) return(NULL)
  sequences <- trial$design$sequence[match(clusters, trial$design$cluster)]
  if (max(sequences) > most_panels) fail("There are too many sequences to draw on a page.")
  factor(sequences, sort(unique(sequences)), sequence_names(sort(unique(sequences)), trial))
}

report_model_check <- function(report, outcome) {
  fit <- outcome$fit
  if (is_ordinal(fit)) {
    add_heading(report, "Proportional odds")
    report_part(report, "The check of proportional odds", {
      table <- sw_proportional_odds(fit, level = outcome$level)
      add_table(report, "odds", odds_table(table, fit, outcome$level), table)
    })
  } else if (is_time_to_event(fit)) {
    add_heading(report, "Proportional hazards")
    report_part(report, "The check of proportional hazards", {
      table <- sw_proportional_hazards(fit)
      add_table(report, "hazards", hazards_table(table, fit), table)
    })
  } else {
    add_heading(report, "Outcome in each cluster")
    report_part(report, "The plot of the outcome", report_outcome_plot(report, outcome))
  }
}

report_outcome_plot <- function(report, outcome) {
  cells <- ask_about(outcome$fit, "look.outcomes")$table
  cells$panel <- shared_panels(cells$cluster, outcome$trial)
  caption <- paste0(
    "The outcome in each cluster", if (outcome$trial$periods > 1) " and period", ", with the fitted values."
  )
  add_figure(report, "outcome", caption, draw_outcome(cells, outcome_words(outcome$fit), NULL))
}

report_correlations <- function(report, outcome, depth = 1) {
  if (!is_clustered(outcome$fit)) return(invisible())
  add_heading(report, "Correlation within clusters", depth)
  report_part(report, "The intracluster correlation", {
    outcome$icc <- sw_icc(outcome$fit, outcome$level)
    add_table(report, "correlations", icc_table(outcome$icc, outcome$fit, outcome$level), outcome$icc)
  })
}

is_timed <- function(fit) !is.null(fit$trial[["time"]])

report_recruitment <- function(report, outcome) {
  trial <- outcome$trial
  # Without times there is no section, and the core tells the analyst why.
  if (!is_timed(outcome$fit)) return(report_part(report, "Recruitment", plot(trial, "timing"), optional = TRUE))
  add_heading(report, "Recruitment")
  report_part(report, "The plot of recruitment", {
    curves <- ask_java(
      "recruit.curves", list(trial = trial$columns, bandwidth = formals(plot.sw_trial)$bandwidth)
    )$table
    curves$panel <- shared_panels(curves$cluster, trial)
    rates <- "Each cluster's rate of recruitment. This section counts only the participants analysed."
    add_figure(report, "recruitment", rates, plot_curves(curves, NULL))
    add_figure(report, "timing", "Timing within the period, by condition.", plot(trial, "timing"))
  })
  report_part(report, "The test of recruitment", {
    answer <- ask_java("recruit.tests", c(list(trial = trial$columns), outcome$reassign))
    add_table(report, "recruitment", recruitment_table(answer$tests), answer$tests)
    add_text(report, answer$description)
  })
}

report_sensitivity <- function(report, outcome) {
  before <- length(report$advice)
  # With one period and no times, the structures are all the same.
  if (outcome$trial$periods > 1 || is_timed(outcome$fit)) {
    report_part(report, "The comparison of models", report_other_models(report, outcome))
  }
  report_part(report, "The influence of each cluster", report_influence(report, outcome))
  report_part(report, "The table of estimands", report_estimands(report, outcome), optional = TRUE)
  report_part(report, "The correction for selective recruitment", report_selection(report, outcome), optional = TRUE)
  point_to_warnings(report, before)
}

report_estimands <- function(report, outcome) {
  table <- outcome$estimands <- sw_estimands(outcome$fit, outcome$level)
  add_heading(report, "Whose effect: estimands", 2)
  add_table(report, "estimands", estimands_table(table, outcome$fit, outcome$level), table)
}

report_selection <- function(report, outcome) {
  table <- sw_selection(outcome$fit, level = outcome$level)
  add_heading(report, "Selective recruitment", 2)
  add_text(report, attr(table, "description"))
  # Without extra participants, every row would be the same.
  if (all(table$share == 0, na.rm = TRUE)) return(invisible())
  outcome$selection <- table
  if (!all(is.na(table$conf.low))) {
    add_figure(report, "selection", "The effect, corrected for selective recruitment.", plot(table))
  }
  add_table(report, "selection", selection_table(table, outcome$fit, outcome$level), table)
}

report_other_models <- function(report, outcome) {
  fit <- outcome$fit
  refit <- function(...) {
    sw_sensitivity(fit, ..., vcov = outcome$vcov, df = outcome$df, level = outcome$level, exponentiate = has_ratio(fit))
  }
  table <- outcome$sensitivity <- if (is_timed(fit)) refit() else refit(trend = "period")
  if (is_timed(fit)) {
    add_text(
      report, "A time trend within periods corrects for when participants were recruited. It cannot correct for a ",
      "change in who was recruited."
    )
  }
  text <- sensitivity_table(table, fit, outcome$level)
  if (nrow(table) > 1) {
    add_figure(report, "sensitivity", attr(text, "caption"), plot(table) + ggplot2::labs(caption = NULL))
  }
  add_table(report, "sensitivity", text, table)
}

report_influence <- function(report, outcome) {
  table <- outcome$influence <- sw_influence(outcome$fit)
  add_figure(report, "influence", "The estimate without each cluster in turn.", plot(table))
  add_table(report, "influence", influence_table(table, outcome$fit), table)
}
