#' Power
#'
#' The power of a two-sided test, from the exact variance of generalised least squares and the
#' noncentral t distribution. If the analysis has another correlation structure than the truth, the
#' variance is the true sandwich at the working model's limiting parameters.
#'
#' Uniform recruitment means evenly spaced times. Other patterns are averaged over seeded draws. With
#' few clusters a CR3 test has less power than this; `simulate` shows by how much.
#'
#' @inheritParams sw_simulate
#' @param analysis The result of [sw_analysis()]. By default it is the scenario's own correlation,
#'   kind of effect and random intervention effect, with period indicators.
#' @param df A number, or `Inf` for a normal test; by default the clusters less 2.
#' @param alpha The two-sided level; by default the analysis's, which is usually 0.05.
#' @param term Only this term, such as `"exposure2"`.
#' @param simulate A number of simulated trials with which to confirm the answer.
#' @param draws The number of draws of recruitment; by default 100, or fewer for a very large trial.
#' @param seed For the draws and the simulation.
#' @return A data frame with a row for each term: its true `effect`, `std.error`, `df`, `power` and
#'   `power.mcse`; the `expected` estimate; the `efficiency` beside the true structure, and that
#'   structure's `power.best`; and the working model's limiting ICC and CAC. `simulate` adds the
#'   power under each variance estimator, as in `simulated.CR3` and `simulated.CR3.mcse`. It prints
#'   with a summary of the assumptions.
#' @examples
#' scenario <- sw_scenario(sw_design(16, 5), size = 30, icc = 0.05, cac = 0.5, effect = 0.3,
#'                         correlation = "ctd")
#' sw_power(scenario)
#' sw_power(scenario, sw_analysis("exch"))
#' @export
sw_power <- function(scenario, analysis = NULL, df = NULL, alpha = NULL, term = NULL,
                     simulate = NULL, draws = NULL, seed = 1) {
  request <- plan_request(scenario, analysis, df, alpha, term, draws, seed)
  check_number(simulate, optional = TRUE)
  answer <- ask_java("plan.power", request)
  as_plan(answer, "sw_power", scenario, simulate, request$seed)
}

plan_request <- function(scenario, analysis = NULL, df = NULL, alpha = NULL, term = NULL,
                         draws = NULL, seed = 1, ...) {
  check_no_more(...)
  list(
    scenario = scenario_spec(scenario), analysis = if (!is.null(analysis)) analysis_spec(analysis),
    df = check_df(df), alpha = check_number(alpha, optional = TRUE),
    term = check_text(term, optional = TRUE), draws = check_number(draws, optional = TRUE),
    seed = check_seed(seed)
  )
}

as_plan <- function(answer, class, scenario, simulate, seed) {
  table <- answer$table
  if (!is.null(simulate) && !is.null(scenario)) {
    found <- summary(sw_study(scenario, as_analysis(answer$analysis), simulate, seed))
    for (vcov in answer$analysis$vcov) {
      rows <- match(paste(table$term, vcov), paste(found$term, found$vcov))
      table[paste0("simulated.", vcov, c("", ".mcse"))] <- found[rows, c("power", "power.mcse")]
    }
  }
  structure(table, class = c(class, "data.frame"), description = answer$description, scenario = scenario)
}

#' @export
print.sw_power <- function(x, digits = 4, ...) {
  shown <- x
  if (!is.null(attr(x, "description"))) {
    # Columns that only repeat the assumptions are left out.
    if (all(x$efficiency == 1)) shown[c("efficiency", "power.best", "working.icc", "working.cac")] <- NULL
    if (all(x$power.mcse == 0)) shown["power.mcse"] <- NULL
    if (isTRUE(all.equal(x$expected, x$effect))) shown["expected"] <- NULL
  }
  print_described(shown, digits, ...)
  invisible(x)
}

