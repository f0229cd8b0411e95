#' Check that an ordinal outcome has proportional odds
#'
#' An ordinal model assumes that the odds ratio is the same at every cut point. This function fits a logistic
#' regression at each cut point, with the same covariates, trend and effect, and tests that their odds ratios
#' are equal. The test is cluster-robust. The regressions are marginal, so their odds ratios are usually
#' nearer to 1 than a mixed model's.
#'
#' @inheritParams sw_influence
#' @inheritParams sw_effect
#' @param term The term to check. By default it is the constant effect, the average or, with subgroups, the
#'   last difference.
#' @return An effect table with a row for each `cut`: the odds ratio of lying above it. Its attribute `"test"`
#'   holds the F test that they are equal.
#' @examples
#' people <- sw_read(sw_example("recruitment"))
#' people$grade <- cut(people$y, c(-Inf, 0, 1, 2, Inf), c("none", "mild", "moderate", "severe"),
#'                     ordered_result = TRUE)
#' sw_proportional_odds(sw_fit(grade ~ 1, people))
#' @export
sw_proportional_odds <- function(fit, term = NULL, level = 0.95) {
  answer <- ask_about(fit, "fit.odds", term = check_text(term, optional = TRUE), level = check_number(level))
  structure(answer$table, test = answer$test)
}

#' Check that hazards are proportional
#'
#' Tests whether the hazard ratio of the intervention, and that of each covariate, changes over follow-up. It is
#' the score test of `survival::cox.zph()`, with time replaced by its rank among the events, and with a
#' cluster-robust variance. A frailty model is checked through the Cox model with the same covariates, trend and
#' effect.
#'
#' @inheritParams sw_effect
#' @return A data frame with a row for each `term`. `change` is about how much its log hazard ratio rises from
#'   the first event to the last. `std.error`, `df`, `statistic` and `p.value` follow.
#' @examples
#' people <- sw_read(sw_example("recruitment"))
#' people$days <- pmin(30, ceiling(20 * exp(people$y)))
#' fit <- sw_fit(Surv(days, days < 30) ~ 1, people, approach = "gee", crossover = "entry")
#' sw_proportional_hazards(fit)
#' @export
sw_proportional_hazards <- function(fit) {
  ask_about(fit, "fit.hazards")$table
}
