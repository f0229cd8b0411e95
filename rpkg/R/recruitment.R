#' Test whether recruitment shifts with the intervention
#'
#' If treated people arrive at other times within a period than controls do, they meet another part
#' of the secular trend, and period indicators leave a bias. This gives randomisation tests of the
#' timing and of the number recruited. [sw_sensitivity()] gives the remedy, and [sw_balance()]
#' looks at who was recruited.
#'
#' @inheritParams sw_trial
#' @inheritParams sw_randomise
#' @param data A data frame with a row for each person, or with `count` for each cluster and day or
#'   week. Or a result of [sw_fit()], whose rows and columns are then used.
#' @param strata If clusters were randomised within strata: the name of their column, or several names.
#' @param count The name of a column with the number recruited, if rows are counts. Date a week by its
#'   middle day, unless periods are whole weeks. A day or week without a row had nobody.
#' @param ... Further arguments of [sw_trial()], or for `plot()` of [plot.sw_trial()].
#' @return A list. `p.value` tests the timing. `tests` has both tests, with the size of each shift
#'   adjusted for cluster and period. `overall` and `clusters` give the people a cluster-period and
#'   their mean position in it, from 0 to 1, under each condition.
#' @examples
#' shift <- sw_recruitment(sw_read(sw_example("recruitment")), "id_cluster", "trt", "time", "cal")
#' shift
#' plot(shift)
#' plot(shift, "timing")
#' @export
sw_recruitment <- function(data, cluster = NULL, treatment = NULL, period = NULL, time = NULL,
                           strata = NULL, reassignments = 49999, seed = NULL, ..., count = NULL, subset = NULL) {
  caller <- parent.frame()
  trial <- recruited(data, cluster, treatment, period, time, count, substitute(subset), caller, ...)
  answer <- ask_java("recruit.tests", list(
    trial = trial$columns, strata = strata_of(strata, data, caller), reassignments = check_number(reassignments),
    seed = check_seed(seed)
  ))
  own <- list(format = trial$format, p.value = answer$tests$p.value[1], trial = trial)
  structure(c(own, answer), class = "sw_recruitment")
}

# The trial of a data frame, or the one that a fit or sw_trial() already holds.
recruited <- function(.data, .cluster, .treatment, .period, .time, .count, .filter, .frame, ...) {
  if (!inherits(.data, c("sw_fit", "sw_trial"))) {
    check_known(..., .known = names(formals(sw_trial)))
    rows <- if (is.data.frame(.data)) subset_rows(.filter, .data, .frame)
    return(do.call(sw_trial, list(.data, .cluster, .treatment, .period, .time, count = .count, subset = rows, ...)))
  }
  if (length(c(.cluster, .treatment, .period, .time, .count, .filter)) + ...length() > 0) {
    fail("`data` is an ", class(.data)[1], ", whose rows and columns are settled. Leave out the arguments about them.")
  }
  if (inherits(.data, "sw_trial")) return(check_class(.data, "sw_trial", "data"))
  suppressWarnings(suppressMessages(describe_trial(check_class(.data, "sw_fit", "data")$trial)))
}

check_known <- function(..., .known) {
  given <- names(match.call(expand.dots = FALSE)$...)
  unknown <- given[nzchar(given) & is.na(pmatch(given, .known, duplicates.ok = TRUE))]
  if (length(unknown) > 0) fail("Unknown argument `", unknown[1], "`. Check its spelling against the help page.")
}

strata_of <- function(strata, data, frame) {
  if (is.null(strata)) return(NULL)
  if (is.data.frame(data)) return(strata_column(strata, data))
  if (!names_strata(strata, rows_given(data[[if (inherits(data, "sw_fit")) "trial" else "columns"]]))) {
    return(as_column(strata, "strata"))
  }
  if (inherits(data, "sw_trial")) fail("An sw_trial holds no other columns. Give `strata` a value for each row.")
  strata_column(strata, fit_data(data, strata, frame, "Give `strata` a value for each row."))
}

#' @export
print.sw_recruitment <- function(x, ...) {
  check_no_more(...)
  cat("Randomisation tests of recruitment, intervention against control:\n")
  print(x$tests, digits = 3, row.names = FALSE)
  cat("\n")
  say(x$description, " See sw_sensitivity().")
  print_notes(x)
  invisible(x)
}

#' @rdname sw_recruitment
#' @param x The result of `sw_recruitment()`.
#' @param type `"curves"`, `"timing"` or `"design"`.
#' @export
plot.sw_recruitment <- function(x, type = "curves", ...) {
  plot(x$trial, type, ...)
}
