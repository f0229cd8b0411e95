# Pictures of estimated effects.

intervals <- function(...) {
  list(
    ggplot2::geom_linerange(ggplot2::aes(xmin = .data$conf.low, xmax = .data$conf.high), na.rm = TRUE, ...),
    ggplot2::geom_point(size = 2.2, na.rm = TRUE, ...)
  )
}

# What an axis or a heading calls the effect.
effect_words <- function(fit, exponentiate = FALSE) {
  words <- fit_measure(fit, exponentiate)
  if (words == "mean difference") "Effect" else capitalised(words)
}

interval_label <- function(words, level, vcov) {
  paste0(words, " (", if (is.null(level)) "CI" else interval_heading(level), ", ", vcov_words(vcov), ")")
}

# Ratios are drawn on a log scale, about 1.
effect_axis <- function(axis, ratio) {
  none <- as.numeric(ratio)
  if (axis == "x") {
    line <- ggplot2::geom_vline(xintercept = none, colour = "grey50")
  } else {
    line <- ggplot2::geom_hline(yintercept = none, colour = "grey50")
  }
  scale <- if (axis == "x") ggplot2::scale_x_log10 else ggplot2::scale_y_log10
  list(line, if (ratio) scale(breaks = ratio_breaks, labels = as.character))
}

ratio_breaks <- function(limits) {
  span <- limits[2] / limits[1]
  if (!isTRUE(span > 5)) return(Filter(function(at) at > 0, pretty(limits)))
  powers <- 10^seq(floor(log10(limits[1])), ceiling(log10(limits[2])), by = ceiling(log10(span) / 8))
  if (span > 500) powers else c(outer(c(1, 2, 5), powers))
}

plot_effects <- function(fit, vcov = default_vcov(fit), level = 0.95, df = NULL, contrast = NULL,
                         exponentiate = !is.null(fit[["ratio"]]), ...) {
  check_no_more(...)
  effects <- sw_effect(fit, check_text(vcov), df, level, contrast, exponentiate)
  label <- interval_label(effect_words(fit, exponentiate), level, vcov)
  if (!is.null(contrast)) return(plot_forest(effects, effects$term, label, exponentiate))
  caption <- NULL
  if (length(fit[["subgroups"]]) > 0) {
    effects <- effects[!startsWith(effects$term, "difference:"), ]
    effects$subgroup <- in_order(sub("^[^:]*:", "", effects$term))
    effects$term <- sub(":.*", "", effects$term)
    test <- sw_interaction(fit, vcov, df)
    if (!is.na(test$p.value)) caption <- paste0("Test of interaction: p ", p_words(test$p.value), ".")
  }
  if ("average" %in% effects$term) return(plot_over_time(fit, effects, label, exponentiate, caption))
  names <- if (is.null(effects[["subgroup"]])) effects$term else effects$subgroup
  plot_forest(effects, names, label, exponentiate) + ggplot2::labs(y = fit$trial[["by"]]$name, caption = caption)
}

plot_forest <- function(effects, names, label, ratio) {
  effects$name <- top_down(as.character(names))
  plot <- canvas(effects, .data$estimate, .data$name) + effect_axis("x", ratio) + intervals() +
    ggplot2::labs(x = label, y = NULL)
  with_height(plot, 1.4 + 0.35 * nrow(effects))
}

