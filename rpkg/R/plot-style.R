# What all plots share.

accent <- "#009E73"
alarm <- "#D55E00"

# Orange and blue from the palette of Okabe and Ito. One is light and one dark, so they stay apart in print too.
condition_colours <- c(control = "#E69F00", intervention = "#0072B2")
condition_fills <- c(condition_colours[1], "switch within period" = "#A9B8B0", condition_colours[2])

# From the same palette, but without the conditions' two, which mean nothing else in any plot.
series_colours <- c("black", accent, "#CC79A7", alarm, "#56B4E9", "grey55")

canvas <- function(data, ...) {
  ggplot2::ggplot(data, ggplot2::aes(...)) +
    ggplot2::theme_minimal(base_size = 12) +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(),
      legend.position = "bottom",
      plot.caption.position = "plot",
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.caption = ggplot2::element_text(colour = "grey30", hjust = 0)
    )
}

series_scale <- function(name) {
  ggplot2::scale_colour_manual(name, values = rep(series_colours, 10))
}

as_condition <- function(treated) factor(names(condition_colours)[1 + (treated > 0)], names(condition_colours))

condition_scale <- function(aesthetics = "colour") {
  ggplot2::scale_colour_manual(NULL, values = condition_colours, aesthetics = aesthetics)
}

in_order <- function(x) factor(x, unique(x))

top_down <- function(x) factor(x, rev(unique(x)))

# The height in inches that suits a plot, which sw_save() and the report use.
with_height <- function(plot, inches) {
  attr(plot, "inches") <- inches
  plot
}

suitable_height <- function(plot) min(c(attr(plot, "inches"), 4.5)[1], 40)

rows_height <- function(rows) min(max(3, 1.5 + 0.14 * rows), 17)

panels_height <- function(panels, columns) 1.6 + ceiling(panels / columns) * if (panels > 24) 0.85 else 1.35

whole_breaks <- function(limits) {
  breaks <- if (diff(limits) <= 14) seq(ceiling(limits[1]), limits[2]) else pretty(limits)
  breaks[breaks == round(breaks)]
}

# Labels every cluster while they fit, and some of them after that.
cluster_axis <- function(clusters) {
  names <- unique(clusters)
  ggplot2::scale_y_discrete(breaks = names[seq(1, length(names), by = ceiling(length(names) / 50))])
}

cluster_text <- function(clusters) {
  ggplot2::theme(axis.text.y = ggplot2::element_text(size = if (length(unique(clusters)) > 24) 7 else 10))
}

# Orders the clusters by their first treated period, and keeps each one's rows in their order.
by_switch <- function(cells) {
  start <- stats::ave(ifelse(cells$trt > 0, cells$period, Inf), cells$cluster, FUN = min)
  cells <- cells[order(start), ]
  cells$cluster <- in_order(as.character(cells$cluster))
  cells
}

panel_columns <- function(columns, usual) {
  if (is.null(columns)) return(usual)
  if (check_number(columns) < 1 || columns != round(columns)) {
    fail("`columns` is ", columns, ". Give a whole number from 1.")
  }
  columns
}

panel_theme <- function(clusters) {
  ggplot2::theme(
    panel.grid.major = ggplot2::element_blank(),
    panel.border = ggplot2::element_rect(fill = NA, colour = "grey70"),
    panel.spacing = ggplot2::unit(if (clusters > 24) 2 else 5.5, "pt"),
    axis.text = ggplot2::element_text(size = if (clusters > 24) 7 else 9.5),
    strip.text = ggplot2::element_text(size = if (clusters > 24) 7 else 10, margin = ggplot2::margin(1, 0, 2, 0))
  )
}

# The panels of a plot of cluster-periods, with the periods' numbers at their middles.
cluster_panels <- function(cells, columns, labels = ggplot2::waiver()) {
  clusters <- nlevels(cells$panel)
  periods <- seq(min(cells$period), max(cells$period))
  every <- ceiling(length(periods) * columns / 36)
  list(
    ggplot2::facet_wrap("panel", ncol = columns),
    ggplot2::scale_x_continuous(breaks = periods[seq(1, length(periods), by = every)]),
    ggplot2::scale_y_continuous(n.breaks = if (clusters > 24) 3 else 4, labels = labels),
    ggplot2::expand_limits(x = range(periods) + c(-0.3, 0.3)),
    panel_theme(clusters)
  )
}
