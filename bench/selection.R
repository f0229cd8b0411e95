# Bias and coverage of sw_selection() at the true difference, on trials that are drawn in plain R.
# Usage: Rscript bench/selection.R [TRIALS]
library(ctwedge)
trials <- as.integer(c(commandArgs(TRUE), 1000)[1])

draw <- function(ratio, binary, growth, effect, difference) {
  cells <- expand.grid(period = 1:5, ward = 1:16)
  cells$trt <- 1 * (cells$period > 1 + (cells$ward - 1) %% 4)
  usual <- 25 * exp(stats::rnorm(16, 0, 0.3))[cells$ward] * growth^(cells$period - 3)
  extra <- usual * if (ratio > 1) (ratio - 1) * cells$trt else (1 / ratio - 1) * (1 - cells$trt)
  counts <- stats::rpois(2 * nrow(cells), c(usual, extra))
  rows <- cells[rep(rep(seq_len(nrow(cells)), 2), counts), ]
  is_extra <- rep(rep(0:1, each = nrow(cells)), counts)
  level <- stats::runif(16, -1, 1)[rows$ward] + 0.2 * rows$period
  mean <- effect * rows$trt + difference * is_extra + if (binary) 0.25 + 0.06 * level else 0.4 * level
  rows$y <- if (binary) stats::rbinom(nrow(rows), 1, mean) else stats::rnorm(nrow(rows), mean)
  rows
}

scenarios <- data.frame(
  row.names = c("more recruits", "fewer recruits", "binary outcome", "trend in numbers"),
  ratio = c(1.25, 0.8, 1.25, 1.25), binary = c(FALSE, FALSE, TRUE, FALSE), growth = c(1, 1, 1, 1.2),
  effect = c(0.2, 0.2, 0.05, 0.2), difference = c(0.8, 0.8, 0.3, 0.8)
)

set.seed(1)
results <- lapply(split(scenarios, seq_len(nrow(scenarios))), function(one) {
  tables <- replicate(trials, simplify = FALSE, suppressWarnings(suppressMessages({
    family <- if (one$binary) "binomial" else "gaussian"
    fit <- sw_fit(y ~ 1, do.call(draw, one), "ward", "trt", "period", family = family)
    sw_selection(fit, c(0, one$difference))
  })))
  errors <- sapply(tables, `[[`, "estimate") - one$effect
  covers <- sapply(tables, function(table) table$conf.low <= one$effect & one$effect <= table$conf.high)
  c(
    plain.bias = mean(errors[1, ]), plain.coverage = mean(covers[1, ]), bias = mean(errors[2, ]),
    mcse = stats::sd(errors[2, ]) / sqrt(trials), coverage = mean(covers[2, ])
  )
})
print(cbind(scenarios, round(do.call(rbind, results), 4)))
