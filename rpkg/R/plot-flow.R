# The CONSORT flow diagram of a cluster randomised trial: a column for each sequence, and a box for each period.

flow_cells <- function(flow, sequences, periods) {
  flow <- flow[flow$sequence %in% sequences & flow$period %in% periods, ]
  used <- flow$reason == "used"
  cell <- in_order(paste(flow$sequence, flow$period))
  total <- function(x) as.vector(rowsum(as.double(x), cell))
  first <- flow[!duplicated(cell), ]
  treated <- total(flow$condition %in% "intervention") > 0
  data.frame(
    sequence = first$sequence, x = match(first$sequence, sequences), row = match(first$period, periods),
    period = first$period, analysed = total(flow$people * used), left = total(flow$people * !used),
    condition = 1 + treated + (treated & total(flow$condition %in% "control") == 0)
  )
}

plot_flow <- function(trial, sequences = sort(unique(trial$flow$sequence)), periods = sort(unique(trial$flow$period))) {
  flow <- trial$flow
  cells <- flow_cells(flow, sequences, periods)
  clusters <- function(which) length(unique(trial$design$cluster[which]))
  seen <- mapply(
    function(s, p) clusters(trial$design$sequence == s & trial$design$period == p), cells$sequence, cells$period
  )
  columns <- length(sequences)
  half <- min(0.46, 0.16 * columns)
  middle <- (columns + 1) / 2
  left <- sum(flow$people[flow$reason != "used"])
  box <- function(x, y, label, width = half, fill = "white") data.frame(x, y, label, width, fill)
  boxes <- rbind(
    box(middle, 1.3, width = 0.3 * columns, paste0(
      count_words(length(trial$clusters), "cluster"), " analysed\n", whole_text(sum(flow$people)), " ", units_of(trial),
      " in the data: ", whole_text(trial$people), " analysed", if (left > 0) paste0(", ", whole_text(left), " left out")
    )),
    box(seq_len(columns), 0, paste0(
      sequence_names(sequences, trial), "\n",
      count_words(vapply(sequences, function(s) clusters(trial$design$sequence == s), 0), "cluster")
    )),
    box(cells$x, -cells$row, fill = names(condition_fills)[cells$condition], paste0(
      count_words(seen, "cluster"), "\n", whole_text(cells$analysed), " analysed",
      ifelse(cells$left > 0, paste0("\n", whole_text(cells$left), " left out"), "")
    ))
  )
  last <- vapply(seq_len(columns), function(x) max(0, cells$row[cells$x == x]), 0)
  lines <- data.frame(
    x = c(middle, 1, seq_len(columns)), xend = c(middle, columns, seq_len(columns)),
    y = c(1.3, 0.65, rep(0.65, columns)), yend = c(0.65, 0.65, -last)
  )
  draw_flow(boxes, lines, if (trial$periods > 1) flow$label[match(periods, flow$period)], length(periods))
}

draw_flow <- function(boxes, lines, period_names, rows) {
  # The longest line of a cell has to fit its box. A character is about half as wide as the font is high.
  columns <- max(boxes$x[-1])
  longest <- max(nchar(unlist(strsplit(boxes$label[-1], "\n", fixed = TRUE))))
  size <- min(3.1, 25.4 * 7.4 * 0.88 / columns / (0.52 * longest))
  tints <- stats::setNames(c("#FBE3B0", "#DDE3E0", "#BFDDF0"), names(condition_fills))
  plot <- ggplot2::ggplot(boxes, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend), lines, colour = "grey40", linewidth = 0.4
    ) +
    ggplot2::geom_tile(
      ggplot2::aes(width = 2 * .data$width, fill = .data$fill), height = 0.8, colour = "grey30", linewidth = 0.3
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label), size = c(3.6, rep(size, nrow(boxes) - 1)), lineheight = 0.95
    ) +
    ggplot2::scale_fill_manual(NULL, values = c(tints, white = "white"), breaks = names(tints)) +
    ggplot2::scale_x_continuous(limits = c(0.5, columns + 0.5), expand = c(0, 0)) +
    ggplot2::scale_y_continuous(
      breaks = -seq_along(period_names), labels = sprintf("Period\n%s", period_names), expand = c(0, 0.05)
    ) +
    ggplot2::theme_void(base_size = 12) +
    ggplot2::theme(
      axis.text.y = ggplot2::element_text(size = 9, margin = ggplot2::margin(r = 4)), legend.position = "bottom",
      plot.margin = ggplot2::margin(4, 4, 4, 4), plot.background = ggplot2::element_rect(fill = "white", colour = NA)
    )
  with_height(plot, 0.45 + 0.7 * (rows + 2.2))
}
