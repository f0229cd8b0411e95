# A trial's design and participants, as tables for readers.

known_text <- function(x) ifelse(is.na(x), "unknown", as.character(x))

calendar_table <- function(trial) {
  trial <- current_trial(trial)
  spans <- trial[["calendar"]]
  if (is.null(spans)) fail("The trial has no dates, and so no calendar. Give a column of dates as `time`.")
  reader_table(
    Filter(Negate(anyNA), list(
      Cluster = spans$cluster, Period = spans$period, "First day" = spans$first.day, "Last day" = spans$last.day,
      Days = spans$days
    )),
    paste0("The periods", if ("calendar_inferred" %in% trial$notes$code) ", as inferred from the dates", ".")
  )
}

sequence_values <- function(trial) {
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

# "Sequence 3", or in a parallel trial "Control arm".
sequence_names <- function(sequences, trial) {
  flow <- trial$flow
  arms <- design_kind(trial) == "parallel" && length(unique(stats::na.omit(flow$sequence))) == 2
  treated <- !is.na(flow$start[match(sequences, flow$sequence)])
  names <- if (arms) ifelse(treated, "Intervention arm", "Control arm") else paste("Sequence", sequences)
  ifelse(is.na(sequences), "Unknown", names)
}

sequence_table <- function(trial) {
  values <- sequence_values(trial)
  noun <- sequence_noun(trial)
  columns <- list(
    sequence_names(values$sequence, trial), if (trial$periods > 1) values$start, values$clusters, values$names
  )
  reader_table(
    stats::setNames(columns, c(capitalised(noun), "First intervention period", "Clusters", "Their names")),
    paste0("The clusters in each ", noun, ".")
  )
}

flow_table <- function(trial) {
  flow <- trial$flow
  sequences <- sort(unique(flow$sequence), na.last = TRUE)
  used <- flow$reason == "used"
  total <- function(which) {
    sums <- vapply(sequences, function(k) sum(flow$people[which & flow$sequence %in% k]), 0)
    whole_text(c(sums, sum(sums)))
  }
  columns <- list(
    c(sequence_names(sequences, trial), "All"), total(used & flow$condition %in% "control"),
    total(used & flow$condition %in% "intervention"), if (!all(used)) total(!used)
  )
  noun <- sequence_noun(trial)
  reader_table(
    stats::setNames(columns, c(capitalised(noun), "Analysed under control", "Analysed under intervention", "Left out")),
    paste0(capitalised(units_of(trial)), " in each ", noun, ".")
  )
}

exclusions_table <- function(trial) {
  flow <- trial$flow
  reason <- factor(flow$reason, unique(c("used", flow$reason)))
  count <- function(which, of = flow$rows) whole_text(vapply(split(of * which, reason), sum, 0))
  columns <- list(
    Rows = ifelse(levels(reason) == "used", "Analysed", paste("Left out:", levels(reason))),
    Control = count(flow$condition %in% "control"), Intervention = count(flow$condition %in% "intervention"),
    "Condition unknown" = if (anyNA(flow$condition)) count(is.na(flow$condition)), All = count(TRUE)
  )
  if (any(flow$people != flow$rows)) {
    columns[[paste(capitalised(units_of(trial)), "in them")]] <- count(TRUE, flow$people)
  }
  reader_table(columns, paste0(
    "Rows of the data that were analysed, and why others were left out.",
    if (nlevels(reason) > 2) " A row with several reasons is counted under only one."
  ))
}

recruitment_table <- function(tests) {
  reader_table(
    list(
      Test = c("Timing within periods", "Number recruited"), Change = paste(three_figures(tests$shift), tests$unit),
      "p-value" = p_text(tests$p.value), Allocations = allocations_text(tests)
    ),
    "Randomisation tests of whether recruitment changed with the intervention."
  )
}

characteristic <- function(table) paste0(table$covariate, ifelse(is.na(table$level), "", paste(":", table$level)))

baseline_text <- function(table, units = "participants") {
  side <- function(name) {
    part <- function(what) table[[paste0(what, ".", name)]]
    ifelse(
      is.na(table$level), paste0(three_figures(part("mean")), " (", three_figures(part("sd")), ")"),
      paste0(whole_text(part("n")), " (", percent_text(part("mean")), ")")
    )
  }
  first <- table$covariate == table$covariate[1]
  heading <- function(words, name) {
    paste0(words, " (N = ", whole_text(sum(table[first, paste0("n.", name)], table[1, paste0("missing.", name)])), ")")
  }
  missing <- paste(whole_text(table$missing.control), "and", whole_text(table$missing.treated))
  columns <- list(
    paste0(characteristic(table), ifelse(is.na(table$level), ", mean (SD)", ", n (%)")), side("control"),
    side("treated"),
    if (any(table$missing.control + table$missing.treated > 0)) ifelse(duplicated(table$covariate), "", missing)
  )
  names(columns) <- c("Characteristic", heading("Control", "control"), heading("Intervention", "treated"), "Missing")
  reader_table(columns, paste0("Characteristics of the ", units, " analysed, by condition. SD, standard deviation."))
}

balance_table <- function(table) {
  level <- function(x) ifelse(is.na(table$level), three_figures(x), percent_text(x))
  reader_table(
    list(
      Characteristic = characteristic(table), "Control, adjusted" = level(table$control),
      "Intervention, adjusted" = level(table$treated),
      "Standardised difference" = ifelse(is.na(table$std.difference), dash, sprintf("%.2f", table$std.difference)),
      "p-value" = p_text(table$p.value)
    ),
    "The characteristics compared within periods, with randomisation tests."
  )
}
