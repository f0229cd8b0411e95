#' Plot the outcome by cluster and period
#'
#' Draws a panel for each cluster, in the order of their switches, before any model is fitted.
#' `plot(fit, "outcome")` draws the same with the fitted means, and `plot(fit, "residuals")` checks them.
#' For an ordinal outcome `plot(fit, "outcome")` draws stacked bars, and for a time to an event [sw_curves()].
#'
#' @inheritParams sw_fit
#' @param formula The outcome, as in `los ~ 1` or `cbind(events, n - events) ~ 1`. Counts with an offset or
#'   an `exposure` are drawn as rates. Covariates only leave out the rows that lack them.
#' @param columns The number of columns of panels.
#' @param ... Further arguments of [sw_fit()] that describe the data, such as `treated`, `trials` or `count`.
#' @return A ggplot2 object. Its `data` are the means.
#' @examples
#' cells <- read.csv(sw_example("events"))
#' sw_plot_outcome(cbind(adverse, n - adverse) ~ 1, cells, "ward", "trt", "period")
#'
#' fit <- sw_fit(y ~ 1, sw_read(sw_example("recruitment")))
#' plot(fit, "outcome")
#' plot(fit, "residuals")
#' @export
sw_plot_outcome <- function(formula, data, cluster = NULL, treatment = NULL, period = NULL, time = NULL, ...,
                            subset = NULL, columns = NULL) {
  if (inherits(formula, "sw_fit")) fail("`formula` is a fit. Use plot(fit, \"outcome\").")
  check_formula(formula)
  given <- list(cluster = cluster, treatment = treatment, period = period, time = time, ...)
  options <- c("treated", "period_starts", "calendar", "period_length", "date_origin", "event")
  unknown <- setdiff(names(given), c(setdiff(column_roles, "by"), options))
  if (length(unknown) > 0) {
    name <- if (nzchar(unknown[1])) paste0(" `", unknown[1], "`")
    fail("Unknown argument", name, ". Only the data can be described here.")
  }
  trial <- trial_columns(
    data, given[intersect(names(given), column_roles)], given[["treated"]], given[["period_starts"]],
    c(given[["calendar"]], "common")[1], given[["period_length"]], given[["date_origin"]],
    if (is.data.frame(data)) subset_rows(substitute(subset), data, parent.frame())
  )
  trial <- model_columns(formula, data, trial, given[["event"]])
  answer <- ask_java("look.observed", list(trial = trial))
  draw_outcome(answer$table, c(answer[["event"]], trial$outcome$name)[1], columns)
}

plot_outcome <- function(fit, ...) {
  if (is_ordinal(fit)) return(plot_categories(fit, ...))
  if (is_time_to_event(fit)) plot(sw_curves(fit, ...)) else plot_cells(fit, ...)
}

plot_cells <- function(fit, columns = NULL, ...) {
  check_no_more(...)
  draw_outcome(ask_about(fit, "look.outcomes")$table, c(fit[["event"]], fit$trial$outcome$name)[1], columns)
}

