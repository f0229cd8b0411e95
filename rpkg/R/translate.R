#' Carry an ICC and CAC to another structure or period length
#'
#' Finds the continuous-time decay that gives these values under uniform recruitment, and averages
#' it over the new periods. DTD takes the CAC of neighbouring periods, NE its mean over all pairs of
#' periods, and EXCH the mean correlation over all pairs of people. The total variance is unchanged.
#'
#' @param icc,cac The values to translate; `cac` is not needed from `"exch"`.
#' @param from,to Their structure, and the new one.
#' @param length The new length of a period, over the old.
#' @param periods,new_periods The number of periods in the old and the new trial, which `"ne"` and
#'   `"exch"` need.
#' @return A data frame with the new `correlation`, `icc` and `cac`.
#' @examples
#' sw_translate(icc = 0.05, cac = 0.5, from = "ctd", to = "dtd")
#' sw_translate(icc = 0.03, cac = 0.7, from = "dtd", length = 3)
#' @export
sw_translate <- function(icc, cac, from, to = from, length = 1, periods = NULL, new_periods = periods) {
  if (missing(cac)) {
    if (!identical(tolower(from), "exch")) fail("`cac` is missing. Give the CAC that goes with `icc`.")
    cac <- 1
  }
  ask_java("plan.translate", list(
    icc = check_number(icc), cac = check_number(cac), from = check_text(from), to = check_text(to),
    length = check_number(length), periods = check_number(periods, optional = TRUE),
    new_periods = check_number(new_periods, optional = TRUE)
  ), slow = FALSE)$table
}
