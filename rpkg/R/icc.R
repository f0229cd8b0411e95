#' The ICC and CAC, with profile likelihood intervals
#'
#' The intracluster correlation coefficient (ICC) is the correlation of two participants in one
#' cluster-period or, under continuous-time decay, at one moment. The cluster autocorrelation (CAC) is
#' the share of it that is left one period later.
#'
#' With a random intervention effect, both are
#' also given under intervention. A cohort adds `iac`, the share of the variation within a
#' cluster-period that stays with the participant.
#'
#' `icc` and `cac` are on the outcome's own scale, which planning needs. A mixed model of a binary or
#' count outcome adds `icc_link` and `cac_link`, which are on the scale of its random effects. The ICC
#' of a count refers to the mean exposure of a row, and a message gives it for one unit of exposure.
#'
#' Under GEE and pseudo-likelihood, the intervals come from the working linear model and are approximate.
#' An ordinal outcome's correlations are those of its latent variable. A negative binomial fit adds the row
#' `theta`, for the variance \eqn{\mu + \mu^2 / \theta}.
#'
#' @inheritParams sw_effect
#' @return A data frame with the columns `parameter`, `estimate`, `conf.low` and `conf.high`. A CAC
#'   that is not identified has the interval 0 to 1, and a message says so.
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' sw_icc(sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd"))
#' @export
sw_icc <- function(fit, level = 0.95) {
  ask_about(fit, "fit.icc", level = check_number(level))$table
}
