#' How far selective recruitment could explain the effect
#'
#' Recruiters in a stepped wedge trial know the condition, so the intervention may bring in
#' participants who would not have come under control. The numbers recruited show how many such extra
#' participants there are. How their outcomes differ cannot be estimated, so the effect is corrected
#' for a range of assumed differences.
#'
#' The method assumes that the intervention moves recruitment one way only. Numbers that do not change
#' do not rule out an exchange of one kind of participant for another. The effect is the difference in
#' standardised means, risks or rates, as in [sw_margins()]. Its confidence interval comes from a
#' jackknife of the whole calculation.
#'
#' @param fit The result of [sw_fit()], for a continuous, binary or count outcome.
#' @param difference How far the extra participants' mean outcome is above that of the others under the
#'   same condition. If the fit has covariates, give only the difference that remains after them, since the
#'   fit already corrects for the rest. For a binary outcome it is a difference in risks, such as 0.1. By default the
#'   values run from about one standard deviation below 0 to one above.
#' @param df The degrees of freedom: by default the number of clusters minus 2.
#' @param level The confidence level.
#' @return A data frame with a row for each `difference`: the `share` of extra participants, and then
#'   the corrected effect in the columns of [sw_effect()]. It has `print()` and `plot()` methods, and
#'   three attributes:
#'   * `"summary"` has the `ratio` of the numbers recruited, the `tipping.point` at which the conclusion
#'     changes, and the bounds on the effect that the outcomes allow.
#'   * `"covariates"` has the difference that each of the fit's covariates would cause alone. It is a
#'     guide to what an unmeasured characteristic could do, and is empty unless the numbers clearly changed.
#'   * `"description"` is a paragraph for a report.
#' @seealso [sw_balance()] for the characteristics that were measured.
#' @examples
#' fit <- sw_fit(y ~ 1, sw_read(sw_example("recruitment")))
#' selection <- sw_selection(fit, difference = c(0, 0.5, 1))
#' selection
#' plot(selection)
#' @export
sw_selection <- function(fit, difference = NULL, df = NULL, level = 0.95) {
  answer <- ask_about(fit, "selection.table",
    difference = check_number(difference, several = TRUE, optional = TRUE), df = check_df(df),
    level = check_number(level)
  )
  structure(answer$table,
    class = c("sw_selection", "data.frame"), summary = answer$summary, covariates = answer$covariates,
    curve = answer$curve, description = answer$description, level = level
  )
}

#' @export
print.sw_selection <- function(x, digits = 3, ...) {
  table <- as.data.frame(x)
  shown <- c("difference", "share", "estimate", "std.error", "conf.low", "conf.high", "p.value")
  whole <- !is.null(attr(x, "description")) && all(shown %in% names(table))
  print(if (whole) table[shown] else table, digits = digits, row.names = FALSE, ...)
  if (whole) say("\n\n", attr(x, "description"))
  invisible(x)
}

#' @export
plot.sw_selection <- function(x, ...) {
  check_no_more(...)
  curve <- attr(x, "curve")
  if (is.null(curve)) fail("This is only part of a result. Plot the whole result of sw_selection().")
  summary <- attr(x, "summary")
  shown <- function(at) is.finite(at) & at >= min(curve$difference) & at <= max(curve$difference)
  marks <- attr(x, "covariates")
  marks <- marks[shown(marks$difference), ]
  marks$estimate <- vapply(marks$difference, function(at) stats::approx(curve$difference, curve$estimate, at)$y, 0)
  bounds <- c(summary$bound.lower, summary$bound.upper)
  tipping <- summary$tipping.point[shown(summary$tipping.point)]
  key <- c(
    paste0("The band is the ", percent(attr(x, "level")), " confidence interval."),
    if (length(tipping) > 0) "The conclusion changes at the dashed line.",
    if (!anyNA(bounds)) "The dotted lines are the bounds that the outcomes allow.",
    if (nrow(marks) > 0) "Points mark the differences that the measured covariates suggest."
  )
  canvas(curve, x = .data$difference, y = .data$estimate) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey40") +
    ggplot2::geom_ribbon(ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high),
      fill = accent, alpha = 0.2, na.rm = TRUE
    ) +
    ggplot2::geom_line(colour = accent, linewidth = 1) +
    ggplot2::geom_hline(yintercept = bounds[!is.na(bounds)], linetype = "dotted") +
    ggplot2::geom_vline(xintercept = tipping, colour = alarm, linetype = "dashed") +
    ggplot2::geom_point(data = marks, size = 2.5) +
    ggplot2::geom_text(ggplot2::aes(label = .data$covariate), marks, angle = 90, hjust = -0.25, size = 3.5) +
    ggplot2::labs(
      x = "Assumed difference between the extra participants and the others",
      y = paste("Corrected", curve$measure[1]), caption = paste(key, collapse = "\n")
    )
}
