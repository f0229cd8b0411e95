#' Power over a range of one parameter
#'
#' @inheritParams sw_size
#' @param parameter `"clusters"`, `"periods"`, `"size"` or `"alpha"`; one of the scenario's `"effect"`,
#'   `"icc"`, `"icc_treated"`, `"cac"`, `"sd"`, `"size_cv"`, `"iac"`, `"churn"`, `"baseline"`,
#'   `"exposure"`, `"cluster_sd"`, `"effect_sd"`, `"person_sd"`, `"theta"`, `"attrition"` and
#'   `"censoring"`;
#'   `"treated"`, the risk or rate under
#'   intervention; or `"difference"`, between subgroups.
#' @param values Its values. Clusters, sizes and effects keep their proportions. Effects are on the scale
#'   of the link, and stay as they are when `"baseline"` varies. They may be left out for `"clusters"`,
#'   `"size"`, `"effect"`, `"treated"` and `"difference"`: the curve then passes through the scenario's own
#'   value and through the answers of [sw_size()].
#' @param power The target that those answers reach, if `values` is left out.
#' @return The table of [sw_power()] for each `value`, with a `plot()` method.
#' @examples
#' scenario <- sw_scenario(sw_design(16, 5), size = 30, icc = 0.05, cac = 0.5, effect = 0.3)
#' plot(sw_power_curve(scenario, "clusters", seq(8, 40, by = 4)))
#' plot(sw_power_curve(scenario, "size"))
#' @export
sw_power_curve <- function(scenario, parameter, values = NULL, ..., power = 0.8) {
  if (!missing(power) && !is.null(values)) fail("`power` chooses the `values`. Give only one of the two.")
  request <- plan_request(scenario, ...)
  request$parameter <- check_text(parameter)
  request$values <- check_number(values, optional = TRUE, several = TRUE)
  request$power <- check_number(power)
  structure(ask_java("plan.curve", request)$table, class = c("sw_power_curve", "data.frame"))
}
