# Pictures of a trial's design and recruitment.

cell_grid <- function(cells, ...) {
  plot <- canvas(cells, .data$period, top_down(.data$cluster), ...) +
    ggplot2::geom_tile(colour = "white", linewidth = if (nrow(cells) > 300) 0.2 else 0.7) +
    ggplot2::scale_x_continuous(breaks = whole_breaks, expand = c(0, 0)) +
    cluster_axis(cells$cluster) +
    cluster_text(cells$cluster) +
    ggplot2::labs(x = "Period", y = "Cluster") +
    ggplot2::theme(panel.grid.major = ggplot2::element_blank())
  with_height(plot, rows_height(length(unique(cells$cluster))))
}

plot_design <- function(cells, sizes = TRUE, units = "participants") {
  fills <- condition_fills
  cells$condition <- factor(names(fills)[1 + (cells$treated > 0) + (cells$treated == cells$people)], names(fills))
  start <- stats::ave(ifelse(cells$treated > 0, cells$period, Inf), cells$cluster, FUN = min)
  cells <- cells[order(start), ]
  plot <- cell_grid(cells, fill = .data$condition) + ggplot2::scale_fill_manual(NULL, values = fills)
  if (!sizes) return(plot)
  plot +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$people),
      colour = ifelse(cells$condition == "intervention", "white", "black"),
      size = max(1.6, min(3.5, 100 / length(unique(cells$cluster)), 60 / length(unique(cells$period))))
    ) +
    ggplot2::labs(caption = paste("Numbers are the", units, "analysed in each cluster-period."))
}

#' @export
plot.sw_design <- function(x, ...) {
  check_no_more(...)
  cells <- data.frame(cluster = as.character(row(x)), period = c(col(x)), people = 1, treated = c(x))
  plot_design(cells[!is.na(cells$treated), ], sizes = FALSE)
}

plot_curves <- function(curves, columns) {
  curves$cluster <- in_order(curves$cluster)
  if (is.null(curves[["panel"]])) curves$panel <- curves$cluster
  clusters <- nlevels(curves$panel)
  columns <- panel_columns(columns, ceiling(sqrt(clusters * 0.66)))
  edges <- seq(floor(min(curves$time)), ceiling(max(curves$time)))
  plot <- canvas(
    curves, .data$time, .data$rate, colour = .data$condition, group = paste(.data$cluster, .data$segment)
  ) +
    ggplot2::geom_vline(xintercept = edges, colour = "grey85", linewidth = 0.3) +
    ggplot2::geom_line(linewidth = if (nlevels(curves$cluster) > 24) 0.45 else 0.7) +
    ggplot2::facet_wrap("panel", ncol = columns) +
    condition_scale() +
    ggplot2::scale_x_continuous(breaks = edges[seq(1, length(edges), by = ceiling(length(edges) * columns / 32))]) +
    ggplot2::scale_y_continuous(limits = c(0, NA), n.breaks = if (clusters > 24) 3 else 5) +
    ggplot2::labs(x = "Trial time (periods)", y = "Participants recruited per period") +
    panel_theme(clusters)
  with_height(plot, panels_height(clusters, columns))
}

plot_timing <- function(positions) {
  plot <- canvas(positions, (.data$from + .data$to) / 2, .data$share, fill = .data$condition) +
    ggplot2::geom_col(position = "dodge", width = 0.08) +
    ggplot2::geom_hline(yintercept = 0.1, linetype = "dashed", colour = "grey20") +
    condition_scale("fill") +
    ggplot2::scale_x_continuous(breaks = 0:5 / 5) +
    ggplot2::scale_y_continuous(labels = percent) +
    ggplot2::labs(
      x = "Position in the period (0 start, 1 end)", y = "Share of participants",
      caption = "The dashed line is even recruitment."
    )
  with_height(plot, 3.2)
}
