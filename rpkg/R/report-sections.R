# What the report says, in the order of the CONSORT extension for stepped wedge trials. Each function
# takes the report in the making, which also holds the fit, its trial and the chosen variance.

paragraph <- function(...) htmltools::tags$p(paste0(...))

report_design <- function(report) {
  trial <- report$trial
  sequences <- sequence_table(trial)
  htmltools::tagList(
    report_figure(
      report, "design", "The design, with the number analysed in each cluster-period.", plot(trial),
      max(3, 1.4 + 0.13 * length(trial$clusters))
    ),
    report_table(
      report, "sequences", "The sequences.",
      stats::setNames(sequences, c("Sequence", "First intervention period", "Clusters", "Their names")), sequences
    ),
    if (!is.null(trial$calendar)) {
      caption <- paste0(calendar_title(trial), ".")
      report_table(report, "periods", caption, calendar_table(trial$calendar), trial$calendar)
    }
  )
}

report_flow <- function(report) {
  flow <- report$trial$flow
  left <- any(flow$reason != "used")
  htmltools::tagList(
    report_table(
      report, "flow",
      paste0(
        capitalised(units_of(report$trial)), " analysed", if (left) " (and left out)",
        " by sequence and period, under control (C) and intervention (I)."
      ),
      flow_grid(flow), flow
    ),
    report_table(
      report, "reasons", if (left) "Rows used, and why others were left out." else "No row was left out.",
      reasons_table(flow), stats::aggregate(
        flow[c("rows", "people")], list(reason = flow$reason, condition = known_text(flow$condition)), sum
      )
    ),
    htmltools::tags$p(class = "note", "People who were screened or lost, and have no row in the data, are not counted.")
  )
}

report_baseline <- function(report) {
  if (length(report$compared) == 0) {
    return(htmltools::tags$p(class = "note", "No characteristics were adjusted for, or chosen for this table."))
  }
  table <- ask_java("recruit.baseline", list(trial = report$fit$trial, covariates = report$compared))$table
  caption <- paste("The", units_of(report$trial), "analysed, by condition.")
  report_table(report, "baseline", caption, baseline_text(table), table)
}

report_balance <- function(report) {
  if (length(report$compared) == 0) return(NULL)
  request <- list(trial = report$fit$trial, covariates = report$compared)
  answer <- ask_java("recruit.balance", c(request, report$reassign))
  htmltools::tagList(
    report_table(
      report, "balance", "The same, allowing for changes over time, with randomisation tests.",
      balance_table(answer$table), answer$table
    ),
    htmltools::tags$p(class = "note", answer$description)
  )
}

# Tallies of events, or the core's means. The SD of summaries would not be the people's.
observed_outcome <- function(fit) {
  rows <- trial_frame(fit$trial)
  if (mean_word(fit) == "mean") {
    table <- ask_java("recruit.baseline", list(trial = fit$trial, covariates = list(as_column(rows$y, "y"))))$table
    both <- function(name) unlist(table[paste0(name, c(".control", ".treated"))], use.names = FALSE)
    return(c(list(analysed = both("n"), mean = both("mean")), if (is.null(fit$trial[["sd"]])) list(sd = both("sd"))))
  }
  total <- function(x) vapply(0:1, function(trt) sum((x * (rows$trt == trt))[!is.na(rows$y)]), 0)
  size <- if (is.null(rows[["trials"]])) 1 else rows$trials
  tally <- list(analysed = total(size), events = round(total(rows$y * size)))
  if (has_offset(fit$trial) && mean_word(fit) == "rate") tally$exposure <- total(exp(rows$offset))
  tally[[mean_word(fit)]] <- tally$events / if (is.null(tally$exposure)) tally$analysed else tally$exposure
  tally
}

report_observed <- function(report) {
  table <- data.frame(condition = c("Control", "Intervention"), observed_outcome(report$fit))
  text <- lapply(table[-1], function(x) {
    if (all(x >= 1000 | x == round(x), na.rm = TRUE)) whole_text(x) else three_figures(x)
  })
  report_table(
    report, "observed", paste0(
      "The outcome as observed: ", outcome_words(report$fit),
      ". These crude figures allow for neither periods nor clusters."
    ),
    stats::setNames(c(table[1], text), sub("^Sd$", "SD", capitalised(names(table)))), table
  )
}

report_outcome <- function(report) {
  plot <- plot(report$fit, "outcome")
  report_figure(
    report, "outcome", "The outcome in each cluster and period, with the fitted values.", plot, panel_inches(plot)
  )
}

effect_caption <- function(fit) {
  paste0(
    effect_heading(fit), " for ", outcome_words(fit), ", intervention ",
    if (has_ratio(fit)) "over" else "less", " control.",
    if (fit_family(fit)$family != "gaussian" && has_likelihood(fit)) " It compares the conditions within one cluster."
  )
}

