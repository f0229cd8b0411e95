#' Test whether recruitment shifts with the intervention
#'
#' If treated people arrive at other times within a period than controls do, they meet another part
#' of the secular trend, and period indicators leave a bias. This gives randomisation tests of the
#' timing and of the number recruited. [sw_sensitivity()] gives the remedy.
#'
#' @inheritParams sw_trial
#' @inheritParams sw_randomise
#' @param strata The name of a column of strata, if clusters were randomised within them.
#' @param ... Further arguments of [sw_trial()], or for `plot()` of [plot.sw_trial()].
#' @return A list. `p.value` tests the timing. `tests` has both tests, with the size of each shift
#'   adjusted for cluster and period. `overall` and `clusters` give the people a cluster-period and
#'   their mean position in it, from 0 to 1, under each condition.
#' @examples
#' shift <- sw_recruitment(sw_read(sw_example("recruitment")), "id_cluster", "trt", "time", "cal")
#' shift
#' plot(shift)
#' plot(shift, "timing")
#' @export
sw_recruitment <- function(data, cluster = NULL, treatment = NULL, period = NULL, time = NULL,
                           strata = NULL, reassignments = 49999, seed = NULL, ...) {
  trial <- sw_trial(data, cluster, treatment, period, time, ...)
  if (!is.null(strata)) {
    name <- resolve_name(check_text(strata), data, "`strata`")
    strata <- as_column(data[[name]], name)
  }
  answer <- ask_java("data.recruitment", list(
    trial = trial$columns, strata = strata, reassignments = check_number(reassignments),
    seed = check_seed(seed)
  ))
  own <- list(format = 1L, p.value = answer$tests$p.value[1], trial = trial)
  structure(c(own, answer), class = "sw_recruitment")
}

#' @export
print.sw_recruitment <- function(x, ...) {
  check_no_more(...)
  cat("Randomisation tests of recruitment, intervention against control:\n")
  print(x$tests, digits = 3, row.names = FALSE)
  cat("\n")
  say(x$description, " See sw_sensitivity().")
  print_notes(x)
  invisible(x)
}

#' @rdname sw_recruitment
#' @param x The result of `sw_recruitment()`.
#' @param type `"curves"`, `"timing"` or `"design"`.
#' @export
plot.sw_recruitment <- function(x, type = "curves", ...) {
  plot(x$trial, type, ...)
}

#' The effect with and without a trend within periods
#'
#' Refits a model under each correlation structure, with period indicators alone and with a slope or
#' four bins in each period. A trend within periods removes the bias from a shift in *when* people
#' are recruited. It cannot correct a change in *who* is recruited. No row is picked for you.
#'
#' @inheritParams sw_effect
#' @param fit The result of [sw_fit()], with a `time` column. Its data, kind of effect, random
#'   intervention effect and method are kept.
#' @param correlation,trend The structures and trends to cross.
#' @param vcov One variance estimator, as in [sw_effect()].
#' @return An effect table of the constant effect or the average, with `correlation`, `trend` and
#'   `status`. `plot()` draws it as a forest plot.
#' @examples
#' table <- sw_sensitivity(sw_fit(y ~ 1, sw_read(sw_example("recruitment"))))
#' table
#' plot(table)
#' @export
sw_sensitivity <- function(fit, correlation = c("exch", "ne", "dtd", "ctd"),
                           trend = c("period", "period+linear", "period+bins4"),
                           vcov = "CR3", df = NULL, level = 0.95) {
  answer <- ask_about(fit, "data.sensitivity",
    correlation = check_text(correlation, several = TRUE), trend = check_text(trend, several = TRUE),
    vcov = check_text(vcov), df = check_df(df), level = check_number(level)
  )
  structure(answer$table,
    class = c("sw_sensitivity", "data.frame"), description = answer$caveat, level = level,
    binary = fit$binary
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
