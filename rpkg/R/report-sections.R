# The parts of sw_report(). htmltools escapes all text that is put in a tag.

# Whatever a section's work says goes into the section, and so does the reason if it cannot be done.
report_section <- function(title, content) {
  said <- character()
  keep <- function(condition) {
    said <<- union(said, trimws(conditionMessage(condition)))
    tryInvokeRestart("muffleMessage")
    tryInvokeRestart("muffleWarning")
  }
  content <- withCallingHandlers(
    tryCatch(
      content, ctwedge_input_error = function(problem) report_notes(paste("Not available.", conditionMessage(problem)))
    ),
    message = keep, ctwedge_warning = keep
  )
  htmltools::tags$section(htmltools::tags$h2(title), content, report_notes(said))
}

report_notes <- function(texts) lapply(texts, htmltools::tags$p, class = "note")

report_table <- function(table) {
  tags <- htmltools::tags
  headings <- c(
    std.error = "Standard error", conf.low = "95% from", conf.high = "to", p.value = "p-value",
    first.day = "First day", last.day = "Last day", df = "df"
  )
  cells <- Map(function(column, name) {
    text <- if (name == "p.value") {
      ifelse(column < 0.001, "< 0.001", sprintf("%.3f", column))
    } else if (is.numeric(column) && any(column != round(column), na.rm = TRUE)) {
      sub("\\.$", "", formatC(column, digits = 3, format = "fg", flag = "#"))
    } else {
      format(column, scientific = FALSE, trim = TRUE, justify = "none")
    }
    lapply(ifelse(is.na(column), "\u2013", text), tags$td, class = if (is.numeric(column)) "number")
  }, table, names(table))
  titles <- ifelse(names(table) %in% names(headings), headings[names(table)], tools::toTitleCase(names(table)))
  header <- Map(function(title, column) tags$th(title, class = if (is.numeric(column)) "number"), titles, table)
  rows <- lapply(seq_len(nrow(table)), function(k) tags$tr(unname(lapply(cells, `[[`, k))))
  tags$table(tags$thead(tags$tr(unname(header))), tags$tbody(rows))
}

report_figure <- function(plot, alt, height) {
  file <- tempfile(fileext = ".png")
  on.exit(unlink(file))
  ggplot2::ggsave(file, plot, width = 8.5, height = min(height, 20), dpi = 150)
  htmltools::tags$img(src = base64enc::dataURI(file = file, mime = "image/png"), alt = alt)
}

interval_columns <- c("estimate", "std.error", "conf.low", "conf.high", "p.value")

report_effect <- function(fit) {
  effects <- sw_effect(fit)
  htmltools::tagList(
    htmltools::tags$p(paste0(
      if (fit$binary) "Risk difference in " else "Difference in mean ", fit$trial$outcome$name,
      ", intervention less control, with CR3 standard errors. Status of the fit: ", fit$status, "."
    )),
    report_table(effects[c("term", interval_columns)]),
    if (nrow(effects) > 1) report_figure(plot(fit), "The effect at each time", 3.5),
    report_notes(fit$notes$text)
  )
}

report_design <- function(trial) {
  common <- !is.null(trial$calendar) && anyNA(trial$calendar$cluster)
  htmltools::tagList(
    report_figure(plot(trial), "The design, with cell sizes", max(3, 1.4 + 0.13 * length(trial$clusters))),
    if (common) report_table(trial$calendar[-1])
  )
}

report_recruitment <- function(trial, reassign) {
  clusters <- length(trial$clusters)
  rows <- ceiling(clusters / ceiling(sqrt(clusters * 0.66)))
  tests <- function() {
    answer <- ask_java("data.recruitment", c(list(trial = trial$columns), reassign))
    list(
      htmltools::tags$p(answer$description),
      report_table(answer$tests[c("test", "shift", "unit", "p.value", "allocations")])
    )
  }
  htmltools::tagList(
    report_figure(
      plot(trial, "curves"), "Each cluster's rate of recruitment", 1.2 + rows * if (clusters > 24) 0.8 else 1.3
    ),
    report_figure(plot(trial, "timing"), "Timing within the period, by condition", 3.2),
    tryCatch(
      tests(), ctwedge_input_error = function(problem) report_notes(paste("No test.", conditionMessage(problem)))
    )
  )
}

report_sensitivity <- function(fit) {
  timed <- !is.null(fit$trial[["time"]])
  structures <- c("exch", "ne", if (fit$summary$random_intervention != "correlated") c("dtd", if (timed) "ctd"))
  table <- if (timed) sw_sensitivity(fit, structures) else sw_sensitivity(fit, structures, "period")
  htmltools::tagList(
    htmltools::tags$p(if (timed) attr(table, "description") else "A trend within periods needs times of recruitment."),
    report_figure(plot(table), "The effect under each structure and trend", 1.3 + 0.26 * nrow(table)),
    report_table(as.data.frame(table)[c("correlation", "trend", interval_columns)])
  )
}

report_icc <- function(fit) {
  table <- sw_icc(fit)
  table$parameter <- sub("_TREATED", " under intervention", toupper(table$parameter))
  report_table(table)
}

report_influence <- function(fit, clusters) {
  table <- sw_influence(fit)
  most <- utils::head(as.data.frame(table)[order(-abs(table$change)), -2], 12)
  htmltools::tagList(
    report_figure(plot(table), "The estimate without each cluster", max(3, 1.4 + 0.11 * clusters)),
    htmltools::tags$p("The clusters that change the estimate most, when the model is refitted without them:"),
    report_table(most)
  )
}

report_versions <- function(fit) {
  report_table(data.frame(
    software = c("ctwedge, for the fit", "ctwedge, for this report", "R", "Java", "ggplot2"),
    version = c(
      fit$summary$version, getNamespaceVersion("ctwedge"), format(getRversion()),
      java$version, format(utils::packageVersion("ggplot2"))
    )
  ))
}
