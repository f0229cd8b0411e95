#' Test that the effect is constant
#'
#' A cluster-robust joint test that all exposure-time or calendar-time effects are equal. It is the
#' approximate Hotelling test that clubSandwich calls HTZ, unless `df` asks for a plain F test.
#' [anova()] gives the likelihood ratio test, which trusts the correlation structure.
#'
#' @inheritParams sw_effect
#' @param vcov One variance estimator, as in [sw_effect()]. If you leave it out, the mixed model of a binary
#'   cohort gets the jackknife, and any other fit gets CR3.
#' @param df `"clusters"`, a number or `Inf`, for a plain F test.
#' @return A data frame with the F `statistic`, `num.df`, `den.df` and `p.value`.
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' fit <- sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd",
#'               effect = "exposure")
#' sw_constancy(fit)
#' @export
sw_constancy <- function(fit, vcov = "CR3", df = NULL) {
  if (missing(vcov)) vcov <- default_vcov(fit)
  ask_about(fit, "fit.constancy", vcov = check_text(vcov), df = check_df(df))$table
}

#' Test that subgroups share one effect
#'
#' A cluster-robust joint test of the `difference` terms of a fit with `by`, made as in
#' [sw_constancy()].
#'
#' @inheritParams sw_constancy
#' @inherit sw_constancy return
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' fit <- sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd", by = "hospital")
#' sw_interaction(fit)
#' plot(fit)
#' @export
sw_interaction <- function(fit, vcov = "CR3", df = NULL) {
  if (missing(vcov)) vcov <- default_vcov(fit)
  ask_about(fit, "fit.interaction", vcov = check_text(vcov), df = check_df(df))$table
}
