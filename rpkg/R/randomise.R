#' Randomisation (permutation) test of the effect
#'
#' Reassigns the sequences among the clusters, as the randomisation could have done, and compares the
#' statistic of the real allocation with those of the others. The confidence interval holds the
#' effects that this test does not reject.
#'
#' Both statistics give an exact test if the intervention has no effect on anyone, except that with
#' transition periods they only come close. The default refits
#' the whole model under each allocation, which can take minutes for a binary or count outcome with
#' covariates. If it will take over half a minute, a message says so. The score statistic fits the
#' model without the effect once, and takes seconds.
#'
#' @inheritParams sw_effect
#' @param strata If clusters were randomised within strata: the name of their column, such as
#'   `"hospital"`; the names of several; or a vector with the stratum of each row of the data.
#' @param reassignments How many to sample. If there are no more distinct ones, all are used.
#' @param interval Whether to find the confidence interval, which takes about six times as long.
#' @param term The term to test; by default the constant effect, the average or, with subgroups, the
#'   last difference.
#' @param vcov The standard error in the t statistic: any estimator of [sw_effect()] but
#'   `"jackknife"` and `"KR"`.
#' @param seed A whole number. Without one, [set.seed()] governs the result.
#' @param threads How many threads to use; by default one for each core.
#' @param statistic `"t"` or `"score"`.
#' @param null,alternative The effect under the null hypothesis, on the scale of the estimate, and
#'   the side of the alternative: `"two.sided"`, `"less"` or `"greater"`. The confidence interval is
#'   always two-sided.
#' @return A data frame with the `estimate`, `p.value`, `conf.low`, `conf.high`, the number of
#'   `allocations`, and whether they were all of them (`exact`).
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' fit <- sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd",
#'               correlation = "ne")
#' sw_randomise(fit, strata = "hospital", reassignments = 199, seed = 1, threads = 1)
#' sw_randomise(fit, strata = "hospital", statistic = "score", seed = 1, threads = 1)
#' @export
sw_randomise <- function(fit, strata = NULL, reassignments = 4999, interval = TRUE, level = 0.95,
                         term = NULL, vcov = "CR3", seed = NULL, threads = NULL, exponentiate = FALSE,
                         statistic = "t", null = NULL, alternative = "two.sided") {
  if (inherits(strata, "formula")) strata <- all.vars(strata)
  if (names_strata(strata, rows_given(check_class(fit, "sw_fit")$trial))) {
    data <- fit_data(fit, strata, parent.frame(), "Give the stratum of each row, as in data$hospital.")
    strata <- strata_column(strata, data)
  } else if (!is.null(strata)) {
    strata <- as_column(strata, "strata")
  }
  if (!check_flag(interval) && !identical(level, 0.95)) {
    tell(note("option_unused", "inference", "`level` has no effect when `interval` is FALSE.", warning = TRUE))
  }
  slow <- if (tolower(check_text(statistic)) == "t") slow_test_notice() else function(progress) NULL
  withCallingHandlers(ctwedge_progress = slow, ask_about(fit, "fit.randomise",
    strata = strata,
    reassignments = check_number(reassignments),
    interval = interval,
    level = check_number(level),
    term = check_text(term, optional = TRUE),
    statistic = statistic,
    vcov = if (!missing(vcov)) check_text(vcov),
    null = check_number(null, optional = TRUE),
    alternative = check_text(alternative),
    seed = check_seed(seed),
    threads = check_number(threads, optional = TRUE),
    exponentiate = check_flag(exponentiate)
  ))$table
}

# Listens to the progress of a test, and says once if it will take over half a minute.
slow_test_notice <- function(now = function() proc.time()[["elapsed"]]) {
  pace <- pace_keeper(now)
  told <- FALSE
  function(progress) {
    state <- pace(progress$share)
    if (told || state$timed < estimate_after || state$left + state$elapsed <= 30) return()
    told <<- TRUE
    tell(note(
      "slow_randomisation", "inference", "The test will take about ", duration(state$left), " more. ",
      "With statistic = \"score\" it is also exact, and takes seconds."
    ))
  }
}
