#' Check and describe a trial's data
#'
#' Reads the columns as [sw_fit()] would, and shows the design, the rows left out and how dates map
#' to periods. Its plots need no outcome.
#'
#' Data with the columns `id_cluster`, `time` (the period), `cal` (the date) and `trt`, as in the app
#' of Wang et al., need no column arguments.
#'
#' @param data A data frame with a row for each person. Rows with a missing value are left out and
#'   counted.
#' @param cluster The name of the cluster column.
#' @param treatment The name of a column of 0/1, TRUE/FALSE, no/yes or control/intervention.
#' @param period The name of a column of whole numbers, labels such as `"P7"` or `"2024-01"`, or an
#'   ordered factor. It may be left out if there is a time.
#' @param time The name of a column of dates, or of numbers counted in periods, so that period j
#'   runs from j - 1 to j.
#' @param treated The label that marks the intervention, for any other pair of labels.
#' @param period_starts The first day of each period; one more date fixes the end of the last. By
#'   default they are inferred from `period`.
#' @param calendar `"common"`, or `"cluster"` if each cluster counts periods from its own start.
#' @param start The name of a column with the number of each cluster's first intervention period.
#'   It is needed only where the periods around a switch were not observed.
#' @return A list with the tables `design` and `calendar`, the counts `people` and `periods`, the
#'   names of the `clusters`, the numbers of the rows `left_out`, and the `notes`.
#' @examples
#' trial <- sw_trial(sw_read(sw_example("recruitment")))
#' trial
#' plot(trial)
#' plot(trial, "curves")
#' @export
sw_trial <- function(data, cluster = NULL, treatment = NULL, period = NULL, time = NULL,
                     treated = NULL, period_starts = NULL, calendar = "common", start = NULL) {
  roles <- list(cluster = cluster, treatment = treatment, period = period, time = time, start = start)
  describe_trial(trial_columns(data, roles, treated, period_starts, calendar))
}

describe_trial <- function(columns) {
  answer <- ask_java("data.trial", list(trial = columns))
  structure(c(list(format = 1L, columns = columns), answer), class = "sw_trial")
}

#' @export
print.sw_trial <- function(x, ...) {
  check_no_more(...)
  say(x$people, " people in ", length(x$clusters), " clusters over ", x$periods, " periods")
  for (note in x$notes$text) say(note)
  invisible(x)
}

#' @rdname sw_trial
#' @param x The result of `sw_trial()`.
#' @param type `"design"` for a diagram with cell sizes, `"curves"` for each cluster's rate of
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
    curves = plot_curves(ask_java("data.curves", request)$table, check_number(columns, optional = TRUE)),
    timing = plot_timing(ask_java("data.positions", request)$table)
  )
}
