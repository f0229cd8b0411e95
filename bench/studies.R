# Simulation studies, randomisation and power.

library(ctwedge)
source("bench/timing.R")

scenario <- base_scenario(recruitment = "cluster-period-mixed")
analyses <- lapply(c("exch", "ne", "dtd"), sw_analysis)
study <- function(threads) function() sw_study(scenario, analyses, 2000, 1, threads)
compare("2,000 replicates on two threads beside one", study(2), study(1), "1.7x faster", 7, c(5, 1))

in_r <- function() {
  time <- apply(matrix(runif(8000) + rep(0:4, each = 50), 250), 2, sort)
  process <- apply(time, 2, function(t) 0.1 * drop(rnorm(250) %*% chol(0.5^abs(outer(t, t, "-")))))
  data <- data.frame(cluster = rep(1:32, each = 250), period = ceiling(c(time)))
  data$trt <- as.numeric(data$period > ceiling(data$cluster / 8))
  data$y <- c(process + (0.5 * time^2 + sin(6 * pi * time)) / 5) + rnorm(32, sd = 0.32)[data$cluster] * data$trt +
    rnorm(8000)
  list(peer_exch(data), peer_ne(data), peer_dtd(data))
}
invisible(seconds(in_r))
times <- replicate(3, c(seconds(study(1)) / 2000, seconds(in_r)))
report("One replicate, three models, beside the same in R", times[1, ], times[2, ], "1,000x faster")

real <- real_trial()
fit <- sw_fit(los ~ 1, real, "ward", "trt", "period", correlation = "ne")
compare(
  "5,000 reassignments of the real trial, one thread, beside 10 lmerTest fits",
  function() sw_randomise(fit, real$hospital, 5000, interval = FALSE, seed = 1, threads = 1),
  function() for (k in 1:10) lmerTest::lmer(los ~ trt + factor(period) + (1 | ward) + (1 | ward:period), real),
  "1x faster"
)

# A dense calculation inverts each cluster's covariance. Here, one inverse could serve them all.
dense <- function(clusters) {
  function() {
    time <- (1:250 - 0.5) / 50
    information <- lapply(clusters, function(cluster) {
      x <- cbind(time > ceiling(cluster / 8), outer(ceiling(time), 1:5, "=="))
      crossprod(x, solve(diag(250) + 0.5^abs(outer(time, time, "-")) / 19, x))
    })
    pt(qt(0.975, 30), 30, 0.2 / sqrt(solve(Reduce(`+`, information) * 32 / length(clusters))[1, 1]), FALSE)
  }
}
power <- function(size) {
  planned <- sw_scenario(sw_design(32, 5), size, icc = 0.05, cac = 0.5, effect = 0.2, correlation = "ctd")
  function() sw_power(planned)$power
}
stopifnot(abs(power(50)() - dense(1:32)()) < 1e-6)
compare("CTD power beside the dense calculation", power(50), dense(1:32), "20x faster")
compare("CTD power beside a dense one for each sequence", power(50), dense(c(8, 16, 24, 32)), "(faster; no goal)")
compare("CTD power, 5,000 a cell beside 500", power(5000), power(500), "about 10x")
