#' Check and describe a trial's data
#'
#' Reads the columns as [sw_fit()] would, and shows the design, the rows left out and how dates map
#' to periods. Its plots need no outcome.
#'
#' Data with the columns `id_cluster`, `time` (the period), `cal` (the date) and `trt`, as in the app
#' of Wang et al., need no column arguments.
#'
#' @param data A data frame with a row for each participant. Rows with a missing value are left out and
#'   counted.
#' @param cluster The name of the cluster column, or several names, as in `c("hospital", "ward")`
#'   where each hospital numbers its own wards.
#' @param treatment The name of a column of 0/1, TRUE/FALSE, no/yes, or words such as
#'   control/intervention. Value labels outrank their codes.
#' @param period The name of a column of whole numbers, labels such as `"P7"` or `"2024-01"`, or an
#'   ordered factor. It may be left out if there is a time, or in a parallel trial of one period.
#' @param time The name of a column of dates, or of numbers counted in periods, so that period j
#'   runs from j - 1 to j.
#' @param treated The value that marks the intervention, for any other labels; or several, as in
#'   `c(1, 2)`.
#' @param period_starts The first day of each period; one more date fixes the end of the last. By
#'   default they are inferred from `period`. For each cluster's own, give a data frame with the
#'   cluster, the period and its first day.
#' @param calendar `"common"`, or `"cluster"` if each cluster counts periods from its own start.
#'   Then give `cluster_start` or a table of `period_starts`, or else each period is taken to start
#'   with its first participant.
#' @param start The name of a column with the number of each cluster's first intervention period.
#'   It matters where the period before the first treated one was not observed, as in a transition period.
#'   Exposure time then counts from the first treated period seen, with a warning, unless `start` is given.
#' @param subset The rows to use, as in [lm()], or conditions as text, such as `"age>=65"`. Periods
#'   and exposure times are counted before it.
#' @param cluster_start The name of a column with the date from which each cluster counts periods.
#' @param period_length The days in a period, or a length such as `"4 weeks"` or `"1 month"`. Periods
#'   run from `cluster_start`, or from one date given as `period_starts`.
#' @param date_origin Reads a `time` of numbers as dates: `"excel"`, `"excel1904"`, `"stata"`,
#'   `"sas"`, `"r"`, or the date of day 0.
#' @param person In a cohort, the name of the column that identifies participants, or several names,
#'   as in `c("house", "child")` where children are numbered within households.
#' @param count Where rows are counts of recruits, the name of the column of counts.
#' @param frequency For a frequency table: the name of the column with the number of identical
#'   participants that each row stands for.
#' @return A list with the tables `design`, `calendar` and `flow` (the rows used and left out, by
#'   sequence, period and reason), the counts `people` and `periods`, the names of the `clusters`,
#'   what the `rows` stand for,
#'   the value taken as `treated`, the numbers of the rows `left_out`, and the `notes`.
#' @examples
#' trial <- sw_trial(sw_read(sw_example("recruitment")))
#' trial
#' plot(trial)
#' plot(trial, "curves")
#' @export
sw_trial <- function(data, cluster = NULL, treatment = NULL, period = NULL, time = NULL,
                     treated = NULL, period_starts = NULL, calendar = "common", start = NULL,
                     subset = NULL, cluster_start = NULL, period_length = NULL, date_origin = NULL,
                     person = NULL, count = NULL, frequency = NULL) {
  roles <- list(
    cluster = cluster, treatment = treatment, period = period, time = time, start = start,
    cluster_start = cluster_start, person = person, count = count, frequency = frequency
  )
  subset <- subset_rows(substitute(subset), data, parent.frame())
  describe_trial(trial_columns(data, roles, treated, period_starts, calendar, period_length, date_origin, subset))
}

describe_trial <- function(columns) {
  answer <- ask_java("data.trial", list(trial = columns))
  answer$design$sequence <- as.integer(answer$sequences)[match(answer$design$cluster, answer$clusters)]
  answer$sequences <- NULL
  structure(c(list(format = trial_format(columns), columns = columns), answer), class = "sw_trial")
}

#' @export
print.sw_trial <- function(x, ...) {
  check_no_more(...)
  say(rows_in_words(x, x$people), " in ", length(x$clusters), " clusters over ", periods_in_words(x$periods))
  if (!is.null(x$treated)) say("Treated: ", x$treated)
  invisible(x)
}

#' @rdname sw_trial
#' @param x The result of `sw_trial()`.
#' @param type `"design"` for a diagram with the size of each cluster-period, `"curves"` for each cluster's rate of
#'   recruitment, or `"timing"` for arrival within the period by condition.
#' @param columns For curves, the number of columns of panels.
#' @param bandwidth For curves, the standard deviation of the smoothing kernel, in periods.
#' @param ... Not used.
#' @export
plot.sw_trial <- function(x, type = "design", columns = NULL, bandwidth = 0.15, ...) {
  check_no_more(...)
  request <- list(trial = x$columns, bandwidth = check_number(bandwidth))
  switch(check_choice(type, c("design", "curves", "timing")),
    design = plot_design(x$design),
    curves = plot_curves(ask_java("recruit.curves", request)$table, check_number(columns, optional = TRUE)),
    timing = plot_timing(ask_java("recruit.positions", request)$table)
  )
}
