# A simulation study of a binary outcome, beside the loop that a user would write around glmer.

library(ctwedge)
source("bench/timing.R")

scenario <- sw_scenario(
  sw_design(32, 5), size = 50, correlation = "ne", risks = c(0.3, 0.25), cluster_sd = 0.4, cac = 0.7
)

by_glmer <- function() {
  data <- expand.grid(person = 1:50, period = 1:5, cluster = 1:32)
  data$trt <- as.numeric(data$period > ceiling(data$cluster / 8))
  level <- rnorm(32, sd = 0.4 * sqrt(0.7))[data$cluster] + rep(rnorm(160, sd = 0.4 * sqrt(0.3)), each = 50)
  data$y <- rbinom(nrow(data), 1, plogis(qlogis(0.3) + scenario$effect * data$trt + level))
  coef(summary(lme4::glmer(y ~ trt + factor(period) + (1 | cluster) + (1 | cluster:period), data, binomial)))
}

# One thread on each side. Ours gives CR0 and CR3 too.
ours <- function() sw_study(scenario, sw_analysis("ne"), 1000, 1, threads = 1)
set.seed(1)
invisible(c(seconds(by_glmer), seconds(ours, 2)))
times <- replicate(5, c(seconds(ours) / 1000, seconds(by_glmer)))
report("One replicate of a binary study under NE, beside glmer", times[1, ], times[2, ], "500x faster")
