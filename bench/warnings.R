# Counts false alarms: warnings from the checks of the data, on trials that are rightly described.
# Usage: Rscript bench/warnings.R [TRIALS]
library(ctwedge)
trials <- as.integer(c(commandArgs(TRUE), 1000)[1])
pick <- function(x) x[[sample.int(length(x), 1)]]

random_design <- function() {
  kind <- pick(c("standard", "transition", "incomplete", "staircase", "crossover", "parallel", "long", "gap"))
  periods <- if (kind == "long") pick(c(24, 40, 60, 100)) else pick(3:12) + 2 * (kind %in% c("transition", "gap"))
  clusters <- pick(4:24)
  steps <- round(seq(2, periods, length.out = min(clusters, periods - 1, pick(c(3, 5, 100)))))
  since <- outer(rep_len(steps, clusters), seq_len(periods), function(start, j) j - start)
  x <- 1 * (since >= 0)
  if (kind == "transition") x[since == 0 & col(x) < periods] <- NA
  if (kind == "incomplete") x[stats::runif(length(x)) < 0.2 & abs(since + 0.5) > 1] <- NA
  if (kind == "staircase") x[abs(since + 0.5) > pick(2:3)] <- NA
  if (kind == "crossover") x[] <- (row(x) + (col(x) - 1) %/% pick(1:2)) %% 2
  if (kind == "parallel") x[] <- row(x) %% 2 * (col(x) > pick(0:1))
  if (kind == "gap") x[, 1 + pick(seq_len(periods - 2))] <- NA
  structure(x[, colSums(!is.na(x)) > 0 | kind == "gap"], kind = kind)
}

# The columns of a trial, with the names and the clutter that real files have.
random_columns <- function(seed) {
  x <- random_design()
  size <- if (ncol(x) > 20) pick(1:3) else pick(c(1, 1, 2, 3, 5, 20))
  recruitment <- pick(c("uniform", "gaussian", "exponential", "cluster-period-mixed"))
  scenario <- sw_scenario(sw_design(x[, ]), size, icc = pick(c(0, 0.05, 0.3)), cac = 0.7, recruitment = recruitment)
  d <- sw_simulate(scenario, seed = seed)
  n <- nrow(d)
  d$y <- pick(list(d$y, 1 * (d$y > 0.5), stats::rpois(n, exp(1 + d$y / 2)), round(20 * exp(d$y)), round(15 * d$y)))
  d$age <- pmin(104, round(stats::rnorm(n, pick(c(30, 80)), 9)))
  if (stats::runif(1) < 0.5) d$id <- sample(n)
  if (stats::runif(1) < 0.5) d$hospital <- d$cluster %% 3
  if (stats::runif(1) < 0.3) d$y[stats::runif(n) < 0.1] <- NA
  if (stats::runif(1) < 0.5) d <- d[sample(n), ]
  d$date <- as.Date("2023-10-02") + pmin(floor(28 * d$time), 28 * d$period - 1)
  timing <- pick(list(
    list(period = "period"), list(period = "period"), list(period = "period", time = "time"),
    list(period = "period", time = "date"), list(time = "time")
  ))
  if (stats::runif(1) < 0.5) d$date <- if (identical(timing$time, "date")) d$date
  # A time on a boundary belongs to the earlier period, unless a period column says otherwise.
  if (is.null(timing$period)) d$time <- pmax(d$time, d$period - 1 + 1e-6)
  trial <- ctwedge:::trial_columns(d, c(list(cluster = "cluster", treatment = "trt"), timing), NULL, NULL, "common")
  structure(ctwedge:::model_columns(y ~ age, d, trial), kind = attr(x, "kind"), size = size)
}

alarms <- function(code) {
  found <- character()
  withCallingHandlers(suppressMessages(code), warning = function(w) {
    found <<- c(found, conditionMessage(w))
    invokeRestart("muffleWarning")
  })
  found
}

set.seed(1)
results <- do.call(rbind, lapply(seq_len(trials), function(seed) {
  trial <- suppressWarnings(suppressMessages(random_columns(seed)))
  found <- alarms(ctwedge:::describe_trial(structure(trial, kind = NULL, size = NULL)))
  if (length(found) > 0) cat("Trial ", seed, ", ", attr(trial, "kind"), ": ", found, "\n", sep = "")
  single <- attr(trial, "size") == 1
  data.frame(design = attr(trial, "kind"), trials = 1, one.a.cell = single, warned = length(found) > 0)
}))
print(aggregate(. ~ design, results, sum), row.names = FALSE)
cat(sum(results$warned), "of", trials, "trials gave a warning.\n")
