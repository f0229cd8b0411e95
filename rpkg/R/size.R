#' Sample size, or the detectable effect
#'
#' @inheritParams sw_power
#' @param power The target.
#' @param solve `"clusters"`, shared among the design's sequences; `"size"`, the scenario's `size` or
#'   the largest of its values; or `"effect"`, in the direction of the scenario's own. With subgroups,
#'   the term is the last difference unless `term` names another.
#' @param ... Further arguments of [sw_power()]: `analysis`, `df`, `alpha`, `term`, `draws`, `seed`, `null`,
#'   `null_risk` and `alternative`.
#' @return A data frame of one row, with the `clusters`, `size`, `people`, `effect` and the `power`
#'   reached, and `vcov` and the columns after it as in [sw_power()]. `clusters` is the fewest;
#'   `clusters.equal` is the fewest with as many in every sequence, and `power.equal` its power. `size` is
#'   the value to give the scenario, and the cluster-periods hold from `size.smallest` to `size.largest`
#'   people. In a cohort `people` counts measurements, and `individuals` the people. The attribute
#'   `"scenario"` is the solved scenario. If no size reaches the target, `size` is `NA`, `ceiling` has the
#'   limit of the power, and there is a warning.
#'
#'   A fit is tested with CR3 by default, which needs a larger trial than the model-based test. So a
#'   model-based answer comes with the answer under CR3: `clusters.CR3` or `size.CR3` with `people.CR3`,
#'   or `effect.CR3` with `treated.CR3`.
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
