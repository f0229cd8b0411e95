#' Power
#'
#' The power of a two-sided Wald test under the analysis that will be run: its mean model, its working
#' correlation and its first variance estimator. Whatever the analysis leaves out of the true mean
#' biases its estimate and swells its variance components, and both are counted. Where that is too
#' much for a calculation, the trials are simulated, with a warning.
#'
#' Unless a `vcov` is named the power is model-based, and that under CR3, which [sw_effect()] uses,
#' stands beside it. If the working correlation is wrong and no `vcov` is named, it is that of a
#' robust variance in large samples.
#'
#' @inheritParams sw_simulate
#' @param analysis The result of [sw_analysis()], whose own defaults are `"dtd"`, a constant effect and
#'   a mixed model. Without one, it is the scenario's correlation, kind of effect and random
#'   intervention effect, with period indicators, by GEE for a binary outcome that has an `icc`.
#' @param df A number, `Inf` for a normal test, or `"satterthwaite"`. It overrides the analysis's, which
#'   is usually the clusters less 2.
#' @param alpha The two-sided level. It overrides the analysis's, which is usually 0.05.
#' @param term Only this term, such as `"exposure2"` or `"difference:female"`.
#' @param simulate A number of simulated trials with which to confirm the answer.
#' @param draws The number of draws of recruitment, where chance in it matters; by default up to 100.
#' @param seed For the draws and the simulation.
#' @return A data frame with a row for each term: its true `effect`, `std.error`, `df`, `power` and
#'   `power.mcse`; the `expected` estimate; the `efficiency` beside the true structure, and that
#'   structure's `power.best`; the working model's limiting ICC and CAC; the `vcov`; the `method`,
#'   calculated or simulated; and `power.CR3` beside a model-based power. A binary or count outcome adds
#'   the effect's `measure`, and the `control` and `treated` risks or rates where the trend is 0.
#'   `simulate` adds the power under each variance estimator, its Monte Carlo error and the trials that
#'   gave no answer, as in `simulated.CR3`, `simulated.CR3.mcse` and `simulated.CR3.failed`. It prints
#'   with a paragraph for the protocol, which is its attribute `"description"`.
#' @examples
#' scenario <- sw_scenario(sw_design(16, 5), size = 30, icc = 0.05, cac = 0.5, effect = 0.3,
#'                         correlation = "ctd")
#' sw_power(scenario)
#' sw_power(scenario, sw_analysis("exch", vcov = "CR3"))
#' sw_power(sw_scenario(sw_design(24, 5), size = 60, risks = c(0.2, 0.14), icc = 0.02, cac = 0.8))
#' @export
sw_power <- function(scenario, analysis = NULL, df = NULL, alpha = NULL, term = NULL,
                     simulate = NULL, draws = NULL, seed = 1) {
  request <- plan_request(scenario, analysis, df, alpha, term, draws, seed)
  check_trials(simulate)
  answer <- ask_java("plan.power", request)
  as_plan(answer, "sw_power", scenario, simulate, request$seed)
}

plan_request <- function(scenario, analysis = NULL, df = NULL, alpha = NULL, term = NULL,
                         draws = NULL, seed = 1, ...) {
  check_no_more(...)
  list(
    scenario = scenario_spec(scenario), analysis = if (!is.null(analysis)) analysis_spec(analysis),
    complete = !is.null(analysis), df = check_df(df), alpha = check_number(alpha, optional = TRUE),
    term = check_text(term, optional = TRUE), draws = check_number(draws, optional = TRUE),
    seed = check_seed(seed)
  )
}

check_trials <- function(simulate) {
  if (is.null(simulate)) return(invisible())
  if (!is.numeric(simulate) || length(simulate) != 1 || !isTRUE(simulate >= 1 && simulate == round(simulate))) {
    fail("`simulate` is ", shown(simulate), ". Give the number of trials to simulate, such as 2000.")
  }
}

