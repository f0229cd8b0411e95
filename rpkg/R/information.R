#' Each cluster-period's information about the effect
#'
#' The variance of the effect without a cluster-period, over its variance with it.
#'
#' @inheritParams sw_size
#' @return A data frame of `cluster`, `period`, `trt` and `information`. `plot()` draws a heat map.
#' @examples
#' plot(sw_information(sw_scenario(sw_design(6, 7), size = 30, icc = 0.05, cac = 0.8)))
#' @export
sw_information <- function(scenario, ...) {
  table <- ask_java("plan.information", plan_request(scenario, ...))$table
  structure(table, class = c("sw_information", "data.frame"))
}
