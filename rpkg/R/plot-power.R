# Pictures of power.

curve_label <- function(table) {
  measure <- table[["measure"]][1]
  mean <- if (isTRUE(grepl("rate", measure, fixed = TRUE))) "Rate" else "Risk"
  scale <- if (!is.null(measure)) ", on the scale of the link"
  labels <- c(
    clusters = "Clusters", periods = "Periods", size = "Participants per cluster-period",
    effect = paste0("Effect", scale),
    icc = "ICC", icc_treated = "ICC under intervention", cac = "CAC", sd = "Residual SD", alpha = "Level",
    size_cv = "Coefficient of variation of cluster size", iac = "Individual autocorrelation", churn = "Churn",
    baseline = paste(mean, "under control"), treated = paste(mean, "under intervention"),
    exposure = "Exposure per participant", cluster_sd = "SD of clusters",
    effect_sd = "SD of the effect between clusters",
    theta = "Theta", attrition = "Attrition", censoring = "Share lost to follow-up",
    person_sd = "SD of participants' own levels",
    difference = paste0("Difference between subgroups", scale)
  )
  labels[[table$parameter[1]]]
}

# One line for the power, and one for each power that the table sets beside the last term's.
curve_lines <- function(table) {
  names <- c(model = "Model-based", robust = "Robust, in large samples")
  vcov <- unique(table[["vcov"]])
  own <- if (length(vcov) != 1) "As planned" else if (vcov %in% names(names)) names[[vcov]] else vcov
  line <- function(name, power) data.frame(table[c("value", "term")], power = power, line = name, own = name == own)
  lines <- rbind(
    line(own, table$power),
    if (own != "CR3" && !is.null(table[["power.CR3"]])) line("CR3", table$power.CR3),
    if (!all(table$efficiency %in% 1)) line("With the true correlation structure", table$power.best)
  )
  lines <- lines[lines$own | lines$term == table$term[nrow(table)], ]
  lines$line <- in_order(lines$line)
  lines$term <- in_order(lines$term)
  lines
}

#' @export
plot.sw_power_curve <- function(x, ...) {
  check_no_more(...)
  table <- as.data.frame(x)
  lines <- curve_lines(table)
  counted <- table$parameter[1] %in% c("clusters", "periods")
  canvas(lines, .data$value, .data$power, colour = .data$term) +
    ggplot2::geom_line(ggplot2::aes(linetype = .data$line), na.rm = TRUE) +
    ggplot2::geom_point(data = lines[lines$own, ], na.rm = TRUE) +
    series_scale(NULL) +
    ggplot2::scale_linetype_manual(NULL, values = c("solid", "42", "13")) +
    ggplot2::guides(colour = if (nlevels(lines$term) > 1) "legend" else "none") +
    ggplot2::scale_y_continuous(limits = 0:1, breaks = 0:5 / 5, labels = percent) +
    (if (counted) ggplot2::scale_x_continuous(breaks = whole_breaks)) +
    ggplot2::labs(x = curve_label(table), y = "Power") +
    ggplot2::theme(legend.box = "vertical", legend.key.width = ggplot2::unit(2, "lines"))
}

#' @export
plot.sw_information <- function(x, ...) {
  check_no_more(...)
  cells <- as.data.frame(x)
  cells$cluster <- as.character(cells$cluster)
  rise <- cells$information - 1
  lost <- is.infinite(rise)
  top <- max(rise[!lost], 1e-6)
  cells$rise <- pmin(pmax(rise, 0), top)
  cells$label <- ifelse(lost, "lost", paste0(formatC(100 * rise, format = "f", digits = as.integer(top < 0.3)), "%"))
  cells$label <- sub("^-(0[.0]*%)$", "\\1", cells$label)
  legible <- length(unique(cells$cluster)) <= 32 && length(unique(cells$period)) <= 14
  written <- cells[legible | lost, ]
  cell_grid(cells, fill = as_condition(.data$trt), alpha = .data$rise) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label), written, alpha = 1, show.legend = FALSE,
      colour = ifelse(written$trt == 1 & written$rise > 0.7 * top, "white", "black"),
      size = max(2, min(3.5, 70 / length(unique(cells$cluster)), 35 / length(unique(cells$period))))
    ) +
    condition_scale("fill") +
    ggplot2::scale_alpha(
      "Rise in variance", range = c(0.15, 1), limits = c(0, top), labels = percent,
      guide = if (legible) "none" else "legend"
    ) +
    ggplot2::labs(caption = paste0(
      "The rise in the variance of the effect without each cluster-period; the darker, the greater.",
      if (any(lost)) "\nWithout one that is marked lost, there is no estimate."
    ))
}