as_plan <- function(answer, class, scenario, simulate, seed) {
  table <- answer$table
  if (!is.null(simulate) && !is.null(scenario)) {
    found <- summary(sw_study(scenario, as_analysis(answer$analysis), simulate, seed))
    for (vcov in answer$analysis$vcov) {
      rows <- match(paste(table$term, vcov), paste(found$term, found$vcov))
      table[paste0("simulated.", vcov, c("", ".mcse"))] <- found[rows, c("power", "power.mcse")]
      table[[paste0("simulated.", vcov, ".failed")]] <- as.integer(simulate) - found$used[rows]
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
    shown <- without_usual(shown)
  }
  print_described(shown, digits, ...)
  invisible(x)
}

# What the paragraph already says, or what goes without saying.
without_usual <- function(table) {
  if (all(table[["method"]] == "calculated")) table["method"] <- NULL
  if (identical(table[["size.smallest"]], table[["size.largest"]])) table[c("size.smallest", "size.largest")] <- NULL
  table["measure"] <- NULL
  table
}

#' Sample size, or the detectable effect
#'
#' @inheritParams sw_power
#' @param power The target.
#' @param solve `"clusters"`, shared among the design's sequences; `"size"`, the scenario's `size` or
#'   the largest of its values; or `"effect"`, in the direction of the scenario's own. With subgroups,
#'   the term is the last difference unless `term` names another.
#' @param ... Further arguments of [sw_power()]: `analysis`, `df`, `alpha`, `term`, `draws`, `seed`.
#' @return A data frame of one row, with the `clusters`, `size`, `people`, `effect` and the `power`
#'   reached, and `vcov` and the columns after it as in [sw_power()]. `clusters` is the fewest;
#'   `clusters.equal` is the fewest with as many in every sequence, and `power.equal` its power. `size` is
#'   the value to give the scenario, and the cluster-periods hold from `size.smallest` to `size.largest`
#'   people. In a cohort `people` counts measurements, and `individuals` the people. The attribute
#'   `"scenario"` is the solved scenario. If no size reaches the target, `size` is `NA`, `ceiling` has the
#'   limit of the power, and there is a warning.
#' @examples
#' scenario <- sw_scenario(sw_design(16, 5), size = 30, icc = 0.05, cac = 0.5, effect = 0.3)
#' sw_size(scenario, power = 0.9)
#' sw_size(scenario, solve = "effect")
#' @export
sw_size <- function(scenario, power = 0.8, solve = "clusters", ..., simulate = NULL) {
  request <- c(plan_request(scenario, ...), power = check_number(power), solve = check_text(solve))
  check_trials(simulate)
  answer <- ask_java("plan.size", request)
  solved <- if (!is.null(answer$scenario)) as_scenario(answer$scenario)
  as_plan(answer, "sw_size", solved, simulate, request$seed)
}

#' @export
print.sw_size <- function(x, digits = 4, ...) {
  print_described(if (is.null(attr(x, "description"))) x else without_usual(x), digits, ...)
  invisible(x)
}

#' Power over a range of one parameter
#'
#' @inheritParams sw_size
#' @param parameter `"clusters"`, `"periods"`, `"size"` or `"alpha"`; one of the scenario's `"effect"`,
#'   `"icc"`, `"icc_treated"`, `"cac"`, `"sd"`, `"size_cv"`, `"iac"`, `"churn"`, `"baseline"`,
#'   `"exposure"`, `"cluster_sd"`, `"effect_sd"` and `"person_sd"`; `"treated"`, the risk or rate under
#'   intervention; or `"difference"`, between subgroups.
#' @param values Its values. Clusters, sizes and effects keep their proportions. Effects are on the scale
#'   of the link, and stay as they are when `"baseline"` varies.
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
#' @param icc,cac The values to translate; `cac` is not needed from `"exch"`.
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
  if (missing(cac)) {
    if (!identical(tolower(from), "exch")) fail("`cac` is missing. Give the CAC that goes with `icc`.")
    cac <- 1
  }
  ask_java("plan.translate", list(
    icc = check_number(icc), cac = check_number(cac), from = check_text(from), to = check_text(to),
    length = check_number(length), periods = check_number(periods, optional = TRUE),
    new_periods = check_number(new_periods, optional = TRUE)
  ), slow = FALSE)$table
}

#' Plan the next trial from a fit
#'
#' Takes a fit's design, cell sizes, variance components and effect as the truth.
#'
#' @inheritParams sw_effect
#' @param ... Arguments of [sw_scenario()] to change. A new `design` needs a new `size` too.
#' @return An `sw_scenario`.
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' fit <- sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd")
#' sw_power(sw_as_scenario(fit, design = sw_design(20, 6), size = 100, effect = 1))
#' @export
sw_as_scenario <- function(fit, ...) {
  stats::update(as_scenario(ask_about(fit, "fit.scenario")$scenario), ...)
}
