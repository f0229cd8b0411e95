#' Each cluster's influence on the effect
#'
#' Refits the model without each cluster in turn, which shows whether one cluster drives the result.
#'
#' @inheritParams sw_effect
#' @param term The term to follow. By default it is the constant effect, the average or, with subgroups,
#'   the last difference.
#' @return A data frame with a row for each cluster: its `people`, its share of the
#'   `information` about the term, the `estimate` from a full refit without it, and the `change` that this makes.
#'   It has a `plot()` method.
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' fit <- sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd")
#' plot(sw_influence(fit))
#' @export
sw_influence <- function(fit, term = NULL) {
  table <- ask_about(fit, "fit.influence", term = check_text(term, optional = TRUE))$table
  structure(table, class = c("sw_influence", "data.frame"))
}
