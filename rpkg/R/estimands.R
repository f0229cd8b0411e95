#' The effect on the average participant, cluster, period and cluster-period
#'
#' When large clusters respond differently from small ones, "the effect" depends on what is averaged, and
#' each correlation structure estimates a different average. This function estimates four named averages
#' by model-robust standardisation (Fang and colleagues 2025, arXiv:2507.17190). Each is consistent even
#' if the fitted model is misspecified.
#'
#' * `participant`: every participant counts equally, so a large cluster counts for more.
#' * `cluster`: every cluster counts equally, whatever its size.
#' * `period`: every period counts equally, and within it every participant.
#' * `cluster-period`: every period counts equally, and within it every cluster.
#'
#' Only the periods that have both conditions are used, and clusters are compared only with other
#' clusters. The confidence intervals are therefore often twice as wide as the model's own. They come from
#' the jackknife, with the number of clusters minus 1 as degrees of freedom. For a count with an exposure,
#' participants count in proportion to their exposure.
#'
#' @inheritParams sw_effect
#' @param fit The result of [sw_fit()], for a continuous, binary or count outcome.
#' @return A data frame with the column `estimand`, followed by an effect table with the terms of
#'   [sw_margins()]. Its attribute `"agreement"` holds the F test that the four differences are equal.
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' fit <- sw_fit(mean ~ factor(hospital), cells, "ward", "trt", "period", count = "n", sd = "sd",
#'               correlation = "exch")
#' estimands <- sw_estimands(fit)
#' estimands[estimands$term == "difference", ]
#' attr(estimands, "agreement")
#' @export
sw_estimands <- function(fit, level = 0.95) {
  answer <- ask_about(fit, "fit.estimands", level = check_number(level))
  structure(answer$table, agreement = answer$agreement)
}
