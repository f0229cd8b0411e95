# The report of all a trial's outcomes, from sw_results() or sw_analyse(). It adds no analysis of an effect to
# those that the results hold, since they may have been prespecified.

# The outcomes that could be fitted, each with the settings and the effect of its row.
results_outcomes <- function(results, baseline, labels, frame) {
  fits <- attr(results, "fits")
  if (is.null(fits)) fail("These results hold no fits. Give the result of sw_results() or sw_analyse().")
  fitted <- which(!vapply(fits[results$outcome], is.null, TRUE))
  fitted <- fitted[order(!results$role[fitted] %in% "primary")]
  if (length(fitted) == 0) fail("No outcome could be fitted. ", results$problem[1])
  columns <- unlist(lapply(fits, function(fit) names(fit[["data"]])))
  lapply(fitted, function(k) {
    row <- as.data.frame(results)[k, ]
    fit <- fits[[row$outcome]]
    first <- k == fitted[1]
    settings <- list(
      vcov = row$vcov, level = row$level, df = row$df, population = row[["population"]], at = row[["at"]]
    )
    outcome <- new_outcome(
      fit, settings, if (first) baseline else FALSE, labels, frame, if (first) columns else names(labels)
    )
    outcome$name <- row$outcome
    outcome$label <- row$label
    if (row$label != row$outcome && is.name(fit$formula[[2]])) outcome$fit$trial$outcome$name <- row$label
    if (is.na(row$problem)) outcome$effects <- row
    outcome$margins <- if (!anyNA(c(row$ratio, row$difference))) row
    outcome
  })
}

report_all_outcomes <- function(report, results, outcomes) {
  first <- outcomes[[1]]
  add_text(report, toString(first$trial))
  add_heading(report, "Results")
  report_part(report, "The table of results", report_results_table(report, results))
  further <- attr(results, "further")
  further <- further[further$outcome %in% results$outcome, ]
  if (nrow(further) > 0) {
    add_heading(report, "Subgroup and sensitivity analyses")
    report_part(report, "The table of further analyses", report_further(report, further, attr(results, "notes")))
  }
  report_results_notes(report, results, first$name)
  report_participants(report, first, if (length(outcomes) > 1) first$label)
  report_part(report, "The intracluster correlation", report_all_correlations(report, outcomes))
  report_recruitment(report, first)
  add_heading(report, "Methods")
  report$methods <- vapply(outcomes, methods_paragraph, "", software = FALSE)
  for (k in seq_along(outcomes)) {
    add_heading(report, outcomes[[k]]$label, 2)
    add_text(report, report$methods[k])
  }
  record <- attr(results, "record")
  closing <- trimws(paste0(attr(results, "adjustment"), " The analysis used ctwedge ", record$version, "."))
  add_heading(report, "All outcomes", 2)
  add_text(report, closing)
  report$methods <- c(report$methods, closing)
  checksums <- c("analysis file" = record[["file.checksum"]], "data used" = record[["data.checksum"]])
  for (what in names(checksums)) add_text(report, "SHA-256 of the ", what, ": ", checksums[[what]], style = "note")
  report_for_analyst(report, lapply(outcomes, `[[`, "fit"))
}

report_results_table <- function(report, results) {
  table <- results_table(results)
  printed <- format(results)
  cell <- function(start, k) c(printed[k, startsWith(names(printed), start)], "")[[1]]
  for (k in which(results$role %in% "primary" & is.na(results$problem))) {
    # The quantity that was tested against a margin is the headline.
    absolute <- !is.na(results$null.difference[k]) && nzchar(cell("Absolute", k))
    value <- cell(if (absolute) "Absolute" else "Effect", k)
    add_text(
      report, results$label[k], " (primary outcome): with the intervention, compared with control, the ",
      if (absolute) difference_words(results)[k] else results$measure[k], " was ",
      sub("(", paste0("(", interval_heading(results$level[k]), " "), value, fixed = TRUE), "."
    )
  }
  add_table(report, "results", table, results)
  if (isTRUE(nzchar(attr(results, "adjustment")))) add_text(report, attr(results, "adjustment"), style = "note")
  report_verdicts(report, results, attr(results, "notes"))
  report_forest(report, "forest", "The effect on each outcome.", results)
}

report_further <- function(report, further, notes) {
  add_table(report, "further", results_table(further), further)
  report_verdicts(report, further, notes)
  report_forest(report, "further", "The subgroup and sensitivity analyses.", further)
}

