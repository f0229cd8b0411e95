# The report's result for one outcome: in a sentence, and then in tables.

report_result <- function(report, outcome) {
  fit <- outcome$fit
  before <- length(report$advice)
  report_part(report, "The effect", report_effect(report, outcome))
  if (length(fit[["subgroups"]]) > 0) {
    report_part(report, "The test of interaction", {
      outcome$interaction <- sw_interaction(fit, outcome$vcov, joint_df(outcome))
      add_text(report, attr(interaction_table(outcome$interaction, fit), "caption"))
    })
  }
  if (fit$model$effect != "constant") {
    report_part(report, "The test of a constant effect", {
      add_text(report, attr(constancy_table(sw_constancy(fit, outcome$vcov, joint_df(outcome)), fit), "caption"))
    })
  }
  report_part(report, "The absolute effect", report_margins(report, outcome))
  report_part(report, "The observed outcome", report_observed(report, outcome))
  add_notes(report, fit$notes, fit$notes$audience != "reader" | !fit$notes$subject %in% participant_subjects)
  add_notes(report, outcome$trial$notes, outcome$trial$notes$audience != "reader")
  point_to_warnings(report, before)
}

# A joint test has an approximation of its own in place of Satterthwaite's.
joint_df <- function(outcome) if (!identical(outcome$df, "satterthwaite")) outcome$df

# "p = 0.043", or "one-sided p = 0.012 against 1.2".
tested_words <- function(row, text) {
  one_sided <- isTRUE(row[["alternative"]] != "two.sided")
  against <- if (!is.null(row[["null"]])) paste(" against", text(row$null))
  paste0(if (one_sided) "one-sided ", "p ", p_words(row$p.value), against)
}

# "0.76 (95% CI 0.58 to 0.99; p = 0.043)".
estimate_words <- function(row, text, unit, level) {
  paste0(
    paste(c(text(row$estimate), unit), collapse = " "),
    if (!is.na(row$conf.low)) {
      paste0(
        " (", interval_heading(level), " ", interval_text(row, text),
        if (!is.na(row$p.value)) paste(";", tested_words(row, text)), ")"
      )
    }
  )
}

result_sentence <- function(effects, fit, level) {
  scale <- effect_scale(fit)
  main <- effects[grepl("^(effect|average)(:|$)", effects$term), ]
  if (all(is.na(main$estimate))) return("The effect could not be estimated.")
  groups <- if (length(fit[["subgroups"]]) > 0) paste0(
    " where ", fit$trial$by$name, " is ", sub("^[^:]*:", "", main$term)
  )
  values <- vapply(seq_len(nrow(main)), function(k) estimate_words(main[k, ], scale$text, scale$unit, level), "")
  paste0(
    "With the intervention, compared with control, the ", if (fit$model$effect != "constant") "average ",
    scale$measure, " for ", outcome_words(fit), " was ", and_list(paste0(values, groups)), "."
  )
}

report_effect <- function(report, outcome) {
  fit <- outcome$fit
  effects <- outcome$effects <- effects_under(fit, outcome)
  add_text(report, result_sentence(effects, fit, outcome$level))
  add_table(report, "effect", effects_table(effects, fit, outcome$level), effects)
  if (nrow(effects) > 1) {
    caption <- if (length(fit[["subgroups"]]) > 0) "The effect in each subgroup." else "The effect at each time."
    add_figure(report, "effect", caption, plot(fit, vcov = outcome$vcov, level = outcome$level, df = outcome$df))
  }
}

report_margins <- function(report, outcome) {
  fit <- outcome$fit
  if (is_time_to_event(fit)) {
    curves <- sw_curves(fit, outcome$at)
    outcome$at <- attr(curves, "at")
    add_figure(report, "curves", paste0("The risk of ", outcome_words(fit), " over follow-up."), plot(curves))
  }
  if (is_ordinal(fit)) add_figure(report, "categories", "The categories under each condition.", plot_categories(fit))
  add <- function(name, population) {
    # The participants' figures, and risks by a time, come from refits, which take only these two estimators.
    refitted <- population == "participants" || is_time_to_event(fit)
    vcov <- if (!refitted || outcome$vcov == "jackknife") outcome$vcov else "CR3"
    table <- margins_rows(sw_margins(fit, vcov, outcome$df, outcome$level, population, at = outcome$at), fit)
    add_table(report, name, margins_table(table, fit, outcome$level), table)
    table
  }
  doubted <- FALSE
  doubt <- function(warning) doubted <<- outcome$population == "clusters"
  outcome$margins <- withCallingHandlers(
    add("margins", outcome$population), ctwedge_informative_size = doubt, ctwedge_calibration = doubt
  )
  if (doubted) add("margins-participants", "participants")
}

# The numbers analysed, with their events or their mean. The SD of summaries would not be the participants'.
observed_outcome <- function(fit) {
  rows <- analysed_rows(fit)
  total <- function(x) vapply(0:1, function(trt) sum((rows$size * x)[rows$trt == trt]), 0)
  tally <- list(analysed = total(1))
  if (mean_word(fit) == "mean") {
    tally$mean <- total(rows$y) / tally$analysed
    if (is.null(fit$trial[["sd"]])) {
      tally$sd <- sqrt(total((rows$y - tally$mean[rows$trt + 1])^2) / (tally$analysed - 1))
    }
    return(tally)
  }
  tally$events <- round(total(rows$y))
  if (is_time_to_event(fit)) return(tally)
  if (has_offset(fit$trial) && !is_risk(fit)) tally$exposure <- total(exp(rows$offset))
  tally[[mean_word(fit)]] <- tally$events / if (is.null(tally$exposure)) tally$analysed else tally$exposure
  tally
}

report_categories <- function(report, outcome) {
  values <- observed_categories(outcome$fit, unique(quietly(sw_margins(outcome$fit))$category))
  text <- split(paste0(whole_text(values$n), " (", percent_text(values$share), ")"), values$condition)
  columns <- list(Category = unique(values$category), Control = text$control, Intervention = text$intervention)
  caption <- paste0("The outcome as observed, n (%): ", outcome_words(outcome$fit), ". These figures are not adjusted.")
  add_table(report, "observed", reader_table(columns, caption), values)
}

report_observed <- function(report, outcome) {
  if (is_ordinal(outcome$fit)) return(report_categories(report, outcome))
  values <- data.frame(condition = c("Control", "Intervention"), observed_outcome(outcome$fit))
  text <- lapply(values[-1], function(x) {
    if (all(x >= 1000 | x == round(x), na.rm = TRUE)) whole_text(x) else three_figures(x)
  })
  if (!is.null(values[["risk"]])) text$risk <- percent_text(values$risk)
  headings <- sub("^Analysed$", capitalised(units_of(outcome$trial)), sub("^Sd$", "SD", capitalised(names(values))))
  timed <- is_time_to_event(outcome$fit)
  # A participant's follow-up may be given in several rows.
  if (timed && !is.null(outcome$fit$trial[["follow_up_start"]])) headings[2] <- "Rows of follow-up"
  caption <- paste0(
    "The outcome as observed", if (timed) ", by the condition at entry", ": ", outcome_words(outcome$fit),
    ". These crude figures ",
    if (outcome$trial$periods > 1) "allow for neither periods nor clusters." else "do not allow for clusters."
  )
  add_table(report, "observed", reader_table(stats::setNames(c(values[1], text), headings), caption), values)
}