report_effect <- function(report) {
  fit <- report$fit
  effects <- report$effects <- sw_effect(fit, report$vcov, exponentiate = has_ratio(fit))
  grouped <- length(fit[["subgroups"]]) > 0
  htmltools::tagList(
    report_table(report, "effect", effect_caption(fit), effects_table(effects, fit), effects),
    if (nrow(effects) > 1) {
      report_figure(
        report, "effect", if (grouped) "The effect in each subgroup." else "The effect at each time.",
        plot(fit, vcov = report$vcov), effect_inches(fit)
      )
    }
  )
}

report_interaction <- function(report) {
  if (length(report$fit[["subgroups"]]) == 0) return(NULL)
  report$interaction <- sw_interaction(report$fit, report$vcov)
  paragraph(joint_sentence(paste("interaction with", report$fit$trial$by$name), report$interaction))
}

report_constancy <- function(report) {
  if (report$fit$model$effect == "constant") return(NULL)
  paragraph(joint_sentence("a constant effect", sw_constancy(report$fit, report$vcov)))
}

report_margins <- function(report) {
  fit <- report$fit
  margins <- report$margins <- margins_rows(sw_margins(fit, report$vcov), fit)
  title <- if (mean_word(fit) == "mean") "The mean under each condition." else "Absolute and relative effects."
  report_table(report, "margins", paste(title, margins_sentence(fit)), margins_table(margins, fit), margins)
}

report_icc <- function(report) {
  table <- report$icc <- sw_icc(report$fit)
  caption <- paste0(
    "The intracluster correlation (ICC)", if ("iac" %in% table$parameter) ", the individual autocorrelation (IAC)",
    " and the cluster autocorrelation (CAC)."
  )
  report_table(report, "correlations", caption, icc_table(table, report$fit), table)
}

report_recruitment <- function(report) {
  curves <- plot(report$trial, "curves")
  rates <- "Each cluster's rate of recruitment. This section counts only the people analysed."
  htmltools::tagList(
    report_figure(report, "recruitment", rates, curves, panel_inches(curves)),
    report_figure(report, "timing", "Timing within the period, by condition.", plot(report$trial, "timing"), 3.2)
  )
}

report_shift <- function(report) {
  if (is.null(report$fit$trial[["time"]])) return(NULL)
  answer <- ask_java("recruit.tests", c(list(trial = report$fit$trial), report$reassign))
  htmltools::tagList(
    report_table(
      report, "recruitment", "Randomisation tests of whether recruitment changed with the intervention.",
      tests_table(answer$tests), answer$tests
    ),
    paragraph(answer$description)
  )
}

report_sensitivity <- function(report) {
  fit <- report$fit
  timed <- !is.null(fit$trial[["time"]])
  refit <- function(...) sw_sensitivity(fit, ..., vcov = report$vcov, exponentiate = has_ratio(fit))
  table <- report$sensitivity <- if (timed) refit() else refit(trend = "period")
  caption <- paste0("The effect under each correlation structure", if (timed) " and trend", ".")
  htmltools::tagList(
    paragraph(if (timed) attr(table, "description") else "A trend within periods needs times of recruitment."),
    report_figure(report, "sensitivity", caption, plot(table), 1.5 + 0.26 * nrow(table) / length(unique(table$term))),
    report_table(report, "sensitivity", paste(caption, structure_key(table)), sensitivity_table(table, fit), table)
  )
}

structure_key <- function(table) {
  about <- model_catalogue()$options$correlation
  names <- unique(table$correlation)
  paste0(paste0(toupper(names), ": ", unlist(about$words)[match(names, unlist(about$values))], collapse = "; "), ".")
}

report_influence <- function(report) {
  table <- report$influence <- sw_influence(report$fit)
  most <- utils::head(as.data.frame(table)[order(-abs(table$change)), ], 12)
  measure <- fit_measure(report$fit)
  htmltools::tagList(
    report_figure(
      report, "influence", "The estimate without each cluster in turn.", plot(table), max(3, 1.4 + 0.11 * nrow(table))
    ),
    report_table(
      report, "influence", paste0("The clusters whose removal changes the ", measure, " most."),
      list(
        Cluster = most$cluster, Analysed = whole_text(most$people),
        "Share of information" = ifelse(is.na(most$information), dash, sprintf("%.1f%%", 100 * most$information)),
        "Estimate without it" = three_figures(most$estimate), Change = three_figures(most$change)
      ),
      table
    )
  )
}

report_versions <- function(report) {
  html_table(list(
    Software = c("ctwedge, for the fit", "ctwedge, for this report", "R", "Java", "ggplot2"),
    Version = c(
      report$fit$summary$version, getNamespaceVersion("ctwedge"), format(getRversion()), java$version,
      format(utils::packageVersion("ggplot2"))
    )
  ))
}
