# The stacked bars of an ordinal outcome.

# The number in each category under each condition. `names` are those of the categories that occur, in order.
observed_categories <- function(fit, names) {
  rows <- analysed_rows(fit)
  codes <- sort(unique(rows$y))
  category <- factor(rows$y, codes, names)
  counts <- tapply(rows$size, list(category, as_condition(rows$trt)), sum, default = 0)
  data.frame(
    condition = colnames(counts)[col(counts)], category = rownames(counts)[row(counts)], n = c(counts),
    share = c(prop.table(counts, 2))
  )
}

plot_categories <- function(fit, ...) {
  check_no_more(...)
  margins <- quietly(sw_margins(fit))
  margins <- margins[margins$term %in% c("control", "treated"), ]
  observed <- observed_categories(fit, unique(margins$category))
  bars <- rbind(cbind(observed[names(observed) != "n"], panel = "Observed"), data.frame(
    condition = as_condition(margins$term == "treated"), category = margins$category, share = margins$estimate,
    panel = "Standardised by the model"
  ))
  bars$category <- in_order(bars$category)
  bars <- bars[order(bars$category), ]
  bars$end <- stats::ave(bars$share, bars$panel, bars$condition, FUN = cumsum)
  bars$y <- ifelse(bars$condition == "control", 2, 1)
  shades <- grDevices::hcl.colors(nlevels(bars$category) + 1, "Greens 3", rev = TRUE)[-1]
  dark <- as.integer(bars$category) > 0.5 * nlevels(bars$category)
  plot <- canvas(bars, .data$end - .data$share / 2, .data$y) +
    ggplot2::geom_tile(ggplot2::aes(width = .data$share, fill = .data$category), height = 0.8, colour = "white") +
    ggplot2::geom_text(
      label = ifelse(bars$share < 0.035, "", sprintf("%.0f%%", 100 * bars$share)), size = 3.4,
      colour = ifelse(dark, "white", "black")
    ) +
    ggplot2::facet_wrap("panel", ncol = 1) +
    ggplot2::scale_fill_manual(outcome_words(fit), values = shades) +
    ggplot2::scale_x_continuous(labels = percent, expand = c(0, 0.025)) +
    ggplot2::scale_y_continuous(breaks = 2:1, labels = c("Control", "Intervention")) +
    ggplot2::guides(fill = ggplot2::guide_legend(nrow = ceiling(nlevels(bars$category) / 7), byrow = TRUE)) +
    ggplot2::labs(x = "Share of participants", y = NULL, caption = "The observed shares are not adjusted.") +
    ggplot2::theme(panel.grid.major = ggplot2::element_blank())
  with_height(plot, 4.4)
}
