# The main results table, narrow enough for a page. The core has formatted its numbers.

row_names <- function(results) {
  ifelse(results$analysis == "main", results$label, paste0(results$label, ", ", results$analysis))
}

by_time <- function(at) if (is.null(at)) "" else ifelse(is.na(at), "", sprintf(" by time %.6g", at))

difference_words <- function(results) paste0(results$difference.measure, by_time(results[["at"]]))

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
  against <- !is.na(results$null) | !is.na(results$null.difference)
  one_sided <- !results$alternative %in% c("two.sided", NA)
  latent <- !is.na(results$icc) & (!is.na(results$at) | grepl("common odds", results$measure, fixed = TRUE))
  marked <- function(p) ifelse(nzchar(p), paste0(p, ifelse(one_sided, "*", ""), ifelse(against, "\u2020", "")), p)
  columns <- list(
    paste0(
      results$label, ifelse(nzchar(column("Analysis")), said(column("Analysis"), ": "), said(results$role, " (", ")")),
      if (length(summaries) > 1) said(results$summary, ", "),
      if (!one_level) paste(";", interval_heading(results$level))
    ),
    column("Control"), column("Intervention"),
    ifelse(relative, own, measured(column("Relative"), results$ratio.measure)),
    ifelse(relative, measured(column("Absolute"), difference_words(results)), own),
    column("ICC"), marked(column("p")), marked(column("Adjusted p")), column("Interaction p")
  )
  names(columns) <- c(
    "Outcome", "Control", "Intervention", paste0(c("Relative", "Absolute"), " effect", interval), "ICC", "p-value",
    "Adjusted p-value", "Interaction p-value"
  )
  columns <- Filter(function(text) any(nzchar(text)), columns)
  table <- reader_table(columns, paste0(
    "The observed outcomes", if (length(summaries) == 1) paste0(", as ", summaries, ","),
    " and the effects of the intervention. ",
    if (any(one_sided)) "* One-sided. ", if (any(against)) "\u2020 Tested against the margin that is stated below. ",
    "CI, confidence interval", if (!is.null(columns[["ICC"]])) "; ICC, intracluster correlation",
    if (any(grepl("SD", summaries, fixed = TRUE))) "; SD, standard deviation", ".",
    if (any(!is.na(results$at))) " Observed events are counted over all follow-up.",
    if (any(latent)) " The ICC of an ordinal outcome or of a time to an event is on the latent scale."
  ))
  structure(table, wide = TRUE)
}
