# The forest plot of a results table.

#' @export
plot.sw_results <- function(x, ...) {
  check_no_more(...)
  rows <- forest_rows(x)
  drawn <- rows[is.finite(rows$at), ]
  axes <- do.call(rbind, lapply(split(drawn, drawn$axis), forest_axis))
  below <- function(axis) vapply(split(rows$y, rows$axis), min, 0)[as.character(axis)] - 0.5
  above <- function(axis) vapply(split(rows$y, rows$axis), max, 0)[as.character(axis)] + 0.5
  axes$y <- below(axes$axis)
  zero <- axes[axes$null, ]
  text <- function(data, x, label, ...) {
    ggplot2::annotate("text", x = x, y = data$y, label = label, size = 3.3, ...)
  }
  top <- data.frame(y = 0)
  plot <- canvas(drawn, .data$at, .data$y) +
    ggplot2::annotate("segment", x = zero$at, xend = zero$at, y = zero$y, yend = above(zero$axis), colour = "grey55") +
    ggplot2::annotate("segment", x = 0, xend = 1, y = zero$y, yend = zero$y) +
    ggplot2::annotate("segment", x = axes$at, xend = axes$at, y = axes$y, yend = axes$y - 0.08) +
    text(data.frame(y = axes$y - 0.28), axes$at, axes$label, colour = "grey30") +
    ggplot2::geom_linerange(ggplot2::aes(xmin = .data$from, xmax = .data$to), na.rm = TRUE) +
    ggplot2::geom_point(shape = 15, size = 2.4) +
    ggplot2::geom_point(ggplot2::aes(x = .data$margin), shape = 124, size = 5, colour = alarm, na.rm = TRUE) +
    text(rows, -1.05, rows$name, hjust = 0, lineheight = 0.9) +
    text(rows, 1.08, rows$effect, hjust = 0, lineheight = 0.9) +
    text(rows, 2.3, rows$p, hjust = 1) +
    text(top, -1.05, "Outcome", hjust = 0, fontface = "bold") +
    text(top, 1.08, attr(rows, "heading"), hjust = 0, fontface = "bold") +
    text(top, 2.3, attr(rows, "p"), hjust = 1, fontface = "bold") +
    ggplot2::scale_x_continuous(expand = ggplot2::expansion(0.01)) +
    ggplot2::labs(
      x = NULL, y = NULL, title = if (any(x$rehearsal)) "REHEARSAL under a false allocation",
      caption = attr(rows, "caption")
    ) +
    ggplot2::theme(panel.grid.major = ggplot2::element_blank(), axis.text = ggplot2::element_blank())
  with_height(plot, 0.55 * nrow(rows) + 0.45 * nrow(zero) + 0.7)
}

# Ratios share a logarithmic axis, and so do risk differences a linear one. Any other difference has its own units.
forest_rows <- function(x) {
  if (!any(is.finite(x$estimate))) fail("No outcome has an estimate to draw. See the column `problem`.")
  printed <- format(x)
  heading <- grep("^Effect", names(printed), value = TRUE)
  p <- intersect(c("Adjusted p", "Interaction p", "p"), names(printed))[1]
  if (!is.na(p) && p != "p" && !all(nzchar(printed[[p]]))) p <- "p"
  # A margin for the absolute effect is drawn with that effect.
  absolute <- !is.na(x$null.difference) & !is.na(x$difference) & x$difference != x$estimate
  if (any(absolute)) printed[absolute, heading] <- printed[absolute, sub("^Effect", "Absolute effect", heading)]
  x <- as.data.frame(x)
  own <- c("estimate", "conf.low", "conf.high", "measure")
  x[absolute, own] <- x[absolute, paste0("difference", c("", ".low", ".high", ".measure"))]
  x$null <- ifelse(is.na(x$null.difference), x$null, x$null.difference)
  mark <- ifelse(is.na(x$estimate) | is.na(x$null), "", ifelse(x$alternative == "two.sided", "**", "*"))
  ratio <- (x$estimate == x$ratio) %in% TRUE
  risk <- grepl("risk difference$", x$measure)
  kind <- ifelse(ratio, "ratio", ifelse(risk, "risk", paste("own", x$outcome)))
  kind[is.na(x$estimate)] <- kind[!is.na(x$estimate)][1]
  scaled <- function(value) ifelse(ratio, log(abs(value)), ifelse(risk, 100, 1) * value)
  wrapped <- function(text) vapply(strwrap(text, 30, simplify = FALSE), paste, "", collapse = "\n")
  level <- if (is.null(printed$Level)) "" else paste0(", ", printed$Level, " CI")
  rows <- data.frame(
    axis = match(kind, unique(kind)), ratio = ratio, risk = risk,
    name = wrapped(paste0(x$label, if (!is.null(printed$Analysis)) paste(",", printed$Analysis))),
    effect = ifelse(is.na(x$estimate), "No result", paste0(printed[[heading]], "\n", x$measure, level)),
    p = if (is.na(p)) "" else paste0(printed[[p]], mark),
    value = scaled(x$estimate), low = scaled(x$conf.low), high = scaled(x$conf.high), null = scaled(x$null)
  )
  rows <- rows[order(rows$axis), ]
  rows$y <- -seq_len(nrow(rows)) - 0.7 * (rows$axis - 1)
  ends <- lapply(split(rows[c("value", "low", "high", "null")], rows$axis), function(own) {
    grDevices::extendrange(r = range(0, unlist(own), finite = TRUE), f = 0.06)
  })
  rows$left <- vapply(ends, min, 0)[rows$axis]
  rows$width <- vapply(ends, diff, 0)[rows$axis]
  rows[c("at", "from", "to", "margin")] <- (rows[c("value", "low", "high", "null")] - rows$left) / rows$width
  legend <- c("*" = "* One-sided test against the red mark.", "**" = "** Two-sided test against the red mark.")
  caption <- if (any(nzchar(mark))) paste(legend[names(legend) %in% mark], collapse = " ")
  structure(rows, heading = heading, p = if (is.na(p)) "" else p, caption = caption)
}

# The ticks of one axis, as shares of its width.
forest_axis <- function(rows) {
  ends <- rows$left[1] + c(0, rows$width[1])
  values <- if (rows$ratio[1]) grDevices::axisTicks(ends / log(10), log = TRUE, nint = 3) else pretty(ends, 4)
  places <- ((if (rows$ratio[1]) log(values) else values) - ends[1]) / rows$width[1]
  zero <- -ends[1] / rows$width[1]
  # Labels must not run into each other, and that of no effect always stands.
  kept <- zero
  for (place in places[places >= 0 & places <= 1]) if (all(abs(place - kept) > 0.16)) kept <- c(kept, place)
  values <- c(if (rows$ratio[1]) 1 else 0, values[match(kept[-1], places)])
  labels <- paste0(format(values, trim = TRUE, drop0trailing = TRUE, scientific = FALSE), if (rows$risk[1]) "%")
  data.frame(axis = rows$axis[1], at = kept, label = labels, null = seq_along(kept) == 1)
}
