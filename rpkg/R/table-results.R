# The results of a fit, as tables for readers.

effect_columns <- function(table, fit, level) {
  scale <- effect_scale(fit, holds_ratios(table, fit))
  stats::setNames(
    list(
      term_words(table$term, fit, scale$ratio), scale$text(table$estimate), scale$text(table$std.error),
      interval_text(table, scale$text), p_text(table$p.value)
    ),
    c("Term", scale$heading, if (scale$ratio) "SE of its log" else "SE", interval_heading(level), "p-value")
  )
}

variance_key <- function(table) {
  vcovs <- vapply(unique(table$vcov), vcov_words, "")
  paste0("CI, confidence interval; SE, standard error (", and_list(vcovs), ").")
}

effects_table <- function(table, fit, level) {
  scale <- effect_scale(fit, holds_ratios(table, fit))
  columns <- effect_columns(table, fit, level)
  reader_table(
    c(columns[1], if (length(unique(table$vcov)) > 1) list(Variance = table$vcov), columns[-1]),
    paste0(
      capitalised(scale$measure), " for ", outcome_words(fit), ", intervention ",
      if (scale$ratio) "relative to" else "minus", " control. ",
      if (startsWith(scale$measure, "conditional")) "It compares the conditions within one cluster. ",
      if (!is.null(table[["null"]])) {
        sides <- if (table$alternative[1] == "two.sided") "two-sided" else "one-sided"
        paste0("The p-value is ", sides, ", against ", scale$text(table$null[1]), ". ")
      },
      variance_key(table)
    )
  )
}

# A ratio of means depends on where the scale's zero is, so it is shown only for geometric means.
margins_rows <- function(table, fit) table[table$term != "ratio" | mean_word(fit) != "mean" | has_ratio(fit), ]

# Risks are percentages, and their difference is in percentage points.
margin_text <- function(x, terms, fit) {
  if (!is_risk(fit)) return(three_figures(x))
  risks <- terms %in% c("control", "treated")
  ifelse(risks, percent_text(x), ifelse(terms == "difference", points_text(x), three_figures(x)))
}

margins_caption <- function(table, fit) {
  paste0(
    "Standardised ", means_word(fit), " under each condition",
    if (mean_word(fit) == "rate") {
      paste(", for one", if (has_offset(fit$trial)) "unit of exposure" else current_fit(fit)$rows$unit)
    },
    if (!is.null(table[["at"]])) paste0(", by time ", sprintf("%.6g", table$at[1]), " after entry"),
    if (length(fit[["causes"]]) > 1) ", as cumulative incidences with the other events competing",
    if (identical(table[["population"]][1], "participants")) {
      if (is.null(fit$trial[["weights"]])) ". Every participant counts equally." else ". Participants are weighted."
    } else {
      ". They are those of the average cluster."
    }
  )
}

margins_table <- function(table, fit, level) {
  if (!is.null(table[["category"]])) {
    return(comparisons_table(table, table$category, "Category", fit, level, margins_caption(table, fit)))
  }
  table <- margins_rows(table, fit)
  word <- mean_word(fit)
  labels <- c(
    control = paste(capitalised(word), "under control"), treated = paste(capitalised(word), "under intervention"),
    difference = paste0("Marginal ", word, " difference", if (is_risk(fit)) ", percentage points"),
    ratio = if (word == "mean") capitalised(fit[["ratio"]]) else paste("Marginal", word, "ratio"),
    rmst_control = "Restricted mean time under control", rmst_treated = "Restricted mean time under intervention",
    rmst_difference = "Difference in restricted mean time", rmst_ratio = "Ratio of restricted mean times"
  )
  text <- function(x) margin_text(x, table$term, fit)
  columns <- list(labels[table$term], text(table$estimate), interval_text(table, text), p_text(table$p.value))
  names(columns) <- c("Quantity", "Estimate", interval_heading(level), "p-value")
  reader_table(columns, margins_caption(table, fit))
}

# A row for each of the `groups`, with its means under the two conditions, their difference and their ratio.
comparisons_table <- function(table, groups, heading, fit, level, caption) {
  names <- unique(groups)
  cell <- function(term, limits = TRUE) {
    rows <- table[table$term == term, ][match(names, groups[table$term == term]), ]
    text <- function(x) margin_text(x, rep(term, length(x)), fit)
    paste0(text(rows$estimate), if (limits) paste0(" (", interval_text(rows, text), ")"))
  }
  ratio <- "ratio" %in% margins_rows(table, fit)$term
  columns <- list(names, cell("control", FALSE), cell("treated", FALSE), cell("difference"), if (ratio) cell("ratio"))
  compared <- paste0(c("Difference", "Ratio"), " (", interval_heading(level), ")")
  names(columns) <- c(heading, "Control", "Intervention", compared)
  reader_table(columns, paste0(caption, if (is_risk(fit)) " Differences are in percentage points."))
}

