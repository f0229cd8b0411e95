#' The effect with and without a trend within periods
#'
#' Refits a model under each correlation structure, with period indicators alone and with a slope or
#' four bins in each period. A trend within periods removes the bias from a shift in *when*
#' participants are recruited. It cannot correct a change in *who* is recruited. No row is picked for you.
#'
#' @inheritParams sw_effect
#' @param fit The result of [sw_fit()], with a `time` column unless `trend` is `"period"`. All else
#'   about its model is kept: the family, the covariates, the kind of effect, the cohort and the subgroups.
#' @param correlation,trend The structures and trends to cross. Unless given, the structures are those
#'   that the fit's data and model allow.
#' @param vcov One variance estimator, as in [sw_effect()] and with the same default.
#' @return An effect table of the constant effect or the average, with `correlation`, `trend` and
#'   `status`, and for a binary or count model the `measure`. With subgroups, each model has a row for
#'   each level and each difference. A model that cannot be fitted has the status `"failed"`, and a
#'   warning says why. `plot()` draws it as a forest plot.
#' @examples
#' table <- sw_sensitivity(sw_fit(y ~ 1, sw_read(sw_example("recruitment"))))
#' table
#' plot(table)
#' @export
sw_sensitivity <- function(fit, correlation = c("exch", "ne", "dtd", "ctd"),
                           trend = c("period", "period+linear", "period+bins4"),
                           vcov = "CR3", df = NULL, level = 0.95, exponentiate = FALSE) {
  answer <- ask_about(fit, "recruit.sensitivity",
    correlation = if (!missing(correlation)) check_text(correlation, several = TRUE),
    trend = check_text(trend, several = TRUE), vcov = if (!missing(vcov)) check_text(vcov),
    df = check_df(df),
    level = check_number(level), exponentiate = check_flag(exponentiate)
  )
  structure(answer$table,
    class = c("sw_sensitivity", "data.frame"), description = answer$caveat, level = level,
    binary = fit$binary,
    measure = if (fit_facts(fit)$continuous && !exponentiate) fit_measure(fit) else answer$measure
  )
}

# Prints a table that carries a description, which taking a part of the table removes.
print_described <- function(x, digits, ...) {
  print(as.data.frame(x), digits = digits, row.names = FALSE, ...)
  if (!is.null(attr(x, "description"))) {
    cat("\n")
    say(attr(x, "description"))
  }
  invisible(x)
}

#' @export
print.sw_sensitivity <- function(x, digits = 3, ...) {
  print_described(x, digits, ...)
}
