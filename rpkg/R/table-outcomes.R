# The main results table, narrow enough for a page. The core has formatted its numbers.

results_table <- function(results) {
  printed <- format(results)
  column <- function(start) {
    found <- which(startsWith(names(printed), start))
    if (length(found) > 0) printed[[found[1]]] else character(nrow(results))
  }
  measured <- function(text, measure) ifelse(nzchar(text), paste0(text, ", ", measure), "")
  own <- measured(column("Effect"), results$measure)
  relative <- (results$estimate == results$ratio) %in% TRUE
  one_level <- length(unique(results$level)) == 1
  interval <- paste0(" (", if (one_level) interval_heading(results$level[1]) else "CI", ")")
  summaries <- unique(stats::na.omit(results$summary))
  said <- function(x, before, after = "") ifelse(is.na(x) | !nzchar(x), "", paste0(before, x, after))
  columns <- list(
    paste0(
      results$label, ifelse(nzchar(column("Analysis")), said(column("Analysis"), ": "), said(results$role, " (", ")")),
      if (length(summaries) > 1) said(results$summary, ", "),
      if (!one_level) paste(";", interval_heading(results$level))
    ),
    column("Control"), column("Intervention"),
    ifelse(relative, own, measured(column("Relative"), results$ratio.measure)),
    ifelse(relative, measured(column("Absolute"), results$difference.measure), own),
    column("ICC"), column("p"), column("Adjusted p"), column("Interaction p")
  )
  names(columns) <- c(
    "Outcome", "Control", "Intervention", paste0(c("Relative", "Absolute"), " effect", interval), "ICC", "p-value",
    "Adjusted p-value", "Interaction p-value"
  )
  columns <- Filter(function(text) any(nzchar(text)), columns)
  one_sided <- results$label[!results$alternative %in% c("two.sided", NA)]
  table <- reader_table(columns, paste0(
    "The observed outcomes", if (length(summaries) == 1) paste0(", as ", summaries, ","),
    " and the effects of the intervention. ",
    if (length(one_sided) > 0) paste0("The p-value is one-sided for ", and_list(unique(one_sided)), ". "),
    "CI, confidence interval", if (!is.null(columns[["ICC"]])) "; ICC, intracluster correlation",
    if (any(grepl("SD", summaries, fixed = TRUE))) "; SD, standard deviation", "."
  ))
  structure(table, wide = TRUE)
}
