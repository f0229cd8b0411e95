# The checks of a model's assumption of proportionality, as tables for readers.

odds_table <- function(table, fit, level) {
  columns <- list(table$cut, three_figures(table$estimate), interval_text(table))
  test <- attr(table, "test")
  reader_table(stats::setNames(columns, c("Cut point", "Marginal odds ratio", interval_heading(level))), paste(
    "The odds ratio of lying above each cut point of", paste0(outcome_words(fit), "."),
    if (!is.null(test)) attr(joint_table(test, "proportional odds"), "caption")
  ))
}

hazards_table <- function(table, fit) {
  own <- grepl("^(effect|average|difference|exposure[0-9]+|calendar[0-9]+)(:|$)", table$term)
  reader_table(
    list(
      Term = ifelse(own, term_words(table$term, fit), table$term), Change = three_figures(table$change),
      SE = three_figures(table$std.error), "p-value" = p_text(table$p.value)
    ),
    paste(
      "Check of proportional hazards: the change in each log hazard ratio from the first event to the last.",
      "SE, cluster-robust standard error."
    )
  )
}
