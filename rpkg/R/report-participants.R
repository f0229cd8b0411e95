# The report's account of the design, the flow of participants and their baseline characteristics.

# Facts about these are told with the participants, and not with the result.
participant_subjects <- c("file", "data", "calendar", "design")

# A design with more cells than this is drawn without its numbers, which could not be read.
most_labelled <- c(clusters = 60, periods = 30)

# Among several outcomes, `label` names the one whose participants these are.
report_participants <- function(report, outcome, label = NULL) {
  add_heading(report, "Flow of participants")
  if (!is.null(label)) {
    add_text(report, "This section and the next two count those who were analysed for the outcome ", label, ".")
  }
  report_part(report, "The flow of participants", report_flow(report, outcome$trial))
  add_notes(report, outcome$trial$notes)
  add_notes(report, outcome$fit$notes, outcome$fit$notes$subject %in% participant_subjects)
  add_heading(report, "Baseline characteristics")
  if (length(outcome$compared) == 0) {
    add_text(report, "No characteristics were adjusted for, or chosen for this table.", style = "note")
  } else {
    report_part(report, "The baseline table", report_baseline(report, outcome))
    report_part(report, "The comparison of characteristics", report_balance(report, outcome))
  }
  add_heading(report, "Design")
  report_part(report, "The design", report_design(report, outcome$trial))
}

report_flow <- function(report, trial) {
  flow <- trial$flow
  pages <- flow_pages(flow)
  for (k in seq_along(pages)) {
    part <- if (length(pages) > 1) paste0(", part ", k, " of ", length(pages))
    caption <- paste0("Flow of clusters and ", units_of(trial), part, ".")
    add_figure(report, "flow", caption, plot_flow(trial, pages[[k]]$sequences, pages[[k]]$periods))
  }
  if (length(pages) == 0) {
    add_text(report, "There are too many sequences and periods for a flow diagram.", style = "note")
  }
  add_table(report, "flow", flow_table(trial), flow)
  if (any(flow$reason != "used")) {
    by <- list(reason = flow$reason, condition = known_text(flow$condition))
    add_table(report, "reasons", exclusions_table(trial), stats::aggregate(flow[c("rows", "people")], by, sum))
  } else {
    add_text(report, "No row of the data was left out.")
  }
  add_text(
    report, "Participants who were screened or lost, and have no row in the data, are not counted.", style = "note"
  )
}

# The sequences and periods of each page of the diagram, or no page if there would be too many.
flow_pages <- function(flow, most = c(sequences = 11, periods = 14, pages = 6)) {
  even <- function(values, size) {
    values <- sort(unique(values))
    unname(split(values, ceiling(seq_along(values) * ceiling(length(values) / size) / length(values))))
  }
  sequences <- even(flow$sequence, most[["sequences"]])
  periods <- even(flow$period, most[["periods"]])
  if (length(sequences) * length(periods) > most[["pages"]]) return(list())
  pages <- expand.grid(period = seq_along(periods), sequence = seq_along(sequences))
  Map(function(s, p) list(sequences = sequences[[s]], periods = periods[[p]]), pages$sequence, pages$period)
}

report_baseline <- function(report, outcome) {
  table <- ask_java("recruit.baseline", list(trial = outcome$fit$trial, covariates = outcome$compared))$table
  add_table(report, "baseline", baseline_text(table, units_of(outcome$trial)), table)
}

report_balance <- function(report, outcome) {
  request <- list(trial = outcome$fit$trial, covariates = outcome$compared)
  answer <- ask_java("recruit.balance", c(request, outcome$reassign))
  add_table(report, "balance", balance_table(answer$table), answer$table)
  add_text(report, answer$description, style = "note")
}

report_design <- function(report, trial) {
  # The flow diagram has already drawn all that there is to a design of one period.
  if (trial$periods > 1) {
    sizes <- all(c(length(trial$clusters), trial$periods) <= most_labelled)
    add_figure(report, "design", "The design.", plot_design(trial$design, sizes, units_of(trial)))
  }
  add_table(report, "sequences", sequence_table(trial), sequence_values(trial))
  if (!is.null(trial[["calendar"]])) add_table(report, "periods", calendar_table(trial), trial$calendar)
}
