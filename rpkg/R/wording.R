# How the report, its tables and the plots speak of a fit and a trial.

quietly <- function(code) suppressWarnings(suppressMessages(code))

# The notes of an earlier release have no codes, and its fits lack newer facts, so these are found again.
refreshed <- function(fit) {
  fresh <- quietly(ask_about(fit, "fit.fit"))
  kept <- setdiff(names(fresh), c("summary", "coefficients", "format"))
  fit[kept] <- fresh[kept]
  fit
}

current_fit <- function(fit) if (is.null(fit[["rows"]]) || is.null(fit[["facts"]])) refreshed(fit) else fit

current_trial <- function(trial) if (is.null(trial[["rows"]])) quietly(describe_trial(trial$columns)) else trial

has_ratio <- function(fit) !is.null(fit_measure(fit, TRUE))

has_offset <- function(columns) any(c("offset", "exposure") %in% names(columns))

is_clustered <- function(fit) fit$model$correlation %in% model_catalogue()$structures$clustered

is_linear <- function(fit) fit_facts(fit)$continuous

# A linear model of a 0/1 outcome estimates risks.
mean_word <- function(fit) {
  if (is_ordinal(fit)) return("probability")
  if (is_time_to_event(fit) || (is_linear(fit) && fit$binary)) "risk" else fit_facts(fit)$mean
}

means_word <- function(fit) sub("ys$", "ies", paste0(mean_word(fit), "s"))

is_ordinal <- function(fit) isTRUE(fit_facts(fit)[["ordinal"]])

is_time_to_event <- function(fit) isTRUE(fit_facts(fit)[["time_to_event"]])

is_risk <- function(fit) mean_word(fit) %in% c("risk", "probability")

# The rows that the fit used, with the number of participants that each stands for as its `size`.
analysed_rows <- function(fit) {
  rows <- trial_frame(fit$trial)
  rows <- rows[!is.na(rows$y), ]
  rows$size <- Reduce(`*`, rows[intersect(c("trials", "count", "frequency"), names(rows))], rep(1, nrow(rows)))
  rows
}

outcome_words <- function(fit) c(fit[["event"]], fit$trial$outcome$name)[1]

vcov_words <- function(vcov) if (vcov == "model") "model-based" else vcov

# The plural noun for what a trial's `people` counts.
units_of <- function(trial) paste0(current_trial(trial)$rows$unit, "s")

# "stepped wedge", "parallel" or "crossover".
design_kind <- function(trial) {
  cells <- trial$design[order(trial$design$period), ]
  treated <- split(cells$treated > 0, cells$cluster)
  if (any(vapply(treated, is.unsorted, TRUE))) return("crossover")
  starts <- unique(stats::na.omit(trial$flow$start[trial$flow$reason == "used"]))
  switches <- any(vapply(treated, function(states) !all(states) && any(states), TRUE))
  if (length(starts) > 1 && switches) "stepped wedge" else "parallel"
}

sequence_noun <- function(trial) if (design_kind(trial) == "parallel") "arm" else "sequence"

size_words <- function(x) {
  paste0(
    x$rows$words, " in ", count_words(length(x$clusters), "cluster"),
    if (x$periods > 1) paste(" over", count_words(x$periods, "period"))
  )
}

#' @export
toString.sw_trial <- function(x, ...) {
  check_no_more(...)
  paste0(size_words(current_trial(x)), ". The intervention is ", x$treated, ".")
}

#' @export
toString.sw_fit <- function(x, ...) {
  check_no_more(...)
  x <- current_fit(x)
  paste0(
    "From ", x$description, ", on ", x$rows$words, ". The intervention is ", x$treated,
    if (!is.null(x[["event"]])) paste(", and the event is", x$event), "."
  )
}

# Terms such as exposure2 or difference:m, in words.
term_words <- function(terms, fit, ratio = has_ratio(fit)) {
  kind <- sub(":.*", "", terms)
  level <- ifelse(grepl(":", terms, fixed = TRUE), sub("^[^:]*:", "", terms), NA)
  words <- ifelse(kind == "effect", "Intervention", sub("^average$", "Average", kind))
  words <- sub("^calendar", "Period ", sub("^exposure", "Exposure time ", words))
  by <- fit$trial[["by"]]$name
  within <- ifelse(kind == "effect", paste(by, "=", level), paste0(words, ", ", by, " = ", level))
  between <- paste0(by, ": ", level, if (ratio) " relative to " else " minus ", fit[["subgroups"]][1])
  ifelse(is.na(level), words, ifelse(kind == "difference", between, within))
}

# Whether a table of a fit's effects holds ratios, and not their logs.
holds_ratios <- function(table, fit) has_ratio(fit) && !isTRUE(grepl("log ", table[["measure"]][1], fixed = TRUE))

# How effects are shown: their `measure`, its `unit` if any, a `heading` with both, and the `text` of a value.
effect_scale <- function(fit, ratio = has_ratio(fit)) {
  measure <- fit_measure(fit, ratio)
  unit <- if (endsWith(measure, "risk difference")) "percentage points"
  list(
    measure = measure, ratio = ratio, unit = unit, heading = paste(c(capitalised(measure), unit), collapse = ", "),
    text = if (is.null(unit)) three_figures else points_text
  )
}