draw_outcome <- function(cells, outcome, columns) {
  cells <- by_switch(cells)
  shared <- !is.null(cells[["panel"]])
  if (!shared) cells$panel <- cells$cluster
  columns <- panel_columns(columns, ceiling(sqrt(nlevels(cells$panel))))
  cells$condition <- as_condition(cells$trt)
  small <- nlevels(cells$cluster) > 24
  crowded <- small || diff(range(cells$period)) > 15
  fitted <- !is.null(cells[["fitted"]])
  lines <- c("fixed effects" = "marginal", "with the cluster's own effects" = "fitted")
  if (shared) lines <- lines[1] else if (isTRUE(all.equal(cells$fitted, cells$marginal))) lines <- c(fitted = "fitted")
  means <- if (fitted) {
    one <- function(line) cbind(cells, line = line, mean = cells[[lines[[line]]]])
    long <- do.call(rbind, lapply(names(lines), one))
    # A line needs two points.
    long <- long[stats::ave(long$time, long$cluster, long$line, FUN = length) > 1, ]
    list(
      ggplot2::geom_line(
        ggplot2::aes(y = .data$mean, linetype = .data$line, group = paste(.data$cluster, .data$line)), long,
        colour = "grey15", linewidth = if (small) 0.3 else 0.5
      ),
      ggplot2::scale_linetype_manual(NULL, values = utils::tail(c("22", "solid"), length(lines)))
    )
  }
  uneven <- max(cells$people) > 1.5 * min(cells$people)
  largest <- if (crowded) 1.5 else 2.8
  points <- if (uneven) {
    list(
      ggplot2::geom_point(ggplot2::aes(colour = .data$condition, size = .data$people)),
      ggplot2::scale_size(range = largest * c(0.3, 1.1), guide = "none")
    )
  } else {
    ggplot2::geom_point(ggplot2::aes(colour = .data$condition), size = 0.75 * largest)
  }
  risk <- cells$measure[1] == "risk"
  plot <- canvas(cells, .data$time + 0.5, .data$observed) +
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$switch + 0.5), cells[!is.na(cells$switch), ], colour = "grey55", linewidth = 0.4
    ) +
    points +
    means +
    condition_scale() +
    cluster_panels(cells, columns, if (risk) percent else ggplot2::waiver()) +
    ggplot2::guides(colour = ggplot2::guide_legend(order = 1, override.aes = list(size = 2.5))) +
    ggplot2::labs(
      x = "Period", y = paste(capitalised(cells$measure[1]), "of", outcome),
      caption = paste(c(
        if (!all(is.na(cells$switch))) "A vertical line is a switch.",
        if (uneven) "Larger points have more participants."
      ), collapse = " ")
    )
  with_height(plot, panels_height(nlevels(cells$panel), columns))
}

plot_residuals <- function(fit, ...) {
  check_no_more(...)
  points <- ask_about(fit, "look.checks")$table
  points$panel <- in_order(points$panel)
  points$condition <- as_condition(points$trt)
  panels <- points[!duplicated(points$panel), ]
  level <- panels[!panels$quantiles, "panel", drop = FALSE]
  many <- stats::ave(points$x, points$panel, FUN = length) > 150
  breaks <- function(limits) if (diff(limits) > 3) unique(round(pretty(limits))) else pretty(limits, 4)
  plot <- canvas(points, .data$x, .data$residual) +
    ggplot2::geom_rect(
      data = level, xmin = -Inf, xmax = Inf, ymin = -2, ymax = 2, fill = "grey50", alpha = 0.12, inherit.aes = FALSE
    ) +
    ggplot2::geom_hline(ggplot2::aes(yintercept = 0), level, colour = "grey40") +
    ggplot2::geom_abline(ggplot2::aes(intercept = 0, slope = 1), panels[panels$quantiles, ], colour = "grey40") +
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$condition), size = ifelse(many, 0.7, 1.7), alpha = ifelse(many, 0.55, 0.9)
    ) +
    ggplot2::facet_wrap("panel", ncol = 2, scales = "free", strip.position = "bottom") +
    ggplot2::scale_x_continuous(breaks = breaks) +
    ggplot2::expand_limits(y = c(-2.5, 2.5)) +
    condition_scale() +
    ggplot2::guides(colour = ggplot2::guide_legend(override.aes = list(size = 2.5))) +
    ggplot2::labs(
      x = NULL, y = "Standardised residual",
      caption = paste(
        "If the model fits, about 95% of points lie in each band, with no pattern,",
        "and the quantiles follow their line. Fitted means are from the fixed effects.", sep = "\n"
      )
    ) +
    ggplot2::theme(strip.placement = "outside", strip.text = ggplot2::element_text(size = 10, vjust = 1))
  with_height(plot, 6.2)
}
