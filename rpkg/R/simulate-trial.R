#' Simulate a trial
#'
#' @param scenario The result of [sw_scenario()].
#' @param seed A whole number. Without one, [set.seed()] governs the result.
#' @param replicate Which replicate of a study with this seed to draw.
#' @return A data frame with the columns `cluster`, `period`, `time`, `trt` and `y`, and then
#'   `date`, `person`, `subgroup`, `exposure` and `extra` (1 for a participant who would not have
#'   been recruited under the other condition) if the scenario has them. For a time to an event,
#'   `y` is the time followed, and `event` is 0 or 1, or a factor if there is a competing risk.
#' @examples
#' scenario <- sw_scenario(sw_design(8, 5), size = 10, icc = 0.05, cac = 0.5, correlation = "ctd")
#' head(sw_simulate(scenario, seed = 1))
#' @export
sw_simulate <- function(scenario, seed = NULL, replicate = 1) {
  data <- ask_java("plan.simulate", list(
    scenario = scenario_spec(scenario), seed = check_seed(seed), replicate = check_number(replicate)
  ))$table
  # A fit then takes the same level for its reference as a study does.
  if (!is.null(data[["subgroup"]])) data$subgroup <- factor(data$subgroup, scenario$subgroup_names)
  if (is.character(data[["event"]])) data$event <- factor(data$event, c("censored", "event", "competing"))
  data
}
