# Type I error rates of the checks of proportional odds and hazards, and the coverage of standardised
# risks by a time, for docs/evidence-inference.md. Usage: Rscript bench/proportionality.R [TRIALS]

library(ctwedge)

trials <- as.integer(c(commandArgs(TRUE), 500)[1])
set.seed(1)
risk <- function(trt, level) 1 - exp(-0.4 * exp(level - 0.35 * trt))
truth <- vapply(0:1, function(trt) mean(risk(trt, qnorm(ppoints(1e4), 0, 0.3))), 0)
truth <- c(truth, diff(truth))

one_trial <- function(clusters) {
  size <- ceiling(15 * exp(rnorm(clusters, 0, 0.5)))
  rows <- expand.grid(period = 1:5, cluster = seq_len(clusters))
  rows <- rows[rep(seq_len(nrow(rows)), size[rows$cluster]), ]
  rows$trt <- as.integer(rows$period > (rows$cluster - 1) %% 4 + 1)
  level <- rnorm(clusters, 0, 0.3)[rows$cluster]
  wait <- rexp(nrow(rows), -log(1 - risk(rows$trt, level)) / 30)
  rows$days <- ceiling(pmin(wait, 30))
  rows$died <- wait <= 30
  rows$grade <- findInterval(rlogis(nrow(rows), level + 0.4 * rows$trt), c(-1, 0, 1, 2))
  fit <- function(formula, ...) sw_fit(formula, rows, "cluster", "trt", "period", approach = "gee", ...)
  cox <- fit(Surv(days, died) ~ 1)
  risks <- sw_margins(cox, at = 30)[1:3, ]
  odds <- attr(sw_proportional_odds(fit(grade ~ 1, family = "ordinal")), "test")
  c(odds$p.value < 0.05, sw_proportional_hazards(cox)$p.value < 0.05, risks$conf.low < truth & truth < risks$conf.high)
}

cat("| Clusters | Odds rejected | Hazards rejected | Coverage: control | treated | difference |\n")
for (clusters in c(8, 16)) {
  found <- replicate(trials, suppressWarnings(suppressMessages(one_trial(clusters))))
  cat("|", clusters, "|", sprintf("%.1f |", 100 * rowMeans(found)), "\n")
}
