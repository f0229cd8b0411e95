#' The risk of an event over follow-up, by condition
#'
#' Gives two curves for each condition. The observed one is 1 minus the Kaplan-Meier estimate or, with competing
#' events, the Aalen-Johansen estimate of the cumulative incidence. It ignores the trend, with which the condition
#' is confounded in a stepped wedge. The standardised one adjusts as the model does, and ends at the risk that
#' [sw_margins()] gives.
#'
#' @inheritParams sw_effect
#' @param at The time at which the standardised curves end. By default it is the longest time for which at least
#'   half of the periods were followed.
#' @return A data frame with the `curve`, `trt`, `time` and `risk`. An observed curve also has `n.risk`, the number
#'   at risk just before that time, and `n.event`.
#' @examples
#' people <- sw_read(sw_example("recruitment"))
#' people$days <- pmin(30, ceiling(20 * exp(people$y)))
#' fit <- sw_fit(Surv(days, days < 30) ~ 1, people, approach = "gee", crossover = "entry")
#' head(sw_curves(fit))
#' @export
sw_curves <- function(fit, at = NULL) {
  answer <- ask_about(fit, "fit.curves", at = check_number(at, optional = TRUE))
  structure(answer$table, class = c("sw_curves", "data.frame"), at = answer$at, competing = length(fit[["causes"]]) > 1)
}
