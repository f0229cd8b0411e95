#' Each cluster's own effects over time
#'
#' The predicted random part of each cluster: its intercept, its process over time and, once it is
#' treated, its random intervention effect. Other kinds of model are passed on to nlme's `ranef()`, which is
#' also lme4's, so the order in which packages are attached does not matter.
#'
#' @param object The result of [sw_fit()].
#' @param x The result of `ranef()`.
#' @param ... For a cohort, `level = "person"` gives each participant's own intercept instead: the
#'   `cluster`, the `person` and the `estimate`.
#' @return A data frame with a row for each cluster-period, or under CTD each cluster's distinct time: the
#'   `cluster`, `period`, `time` and `trt`, the `estimate` on the link scale, and its `std.error` given the
#'   fixed effects, as lme4's `condsd`. `plot()` draws a panel for each cluster.
#' @examples
#' fit <- sw_fit(y ~ 1, sw_read(sw_example("recruitment")), correlation = "ctd")
#' plot(ranef(fit))
#' @export
ranef <- function(object, ...) {
  if (inherits(object, "sw_fit")) return(cluster_effects(object, ...))
  require_package("nlme", "ranef() of another package's model")
  nlme::ranef(object, ...)
}

#' @rawNamespace S3method(nlme::ranef, sw_fit, cluster_effects)
cluster_effects <- function(object, level = "cluster", ...) {
  check_no_more(...)
  if (check_choice(level, c("cluster", "person")) == "person") return(ask_about(object, "look.people")$table)
  structure(ask_about(object, "look.random")$table,
    class = c("sw_ranef", "data.frame"), link = fit_family(object)$link,
    scale = if (!fit_facts(object)$additive) fit_facts(object)$scale, continuous = object$model$correlation == "ctd"
  )
}

#' @rdname ranef
#' @param columns The number of columns of panels.
#' @export
plot.sw_ranef <- function(x, columns = NULL, ...) {
  check_no_more(...)
  cells <- by_switch(as.data.frame(x))
  continuous <- isTRUE(attr(x, "continuous"))
  cells$at <- if (continuous) cells$time + 0.5 else cells$period
  cells$condition <- as_condition(cells$trt)
  cells$stretch <- cumsum(c(TRUE, diff(cells$trt) != 0 | diff(as.integer(cells$cluster)) != 0 | diff(cells$period) > 1))
  limits <- ggplot2::aes(ymin = .data$estimate - 2 * .data$std.error, ymax = .data$estimate + 2 * .data$std.error)
  cells$panel <- cells$cluster
  columns <- panel_columns(columns, ceiling(sqrt(nlevels(cells$panel))))
  small <- nlevels(cells$cluster) > 24
  marks <- if (continuous) {
    list(
      ggplot2::geom_ribbon(utils::modifyList(limits, ggplot2::aes(fill = .data$condition)), colour = NA, alpha = 0.25),
      ggplot2::geom_line(linewidth = if (small) 0.4 else 0.7)
    )
  } else {
    list(ggplot2::geom_linerange(limits, alpha = 0.5), ggplot2::geom_point(size = if (small) 0.7 else 1.8))
  }
  scale <- attr(x, "scale")
  canvas(cells, .data$at, .data$estimate, colour = .data$condition, group = .data$stretch) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey60", linewidth = 0.3) +
    marks +
    condition_scale(if (continuous) c("colour", "fill") else "colour") +
    cluster_panels(cells, columns) +
    ggplot2::labs(
      x = "Period", y = paste0("Cluster's own effect", if (!is.null(scale)) paste0(" (", scale, ")")),
      caption = paste(if (continuous) "Bands" else "Bars", "reach two standard errors to each side.")
    )
}
