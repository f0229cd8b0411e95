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
  replaced <- if (any(baseline_arguments %in% ...names())) "scenario_equivalent_baseline"
  stats::update(as_scenario(without_notes(replaced, ask_about(fit, "fit.scenario"))$scenario), ...)
}
