# What the benchmarks share: the trial, the clock and the table.

base_scenario <- function(...) {
  scenario <- ctwedge::sw_scenario(
    ctwedge::sw_design(32, 5),
    size = 50, icc = 0.01, icc_treated = 0.1, cac = 0.5, correlation = "ctd", trend = "continuous"
  )
  update(scenario, ...)
}

# 12 clusters, 7 periods and 150 participants a cluster-period, with daily dates, age and sex.
covariate_trial <- function(size = 150, extra = 0) {
  set.seed(1)
  rows <- expand.grid(participant = seq_len(size), period = 1:7, cluster = 1:12)[-1]
  n <- nrow(rows)
  day <- 30 * (rows$period - 1) + sample.int(30, n, replace = TRUE)
  process <- replicate(12, c(arima.sim(list(ar = 0.7^(1 / 30)), 210, sd = sqrt(1 - 0.7^(2 / 30)), n.start = 600)))
  rows$date <- as.Date("2023-12-31") + day
  rows$trt <- as.integer(rows$period > (rows$cluster + 1) %/% 2)
  rows$age <- rnorm(n, 65, 12)
  rows$sex <- factor(sample(c("female", "male"), n, replace = TRUE))
  predictor <- -1.4 + log(0.8) * rows$trt + 0.05 * rows$period + 0.03 * (rows$age - 65) + 0.2 * (rows$sex == "male") +
    0.4 * process[cbind(day, rows$cluster)]
  rows$y <- rbinom(n, 1, plogis(predictor))
  rows$score <- predictor + rnorm(n, sd = 1.7)
  for (k in seq_len(extra)) rows[[paste0("x", k)]] <- rnorm(n)
  rows$count <- rnbinom(n, size = 1.5, mu = 5 * exp(predictor))
  rows$grade <- cut(predictor + rlogis(n), c(-Inf, -2.5, -1.5, -0.5, 0.5, Inf), 1:5, ordered_result = TRUE)
  survival <- rexp(n, exp(predictor) / 20)
  rows$days <- pmin(ceiling(survival), 30)
  rows$died <- as.integer(survival <= 30)
  rows
}

# Seconds a call, as the mean of a batch, so that garbage collection is counted.
seconds <- function(work, calls = 1) {
  started <- Sys.time()
  for (call in seq_len(calls)) suppressWarnings(suppressMessages(work()))
  as.double(Sys.time() - started, units = "secs") / calls
}

# Calls for `warm` seconds, and returns how many calls take a quarter of a second.
warm_up <- function(work, warm) {
  until <- Sys.time() + warm
  last <- Inf
  while (Sys.time() < until) last <- seconds(work)
  max(1, round(0.25 / last))
}

# Ours and the peer take turns, so that a busy spell on the machine slows both.
# Where one call of ours does several pieces of work, `per` is their number.
compare <- function(name, ours, peer, goal, rounds = 5, warm = c(3, 1), per = 1) {
  calls <- c(warm_up(ours, warm[1]), warm_up(peer, warm[2]))
  times <- replicate(rounds, c(seconds(ours, calls[1]), seconds(peer, calls[2])))
  report(name, times[1, ] / per, times[2, ], goal)
}

# Runs the parts that the command line names, or else all but the optional ones.
run_parts <- function(parts, optional = character()) {
  wanted <- commandArgs(TRUE)
  unknown <- setdiff(wanted, names(parts))
  if (length(unknown) > 0) stop("No part is called ", unknown[1], ". The parts are ", toString(names(parts)), ".")
  for (name in if (length(wanted) > 0) wanted else setdiff(names(parts), optional)) parts[[name]]()
}

# A goal such as "200x faster" is about the peer's time over ours, and any other about the reverse.
report <- function(name, ours, peer, goal) {
  ratio <- if (grepl("faster", goal)) peer / ours else ours / peer
  digits <- function(x) format(signif(x, 3), scientific = FALSE)
  time <- function(x) if (median(x) < 1) paste(digits(1000 * median(x)), "ms") else paste(digits(median(x)), "s")
  spread <- paste0(digits(median(ratio)), " (", digits(min(ratio)), "-", digits(max(ratio)), ")")
  cat("|", name, "|", time(ours), "|", time(peer), "|", spread, "|", goal, "|\n")
}

command <- function(program, ..., env = character()) {
  function() stopifnot(system2(program, shQuote(c(...)), stdout = FALSE, stderr = FALSE, env = env) == 0)
}

# The real trial's rows are not shipped. Without them, a simulated trial of the same cells stands in.
real_trial <- function() {
  file <- Sys.getenv("DISINVESTMENT_CSV", "../shared/data/disinvestment.csv")
  if (file.exists(file)) return(read.csv(file))
  message("Set DISINVESTMENT_CSV to the real trial's rows. A simulated trial of the same cells is used.")
  cells <- read.csv(ctwedge::sw_example("disinvestment"))
  fit <- ctwedge::sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd")
  rows <- ctwedge::sw_simulate(suppressMessages(ctwedge::sw_as_scenario(fit)), 1)
  data.frame(
    ward = rows$cluster, hospital = cells$hospital[match(rows$cluster, cells$ward)], period = rows$period,
    trt = rows$trt, los = rows$y
  )
}

# The peers, as a careful user would call them.
with_cr <- function(model, data) {
  lapply(c("CR0", "CR3"), function(type) clubSandwich::vcovCR(model, cluster = data$cluster, type = type))
}

peer_exch <- function(data) with_cr(lmerTest::lmer(y ~ trt + factor(period) + (1 | cluster), data), data)

peer_ne <- function(data) {
  with_cr(lmerTest::lmer(y ~ trt + factor(period) + (1 | cluster) + (1 | cluster:period), data), data)
}

peer_dtd <- function(data) {
  glmmTMB::glmmTMB(y ~ trt + factor(period) + ar1(factor(period) + 0 | cluster), data, REML = TRUE)
}
