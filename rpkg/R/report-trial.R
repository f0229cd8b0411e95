# A trial's design and rows as sentences and tables of text. The report and the app share them.

has_offset <- function(columns) any(c("offset", "exposure") %in% names(columns))

# What one of a trial's `people` is. A count with an exposure may be a whole ward's.
units_of <- function(trial) {
  if (isTRUE(trial[["cohort"]])) "observations" else if (has_offset(trial$columns)) "rows" else "people"
}

size_words <- function(trial) {
  members <- if (isTRUE(trial[["cohort"]])) {
    rows <- suppressWarnings(suppressMessages(trial_frame(trial$columns)))
    paste(" of", whole_text(nrow(unique(stats::na.omit(rows[c("cluster", "person")])))), "people")
  }
  paste0(
    whole_text(trial$people), " ", units_of(trial), members, " in ", length(trial$clusters), " clusters over ",
    trial$periods, " periods"
  )
}

trial_sentence <- function(trial) paste0(size_words(trial), ". The intervention is ", trial$treated, ".")

inferred_calendar <- "Periods are inferred from the dates: "

repeats_calendar <- function(text, trial) {
  !is.null(trial$calendar) & (startsWith(text, "Dates are mapped to periods: ") | startsWith(text, inferred_calendar))
}

calendar_title <- function(trial) {
  paste0("The periods", if (any(startsWith(c(trial$notes$text, ""), inferred_calendar))) ", as inferred from the dates")
}

calendar_table <- function(spans) {
  Filter(Negate(anyNA), list(
    Cluster = spans$cluster, Period = spans$period, "First day" = spans$first.day, "Last day" = spans$last.day,
    Days = spans$days
  ))
}

known_text <- function(x) ifelse(is.na(x), "unknown", as.character(x))

sequence_table <- function(trial) {
  clusters <- trial$design[!duplicated(trial$design$cluster), ]
  flow <- trial$flow
  sequences <- sort(unique(clusters$sequence))
  start <- flow$start[match(sequences, flow$sequence)]
  label <- flow$label[match(start, flow$period, incomparables = NA)]
  data.frame(
    sequence = sequences,
    start = ifelse(is.na(start), "never", ifelse(is.na(label), as.character(start), label)),
    clusters = tabulate(match(clusters$sequence, sequences)),
    names = vapply(sequences, function(k) toString(clusters$cluster[clusters$sequence == k]), "")
  )
}

# Periods run down the page, since there are often more of them than of sequences.
flow_grid <- function(flow) {
  period <- factor(known_text(flow$period), known_text(sort(unique(flow$period), na.last = TRUE)))
  sequence <- factor(known_text(flow$sequence), known_text(sort(unique(flow$sequence), na.last = TRUE)))
  used <- flow$reason == "used"
  total <- function(which) tapply(flow$people * which, list(period, sequence), sum)
  has <- function(which) tapply(which, list(period, sequence), any)
  treated <- has(flow$condition %in% "intervention")
  text <- paste0(
    c("", "C: ", "I: ", "C+I: ")[1 + has(flow$condition %in% "control") + 2 * treated],
    whole_text(total(used)), ifelse(has(!used), paste0(" (", whole_text(total(!used)), ")"), "")
  )
  cells <- matrix(ifelse(is.na(treated), dash, text), nlevels(period))
  c(
    list(Period = known_text(flow$label[match(levels(period), period)])),
    stats::setNames(lapply(seq_len(ncol(cells)), function(k) cells[, k]), paste("Sequence", levels(sequence)))
  )
}

reasons_table <- function(flow) {
  reason <- factor(flow$reason, unique(c("used", flow$reason)))
  count <- function(which, of = flow$rows) whole_text(vapply(split(of * which, reason), sum, 0))
  c(
    list(
      Rows = ifelse(levels(reason) == "used", "Used", paste("Left out:", levels(reason))),
      Control = count(flow$condition %in% "control"), Intervention = count(flow$condition %in% "intervention")
    ),
    if (anyNA(flow$condition)) list("Condition unknown" = count(is.na(flow$condition))),
    list(All = count(TRUE)),
    if (any(flow$people != flow$rows)) list("People in them" = count(TRUE, flow$people))
  )
}
