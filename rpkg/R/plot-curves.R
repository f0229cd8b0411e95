# The risk of an event over follow-up, with the numbers at risk beneath it.

numbers_at_risk <- function(observed, times) {
  one <- function(curve) {
    # Those at risk at a time are the ones who are still at risk at the next observed time.
    later <- findInterval(times, curve$time, left.open = TRUE) + 1
    data.frame(time = times, condition = curve$condition[1], n = c(curve$n.risk, 0)[later])
  }
  do.call(rbind, lapply(split(observed, observed$condition, drop = TRUE), one))
}

#' @export
plot.sw_curves <- function(x, ...) {
  check_no_more(...)
  curves <- as.data.frame(x)
  curves$condition <- as_condition(curves$trt)
  observed <- curves[curves$curve == "observed", ]
  times <- pretty(c(0, max(curves$time)), 6)
  at_risk <- numbers_at_risk(observed, times[times <= max(curves$time)])
  top <- max(curves$risk, 0.01, na.rm = TRUE)
  at_risk$y <- -top * (0.2 + 0.07 * as.integer(at_risk$condition))
  plot <- canvas(curves, .data$time, .data$risk, colour = .data$condition) +
    ggplot2::geom_step(ggplot2::aes(linetype = .data$curve), linewidth = 0.7, na.rm = TRUE) +
    ggplot2::geom_text(
      ggplot2::aes(y = .data$y, label = whole_text(.data$n)), at_risk, size = 3.5, show.legend = FALSE
    ) +
    ggplot2::annotate("text", 0, -0.19 * top, label = "Number at risk", hjust = 0.2, size = 3.5, fontface = "bold") +
    condition_scale() +
    ggplot2::scale_linetype_manual(NULL, values = c(observed = "solid", standardised = "22")) +
    ggplot2::scale_x_continuous(breaks = times, position = "bottom") +
    ggplot2::scale_y_continuous(labels = percent) +
    ggplot2::coord_cartesian(ylim = c(0, top), clip = "off") +
    ggplot2::labs(
      x = "Time since entry", y = if (isTRUE(attr(x, "competing"))) "Cumulative incidence" else "Risk of the event",
      caption = "The observed curves are not adjusted. The standardised curves are adjusted as the model is."
    ) +
    ggplot2::theme(legend.position = "top", axis.title.x = ggplot2::element_text(margin = ggplot2::margin(2, 0, 52, 0)))
  with_height(plot, 5)
}