plot_over_time <- function(fit, effects, label, ratio, caption) {
  average <- effects[effects$term == "average", ]
  effects <- effects[effects$term != "average", ]
  effects$time <- as.numeric(sub("^[a-z]+", "", effects$term))
  smooth <- grepl("spline", fit$model$effect, fixed = TRUE)
  banded <- average[!is.na(average$conf.low) & !smooth, ]
  limits <- ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high)
  marks <- if (smooth) {
    known <- effects[!is.na(effects$conf.low), ]
    list(ggplot2::geom_ribbon(limits, known, fill = accent, alpha = 0.2), ggplot2::geom_line(na.rm = TRUE))
  } else {
    list(
      ggplot2::geom_rect(limits, banded, xmin = -Inf, xmax = Inf, fill = accent, alpha = 0.12, inherit.aes = FALSE),
      ggplot2::geom_linerange(limits, na.rm = TRUE)
    )
  }
  words <- paste0(
    if (!all(is.na(average$estimate))) {
      paste0("The dashed line is the average", if (nrow(banded) > 0) ", and the band its confidence interval", ".")
    },
    if (smooth) " The band holds the confidence interval at each exposure time.",
    if (anyNA(effects$conf.low[!is.na(effects$estimate)])) " A point with no interval rests on one cluster.",
    if (anyNA(effects$estimate)) " An effect that is not finite is left out."
  )
  plot <- canvas(effects, .data$time, .data$estimate) +
    marks +
    ggplot2::geom_hline(
      ggplot2::aes(yintercept = .data$estimate), average, colour = accent, linetype = "dashed", na.rm = TRUE
    ) +
    effect_axis("y", ratio) +
    ggplot2::geom_point(size = if (smooth) 1.4 else 2.2, na.rm = TRUE) +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    (if (!is.null(effects[["subgroup"]])) ggplot2::facet_wrap(ggplot2::vars(.data$subgroup))) +
    ggplot2::labs(
      x = if (startsWith(fit$model$effect, "exposure")) "Exposure time (periods)" else "Period",
      y = if (nchar(label) > 30) sub(" (", "\n(", label, fixed = TRUE) else label,
      caption = paste(c(trimws(words), caption), collapse = "\n")
    )
  with_height(plot, 3.7 + 2 * (length(fit[["subgroups"]]) > 3))
}

#' @export
plot.sw_sensitivity <- function(x, ...) {
  check_no_more(...)
  table <- as.data.frame(x)
  table$correlation <- in_order(toupper(table$correlation))
  measure <- c(table[["measure"]], attr(x, "measure"))[1]
  ratio <- isTRUE(grepl("ratio", measure) & !grepl("log ", measure))
  linear <- is.null(measure) || measure == "mean difference"
  words <- if (!linear) capitalised(measure) else if (isTRUE(attr(x, "binary"))) "Risk difference" else "Effect"
  table$term <- in_order(table$term)
  table$trend <- trend_words(table$trend)
  plot <- canvas(table, .data$estimate, top_down(.data$trend), colour = in_order(.data$trend)) +
    effect_axis("x", ratio) +
    intervals(show.legend = FALSE) +
    series_scale(NULL) +
    ggplot2::facet_grid(if (nlevels(table$term) > 1) correlation ~ term else correlation ~ ., switch = "y") +
    ggplot2::labs(
      x = interval_label(words, attr(x, "level"), table$vcov[1]), y = NULL,
      caption = "Trends correct for when participants were recruited, and not for who was recruited."
    ) +
    ggplot2::theme(
      strip.placement = "outside", strip.text.y.left = ggplot2::element_text(angle = 0, face = "bold"),
      panel.spacing.x = ggplot2::unit(1.5, "lines")
    )
  with_height(plot, 1.3 + 0.26 * nrow(table) / nlevels(table$term))
}

#' @export
plot.sw_influence <- function(x, ...) {
  check_no_more(...)
  table <- as.data.frame(x)
  table$all <- table$estimate - table$change
  plot <- canvas(table, .data$estimate, top_down(.data$cluster)) +
    ggplot2::geom_vline(xintercept = utils::head(stats::na.omit(table$all), 1), colour = "grey40") +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$all, yend = top_down(.data$cluster)), colour = "grey60", na.rm = TRUE
    ) +
    ggplot2::geom_point(ggplot2::aes(size = .data$information), colour = accent, na.rm = TRUE) +
    ggplot2::scale_size_area("Share of information", max_size = if (nrow(table) > 24) 2 else 4, labels = percent) +
    cluster_axis(table$cluster) +
    cluster_text(table$cluster) +
    ggplot2::labs(
      x = paste(if (is.null(x[["measure"]])) "Estimate" else capitalised(x$measure[1]), "without the cluster"),
      y = "Cluster", caption = "The line is the estimate from all clusters."
    )
  with_height(plot, rows_height(nrow(table)))
}