correlation_names <- c(
  icc = "the intracluster correlation (ICC)", cac = "the cluster autocorrelation (CAC)",
  iac = "the individual autocorrelation (IAC)", theta = "the negative binomial dispersion parameter (theta)"
)

icc_table <- function(table, fit, level) {
  name <- sub("_.*", "", table$parameter)
  linked <- endsWith(table$parameter, "_link")
  scale <- if (any(linked)) ifelse(linked, paste0(", ", fit_family(fit)$link, " scale"), ", outcome's scale")
  if (is_ordinal(fit)) scale <- ", latent scale"
  condition <- ifelse(grepl("_treated", table$parameter), " under intervention", "")
  columns <- list(
    ifelse(name == "theta", "Theta", paste0(toupper(name), condition, scale)),
    three_figures(table$estimate), interval_text(table)
  )
  reader_table(
    stats::setNames(columns, c("Parameter", "Estimate", interval_heading(level))),
    paste0(
      capitalised(and_list(correlation_names[unique(name)])), ", with ",
      if (has_likelihood(fit)) "profile likelihood" else "approximate", " confidence intervals."
    )
  )
}

# Its caption states the whole test.
joint_table <- function(test, what) {
  df <- paste(test$num.df, "and", sprintf("%.3g", test$den.df))
  reader_table(
    list(Test = capitalised(what), "F" = three_figures(test$statistic), df = df, "p-value" = p_text(test$p.value)),
    if (is.na(test$p.value)) {
      paste0("There is no test of ", what, ".")
    } else {
      paste0(
        "Test of ", what, ": F = ", three_figures(test$statistic), " on ", df, " degrees of freedom, p ",
        p_words(test$p.value), "."
      )
    }
  )
}

interaction_table <- function(test, fit) joint_table(test, paste("interaction with", fit$trial[["by"]]$name))

constancy_table <- function(test, fit) joint_table(test, "a constant effect")

allocations_text <- function(table) paste(whole_text(table$allocations), ifelse(table$exact, "(all)", "(sampled)"))

randomisation_table <- function(table, fit, level) {
  scale <- effect_scale(fit, holds_ratios(table, fit))
  columns <- list(
    term_words(table$term, fit, scale$ratio), scale$text(table$estimate), p_text(table$p.value),
    if (!all(is.na(table$conf.low))) interval_text(table, scale$text), allocations_text(table)
  )
  names(columns) <- c("Term", scale$heading, "p-value", interval_heading(level), "Allocations")
  reader_table(columns, "Randomisation (permutation) test of the effect.")
}

sensitivity_table <- function(table, fit, level) {
  effects <- effect_columns(table, fit, level)
  about <- model_catalogue()$options$correlation
  used <- unique(table$correlation)
  used <- used[used != about$words[match(used, about$values)]]
  key <- paste0(toupper(used), ", ", about$words[match(used, about$values)], collapse = "; ")
  varied <- length(unique(table$trend)) > 1
  reader_table(
    c(
      list(Correlation = toupper(table$correlation), Trend = if (varied) trend_words(table$trend)),
      if (length(unique(table$term)) > 1) effects else effects[-1],
      list(Status = if (any(table$status == "failed")) table$status)
    ),
    paste0(
      "The effect under each correlation structure", if (varied) " and time trend", ". ",
      if (length(used) > 0) paste0(key, ".")
    )
  )
}

trend_words <- function(trends) {
  words <- sub("^period\\+bins([0-9]+)$", "\\1 parts a period", as.character(trends))
  sub("^period\\+linear$", "period and slope", words)
}

influence_table <- function(table, fit) {
  most <- utils::head(as.data.frame(table)[order(-abs(table$change)), ], 12)
  scale <- effect_scale(fit, FALSE)
  reader_table(
    list(
      Cluster = most$cluster, Analysed = whole_text(most$people),
      "Share of information" = percent_text(most$information),
      "Estimate without it" = scale$text(most$estimate), Change = scale$text(most$change)
    ),
    paste0(
      "The clusters whose removal changes the ", scale$measure, " most",
      if (!is.null(scale$unit)) paste(", in", scale$unit), "."
    )
  )
}

estimands_table <- function(table, fit, level) {
  caption <- paste0("The ", mean_word(fit), " under each condition, for four estimands.")
  comparisons_table(table, capitalised(table$estimand), "Average over", fit, level, caption)
}

selection_table <- function(table, fit, level) {
  text <- if (is_risk(fit)) points_text else three_figures
  columns <- list(text(table$difference), text(table$estimate), interval_text(table, text), p_text(table$p.value))
  names(columns) <- c(
    "Assumed difference", paste("Corrected", mean_word(fit), "difference"), interval_heading(level), "p-value"
  )
  reader_table(columns, paste0(
    "The effect if the extra participants' outcomes differ from the others' by the assumed amount",
    if (is_risk(fit)) ", in percentage points", ". The confidence intervals come from the jackknife. So the row for ",
    "an assumed difference of 0 may differ a little from the main result."
  ))
}