# The core's note gives the margin, its scale, the side and the type I error rate.
report_verdicts <- function(report, rows, notes) {
  names <- row_names(rows)
  for (k in which(!is.na(rows$verdict))) {
    own <- notes$code %in% "verdict" & notes$outcome %in% rows$outcome[k] & notes$analysis %in% rows$analysis[k]
    add_text(report, names[k], " (", rows$verdict[k], "). ", paste(notes$text[own], collapse = " "))
  }
  for (k in which(!is.na(rows$problem))) {
    add_text(report, names[k], ": there is no result. The notes for the analyst say why.", style = "warning")
  }
}

# A long plot is split, so that each part fits a page.
report_forest <- function(report, name, caption, rows, most = 12) {
  rows <- rows[is.finite(rows$estimate), ]
  for (part in split(seq_len(nrow(rows)), ceiling(seq_len(nrow(rows)) / most))) {
    add_figure(report, name, caption, plot(rows[part, ]))
  }
}

# Each note names the outcomes that it is about, unless it is about them all.
add_outcome_notes <- function(report, notes, about, all) {
  whole <- is.na(about) | vapply(notes$text, function(text) all(all %in% about[notes$text == text]), TRUE)
  named <- vapply(notes$text, function(text) and_list(unique(about[notes$text == text])), "")
  report$said <- c(report$said, notes$text[!whole])
  notes$text <- ifelse(whole, notes$text, paste0(named, ": ", notes$text))
  add_notes(report, notes)
}

# Facts about the participants of the `first` outcome are told with their flow diagram.
report_results_notes <- function(report, results, first) {
  notes <- attr(results, "notes")
  notes <- notes[is.na(notes$outcome) | notes$outcome %in% results$outcome, ]
  told <- notes$audience == "reader" & notes$subject %in% participant_subjects & notes$outcome %in% first
  notes <- notes[!notes$code %in% "verdict" & !notes$text %in% notes$text[told & notes$analysis %in% "main"], ]
  labels <- results$label[match(notes$outcome, results$outcome)]
  about <- ifelse(notes$analysis %in% c("main", NA) | is.na(labels), labels, paste0(labels, " (", notes$analysis, ")"))
  if (any(notes$kind == "warning" | (notes$audience == "reader" & !notes$code %in% tabulated_notes))) {
    add_heading(report, "Remarks on these results", 2)
  }
  add_outcome_notes(report, notes, about, results$label)
  point_to_warnings(report)
}

report_all_correlations <- function(report, outcomes) {
  outcomes <- Filter(function(outcome) is_clustered(outcome$fit) && !is.null(outcome$effects), outcomes)
  notes <- NULL
  found <- lapply(outcomes, function(outcome) {
    keep <- function(note) {
      notes <<- rbind(notes, data.frame(
        text = trimws(conditionMessage(note)), kind = if (inherits(note, "warning")) "warning" else "note",
        code = c(note$code, "")[1], audience = c(note$audience, "")[1], about = outcome$label
      ))
      invokeRestart(if (inherits(note, "warning")) "muffleWarning" else "muffleMessage")
    }
    icc <- outcome$icc <- withCallingHandlers(
      tryCatch(sw_icc(outcome$fit, outcome$level), ctwedge_input_error = function(problem) NULL),
      ctwedge_message = keep, ctwedge_warning = keep
    )
    if (NROW(icc) == 0) return(NULL)
    text <- icc_table(icc, outcome$fit, outcome$level)
    data.frame(
      outcome = outcome$label, icc[c("parameter", "estimate", "conf.low", "conf.high")], level = outcome$level,
      words = text[[1]]
    )
  })
  found <- do.call(rbind, found)
  if (is.null(found)) return(invisible())
  add_heading(report, "Correlation within clusters")
  one_level <- length(unique(found$level)) == 1
  columns <- list(
    ifelse(duplicated(found$outcome), "", found$outcome), found$words, three_figures(found$estimate),
    interval_text(found), if (!one_level) percent(found$level)
  )
  names(columns) <- c(
    "Outcome", "Parameter", "Estimate", if (one_level) interval_heading(found$level[1]) else "CI", "Level"
  )
  caption <- paste0(capitalised(and_list(correlation_names[unique(sub("_.*", "", found$parameter))])), ".")
  add_table(report, "correlations", reader_table(columns, caption), found[names(found) != "words"])
  if (!is.null(notes)) add_outcome_notes(report, notes, notes$about, unique(found$outcome))
}
