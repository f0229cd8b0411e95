# The remedy for shifted recruitment where each cluster has its own calendar. There is no effect, the
# trend is 1 a period, and treated people come only in the second half of each period.
# Usage: Rscript bench/own-calendars.R [TRIALS]
library(ctwedge)
trials <- as.integer(c(commandArgs(TRUE), 400)[1])
design <- expand.grid(person = 1:10, period = 1:5, ward = 1:24)
design$trt <- 1 * (design$period > 1 + (design$ward - 1) %% 4)
design$opened <- as.Date("2024-01-01") + 11 * design$ward

set.seed(1)
estimates <- replicate(trials, {
  d <- design
  day <- 28 * (d$period - 1) + floor(stats::runif(nrow(d), 14 * d$trt, 28))
  d$date <- d$opened + day
  d$y <- (day + 0.5) / 28 + stats::rnorm(24, sd = 0.2)[d$ward] + stats::rnorm(nrow(d))
  effect <- function(...) {
    fit <- suppressWarnings(suppressMessages(sw_fit(y ~ 1, d[-1], "ward", "trt", "period", correlation = "exch", ...)))
    coef(fit)[["effect"]]
  }
  c(
    "no remedy" = effect(),
    "bins, inferred" = effect(time = "date", trend = "period+bins4", calendar = "cluster"),
    "bins, stated" = effect(time = "date", trend = "period+bins4", cluster_start = "opened", period_length = 28)
  )
})
print(round(cbind(mean = rowMeans(estimates), mcse = apply(estimates, 1, stats::sd) / sqrt(trials)), 3))
