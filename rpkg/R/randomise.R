#' Randomisation test of the effect
#'
#' Reassigns the sequences among clusters, refits the whole model each time, and compares t
#' statistics. The interval holds the effects that this test does not reject.
#'
#' @inheritParams sw_effect
#' @param strata If clusters were randomised within strata: the name of their column, such as
#'   `"hospital"`; the names of several; or a vector with the stratum of each row of the data.
#' @param reassignments How many to sample. If there are no more distinct ones, all are used.
#' @param interval Whether to find the interval, which takes about six times as long.
#' @param term The term to test; by default the constant effect, the average or, with subgroups, the
#'   last difference.
#' @param vcov The standard error in the t statistic.
#' @param seed A whole number. Without one, [set.seed()] governs the result.
#' @param threads How many threads to use; by default one for each core.
#' @return A data frame with the `estimate`, `p.value`, `conf.low`, `conf.high`, the number of
#'   `allocations`, and whether they were all of them (`exact`).
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' fit <- sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd",
#'               correlation = "ne")
#' sw_randomise(fit, strata = "hospital", reassignments = 199, seed = 1, threads = 1)
#' @export
sw_randomise <- function(fit, strata = NULL, reassignments = 4999, interval = TRUE, level = 0.95,
                         term = NULL, vcov = "CR3", seed = NULL, threads = NULL, exponentiate = FALSE) {
  if (inherits(strata, "formula")) strata <- all.vars(strata)
  if (names_strata(strata, rows_given(check_class(fit, "sw_fit")$trial))) {
    data <- fit_data(fit, strata, parent.frame(), "Give the stratum of each row, as in data$hospital.")
    strata <- strata_column(strata, data)
  } else if (!is.null(strata)) {
    strata <- as_column(strata, "strata")
  }
  if (!check_flag(interval) && !identical(level, 0.95)) {
    caution("`level` has no effect when `interval` is FALSE.")
  }
  ask_about(fit, "fit.randomise",
    strata = strata,
    reassignments = check_number(reassignments),
    interval = interval,
    level = check_number(level),
    term = check_text(term, optional = TRUE),
    vcov = check_text(vcov),
    seed = check_seed(seed),
    threads = check_number(threads, optional = TRUE),
    exponentiate = check_flag(exponentiate)
  )$table
}