#' Sample size, or the detectable effect
#'
#' @inheritParams sw_power
#' @param power The target.
#' @param solve `"clusters"`, in multiples that keep the design's proportions; `"size"`, the people
#'   in the largest cluster-period; or `"effect"`.
#' @param ... Further arguments of [sw_power()]: `analysis`, `df`, `alpha`, `term`, `draws`, `seed`.
#' @return A data frame of one row, with the `clusters`, `size`, `people`, `effect` and the `power`
#'   reached. Its attribute `"scenario"` is the solved scenario. If no size reaches the target, `size`
#'   is `NA`, `ceiling` has the limit of the power, and there is a warning.
#' @examples
#' scenario <- sw_scenario(sw_design(16, 5), size = 30, icc = 0.05, cac = 0.5, effect = 0.3)
#' sw_size(scenario, power = 0.9)
#' sw_size(scenario, solve = "effect")
#' @export
sw_size <- function(scenario, power = 0.8, solve = "clusters", ..., simulate = NULL) {
  request <- c(plan_request(scenario, ...), power = check_number(power), solve = check_text(solve))
  check_number(simulate, optional = TRUE)
  answer <- ask_java("plan.size", request)
  solved <- if (!is.null(answer$scenario)) as_scenario(answer$scenario)
  as_plan(answer, "sw_size", solved, simulate, request$seed)
}

#' @export
print.sw_size <- function(x, digits = 4, ...) {
  print_described(x, digits, ...)
}

#' Power over a range of one parameter
#'
#' @inheritParams sw_size
#' @param parameter One of `"clusters"`, `"periods"`, `"size"`, `"effect"`, `"icc"`,
#'   `"icc_treated"`, `"cac"`, `"sd"` and `"alpha"`.
#' @param values Its values. Clusters, sizes and effects keep their proportions.
#' @return The table of [sw_power()] for each `value`, with a `plot()` method.
#' @examples
#' scenario <- sw_scenario(sw_design(16, 5), size = 30, icc = 0.05, cac = 0.5, effect = 0.3)
#' plot(sw_power_curve(scenario, "clusters", seq(8, 40, by = 4)))
#' @export
sw_power_curve <- function(scenario, parameter, values, ...) {
  request <- plan_request(scenario, ...)
  request$parameter <- check_text(parameter)
  request$values <- check_number(values, several = TRUE)
  structure(ask_java("plan.curve", request)$table, class = c("sw_power_curve", "data.frame"))
}

#' Each cluster-period's information about the effect
#'
#' The variance of the effect without a cluster-period, over its variance with it.
#'
#' @inheritParams sw_size
#' @return A data frame of `cluster`, `period`, `trt` and `information`. `plot()` draws a heat map.
#' @examples
#' plot(sw_information(sw_scenario(sw_design(6, 7), size = 30, icc = 0.05, cac = 0.8)))
#' @export
sw_information <- function(scenario, ...) {
  table <- ask_java("plan.information", plan_request(scenario, ...))$table
  structure(table, class = c("sw_information", "data.frame"))
}

#' Carry an ICC and CAC to another structure or period length
#'
#' Finds the continuous-time decay that gives these values under uniform recruitment, and averages
#' it over the new periods. DTD takes the CAC of neighbouring periods, NE its mean over all pairs of
#' periods, and EXCH the mean correlation over all pairs of people. The total variance is unchanged.
#'
#' @param icc,cac The values to translate.
#' @param from,to Their structure, and the new one.
#' @param length The new length of a period, over the old.
#' @param periods,new_periods The number of periods in the old and the new trial, which `"ne"` and
#'   `"exch"` need.
#' @return A data frame with the new `correlation`, `icc` and `cac`.
#' @examples
#' sw_translate(icc = 0.05, cac = 0.5, from = "ctd", to = "dtd")
#' sw_translate(icc = 0.03, cac = 0.7, from = "dtd", length = 3)
#' @export
sw_translate <- function(icc, cac, from, to = from, length = 1, periods = NULL, new_periods = periods) {
  ask_java("plan.translate", list(
    icc = check_number(icc), cac = check_number(cac), from = check_text(from), to = check_text(to),
    length = check_number(length), periods = check_number(periods, optional = TRUE),
    new_periods = check_number(new_periods, optional = TRUE)
  ), slow = FALSE)$table
}
