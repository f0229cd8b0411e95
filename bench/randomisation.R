# The type I error rate and power of the randomisation test, for docs/evidence-randomisation.md.
# Rscript bench/randomisation.R [REPLICATES] [STATISTICS, as in t,score]

library(ctwedge)
given <- commandArgs(TRUE)
replicates <- if (length(given) > 0) as.integer(given[1]) else 2000

statistics <- strsplit(if (length(given) > 1) given[2] else "t,score", ",")[[1]]

quietly <- function(work) suppressWarnings(suppressMessages(work))

# Prints the percentage of p-values at or below 0.05.
rejections <- function(name, count, p_values) {
  p <- quietly(rbind(sapply(seq_len(count), p_values)))
  cat("|", name, "|", paste(sprintf("%.1f", 100 * rowMeans(p <= 0.05)), collapse = " | "), "|\n")
}

linear <- function(clusters, sequences, transition = 1, ...) {
  design <- sw_design(clusters, sequences + transition + 1, transition = transition)
  sw_scenario(design, size = 10, icc = 0.1, cac = 0.6, correlation = "ctd", trend = "continuous", ...)
}

# Moves each sequence's switch to its own moment of its first treated period.
switch_within <- function(data) {
  start <- ave(ifelse(data$trt == 1, data$period, Inf), data$cluster, FUN = min)
  data$trt <- as.integer(data$time > start - 1 + (0.37 * start) %% 1)
  data
}

effect_row <- function(name, scenario, shift, change = identity, ...) {
  test <- function(shift, reassignments) {
    function(k) {
      data <- change(sw_simulate(scenario, seed = k))
      data$y <- data$y + shift * data$trt
      fit <- sw_fit(y ~ 1, data, "cluster", "trt", "period", "time", ...)
      p <- vapply(statistics, function(statistic) {
        sw_randomise(fit, NULL, reassignments, FALSE, seed = k, threads = 1, statistic = statistic)$p.value
      }, 0)
      c(p, utils::tail(sw_effect(fit)$p.value, 1))
    }
  }
  rejections(paste(name, "| type I error"), replicates, test(0, 39))
  if (shift > 0) rejections(paste(name, "| power"), replicates / 8, test(shift, 99))
}

cat("| Design | |", paste(statistics, collapse = " | "), "| CR3 |\n")
effect_row("6 clusters, 6 sequences, transition", linear(6, 6), 0.8, correlation = "exch")
effect_row("8 clusters, 4 sequences, transition", linear(8, 4), 0.9, correlation = "exch")
effect_row("12 clusters, 3 sequences, transition", linear(12, 3), 0.9, correlation = "exch")
effect_row("11 unequal clusters, two transition periods", linear(11, 11, 2, size_cv = 0.7), 0.5, correlation = "exch")
effect_row("12 clusters, switches within a period", linear(12, 4, 0), 0.6, switch_within, correlation = "exch")
effect_row("12 clusters, transition, by exposure time", linear(12, 4), 0, correlation = "exch", effect = "exposure")
effect_row("12 clusters, transition, DTD", linear(12, 4), 0, correlation = "dtd")
binary <- function(data) replace(data, "y", as.integer(data$y > 1.2))
effect_row("12 clusters, transition, binary GEE", linear(12, 4), 0, binary,
  correlation = "exch", family = binomial(), approach = "gee"
)
