# Pictures of simulation studies.

# The columns that tell analyses apart. The method only follows the approach, unless it varies within one.
model_labels <- function(table) {
  parts <- c("family", "link", "approach", "effect", "trend", "random_intervention", "cluster_effects", "crossover")
  parts <- intersect(parts, names(table))
  kinds <- table[intersect(c("family", "approach"), names(table))]
  follows <- ncol(kinds) > 0 && nrow(unique(cbind(kinds, table$method))) == nrow(unique(kinds))
  c(parts, if (!follows) "method")
}

# Names each analysis by its structure, and by whatever else differs between them.
label_analyses <- function(table) {
  parts <- model_labels(table)
  varying <- parts[vapply(table[parts], function(part) any(part != part[1]), TRUE)]
  label <- do.call(paste, c(list(toupper(table$correlation)), table[varying], sep = ", "))
  if (!is.null(table[["name"]])) label <- ifelse(nzchar(table$name), table$name, label)
  twins <- tapply(table$analysis, paste(table$scenario, label), function(k) any(k != k[1]))
  table$label <- if (any(twins)) paste0(table$analysis, ": ", label) else label
  table$scenario <- in_order(table$scenario)
  table$vcov <- in_order(table$vcov)
  table
}

by_scenario <- function(table) {
  if (nlevels(table$scenario) > 1) ggplot2::facet_wrap("scenario")
}

plot_coverage <- function(table) {
  table <- table[table$used > 0, ]
  table$band <- 1.96 * sqrt(table$level * (1 - table$level) / table$used)
  bands <- table[!duplicated(table[c("scenario", "level")]), ]
  canvas(table, .data$coverage, top_down(.data$label)) +
    ggplot2::geom_blank() +
    ggplot2::geom_rect(
      ggplot2::aes(xmin = .data$level - .data$band, xmax = .data$level + .data$band, ymin = -Inf, ymax = Inf),
      bands, fill = "grey50", alpha = 0.2, inherit.aes = FALSE
    ) +
    ggplot2::geom_vline(ggplot2::aes(xintercept = .data$level), bands, colour = "grey40") +
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$vcov), size = 2.5, position = ggplot2::position_dodge(0.4), na.rm = TRUE
    ) +
    series_scale("Variance") +
    by_scenario(table) +
    ggplot2::scale_x_continuous(labels = percent) +
    ggplot2::labs(x = "Coverage", y = NULL, caption = "A correct method falls in the band 95% of the time.")
}

plot_bias <- function(table) {
  table <- table[!duplicated(table[c("scenario", "analysis")]), ]
  table$conf.low <- table$bias - 1.96 * table$bias.mcse
  table$conf.high <- table$bias + 1.96 * table$bias.mcse
  canvas(table, .data$bias, top_down(.data$label)) +
    ggplot2::geom_vline(xintercept = 0, colour = "grey50") +
    intervals() +
    by_scenario(table) +
    ggplot2::labs(x = "Bias (95% Monte Carlo interval)", y = NULL)
}

plot_zip <- function(table) {
  table <- table[!is.na(table$conf.low), ]
  table$panel <- in_order(paste0(if (nlevels(table$scenario) > 1) paste0(table$scenario, "\n"), table$label))
  distance <- abs(table$estimate - table$truth) / (table$conf.high - table$conf.low)
  table$centile <- stats::ave(distance, table$panel, table$vcov, FUN = function(d) rank(d) / length(d))
  table$covered <- factor(table$covered, 1:0, c("covers the truth", "misses it"))
  canvas(table, y = .data$centile, colour = .data$covered) +
    ggplot2::geom_linerange(ggplot2::aes(xmin = .data$conf.low - .data$truth, xmax = .data$conf.high - .data$truth)) +
    ggplot2::geom_vline(xintercept = 0) +
    ggplot2::facet_grid(vcov ~ panel) +
    ggplot2::scale_colour_manual(NULL, values = c("covers the truth" = "#9CC7E0", "misses it" = alarm)) +
    ggplot2::scale_y_continuous(labels = percent) +
    ggplot2::labs(x = "Interval, less the truth", y = "Centile of distance from the truth")
}
