#' Standardised risks, their difference and their ratio
#'
#' The mean risk or rate of the trial's own people with everybody under control, and with everybody
#' under intervention. Under a mixed model each risk is first averaged over the random effects, so
#' these figures are marginal under either approach. CONSORT asks for both the absolute and the
#' relative effect.
#'
#' @inheritParams sw_effect
#' @return An effect table, as from [sw_effect()], with the terms `control`, `treated`, `difference`
#'   and `ratio`.
#' @examples
#' events <- read.csv(sw_example("events"))
#' fit <- sw_fit(adverse ~ 1, events, "ward", "trt", "period", trials = "n", family = binomial())
#' sw_margins(fit)
#' @export
sw_margins <- function(fit, vcov = "CR3", df = NULL, level = 0.95) {
  ask_about(fit, "fit.margins",
    vcov = check_text(vcov, several = TRUE), df = check_df(df), level = check_number(level)
  )$table
}
