# Pictures of estimated effects.

intervals <- function(...) {
  list(
    ggplot2::geom_linerange(ggplot2::aes(xmin = .data$conf.low, xmax = .data$conf.high), na.rm = TRUE, ...),
    ggplot2::geom_point(size = 2.2, na.rm = TRUE, ...)
  )
}

plot_effects <- function(fit, vcov = "CR3", level = 0.95, ...) {
  effects <- sw_effect(fit, check_text(vcov), level = level, ...)
  label <- effect_label(fit$binary, level, vcov)
  if (!"average" %in% effects$term) {
    return(
      canvas(effects, .data$estimate, top_down(.data$term)) +
        ggplot2::geom_vline(xintercept = 0, colour = "grey50") +
        intervals() +
        ggplot2::labs(x = label, y = NULL)
    )
  }
  average <- effects[effects$term == "average", ]
  effects <- effects[effects$term != "average", ]
  effects$time <- as.numeric(sub("^[a-z]+", "", effects$term))
  band <- if (!is.na(average$conf.low)) {
    ggplot2::annotate("rect",
      xmin = -Inf, xmax = Inf, ymin = average$conf.low, ymax = average$conf.high, fill = accent, alpha = 0.12
    )
  }
  canvas(effects, .data$time, .data$estimate) +
    band +
    ggplot2::geom_hline(yintercept = average$estimate, colour = accent, linetype = "dashed") +
    ggplot2::geom_hline(yintercept = 0, colour = "grey50") +
    ggplot2::geom_linerange(ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high), na.rm = TRUE) +
    ggplot2::geom_point(size = 2.2) +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    ggplot2::labs(
      x = if (fit$summary$effect == "exposure") "Exposure time (periods)" else "Period", y = label,
      caption = paste0(
        "The dashed line is the average", if (!is.null(band)) ", and the band its interval", ".",
        if (anyNA(effects$conf.low)) " A point without an interval rests on one cluster."
      )
    )
}

#' @export
plot.sw_sensitivity <- function(x, ...) {
  check_no_more(...)
  table <- as.data.frame(x)
  table$correlation <- in_order(toupper(table$correlation))
  canvas(table, .data$estimate, top_down(.data$trend), colour = in_order(.data$trend)) +
    ggplot2::geom_vline(xintercept = 0, colour = "grey50") +
    intervals(show.legend = FALSE) +
    series_scale(NULL) +
    ggplot2::facet_grid(correlation ~ ., switch = "y") +
    ggplot2::labs(
      x = effect_label(attr(x, "binary"), attr(x, "level"), table$vcov[1]), y = NULL,
      caption = "Trends correct for when people were recruited, not for who."
    ) +
    ggplot2::theme(strip.placement = "outside", strip.text.y.left = ggplot2::element_text(angle = 0, face = "bold"))
}

#' @export
plot.sw_influence <- function(x, ...) {
  check_no_more(...)
  table <- as.data.frame(x)
  table$all <- table$estimate - table$change
  canvas(table, .data$estimate, top_down(.data$cluster)) +
    ggplot2::geom_vline(xintercept = utils::head(stats::na.omit(table$all), 1), colour = "grey40") +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$all, yend = top_down(.data$cluster)), colour = "grey60", na.rm = TRUE
    ) +
    ggplot2::geom_point(ggplot2::aes(size = .data$information), colour = accent, na.rm = TRUE) +
    ggplot2::scale_size_area("Share of information", max_size = if (nrow(table) > 24) 2 else 4, labels = percent) +
    cluster_axis(table$cluster) +
    cluster_text(table$cluster) +
    ggplot2::labs(
      x = "Estimate without the cluster", y = "Cluster", caption = "The line is the estimate from all clusters."
    )
}
