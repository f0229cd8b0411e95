small_scenario <- function(...) {
  update(sw_scenario(sw_design(8, 5), size = 8, icc = 0.25, cac = 0.5, effect = 0.4, correlation = "ctd"), ...)
}

small_trial <- function(...) {
  data <- sw_simulate(small_scenario(...), seed = 1)
  withr::with_seed(1, {
    data$age <- round(stats::rnorm(nrow(data), 60, 10))
    data$sex <- sample(c("f", "m"), nrow(data), replace = TRUE)
  })
  data
}

fit_small <- function(data = small_trial(), formula = y ~ 1, ...) {
  suppressMessages(sw_fit(formula, data, "cluster", "trt", "period", ...))
}

fit_cells <- function(...) {
  cells <- utils::read.csv(sw_example("disinvestment"))
  suppressMessages(sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd", ...))
}

expect_refused <- function(code, words) {
  testthat::expect_error(code, words, fixed = TRUE, class = "ctwedge_input_error")
}

expect_same_fit <- function(actual, expected) {
  testthat::expect_equal(sw_effect(actual), sw_effect(expected), tolerance = 1e-6)
  testthat::expect_equal(deviance(actual), deviance(expected), tolerance = 1e-9)
}

expect_draws <- function(plot) {
  testthat::expect_s3_class(plot, "ggplot")
  withr::with_pdf(NULL, testthat::expect_silent(print(plot)))
}

# A trial drawn here, and not by the package: y is continuous, event binary, and falls a count over
# days. People come back in a cohort, and miss visits at random.
mixed_trial <- function(clusters = 12, periods = 5, size = 12, cohort = FALSE, seed = 1) {
  withr::with_seed(seed, {
    data <- expand.grid(id = seq_len(size), period = seq_len(periods), cluster = seq_len(clusters))
    rows <- nrow(data)
    start <- 2 + (data$cluster - 1) %% (periods - 1)
    data$trt <- as.numeric(data$period >= start)
    data$since <- data$trt * (data$period - start + 1)
    data$time <- data$period - 1 + (sample(3, rows, replace = TRUE) - 0.5) / 3
    who <- if (cohort) data$id + size * (data$cluster - 1) else seq_len(rows)
    data$age <- round(stats::rnorm(rows, 60, 10))[who]
    data$sex <- sample(c("f", "m"), rows, replace = TRUE)[who]
    data$days <- sample(5:20, rows, replace = TRUE)
    process <- replicate(clusters, stats::arima.sim(list(ar = 0.85), 3 * periods, sd = 0.35))
    level <- process[cbind(ceiling(3 * data$time), data$cluster)] + cohort * stats::rnorm(rows, sd = 0.8)[who] +
      0.1 * data$period + data$trt * (0.4 + 0.3 * (data$sex == "m")) + 0.02 * (data$age - 60)
    data$y <- level + stats::rnorm(rows)
    data$event <- stats::rbinom(rows, 1, stats::plogis(level - 1.2))
    data$falls <- stats::rpois(rows, data$days * exp(level - 3))
    if (cohort) data[stats::runif(rows) > 0.25, ] else data[names(data) != "id"]
  })
}

fit_events <- function(formula = adverse ~ 1, family = "binomial", ...) {
  events <- utils::read.csv(sw_example("events"))
  suppressMessages(sw_fit(formula, events, "ward", "trt", "period", trials = "n", family = family, ...))
}

expect_within <- function(actual, expected, tolerance = 1e-4) {
  testthat::expect_length(actual, length(expected))
  testthat::expect_lt(max(abs(actual - expected)), tolerance)
}

expect_peer_agrees <- function(fit, peer, ...) {
  check <- suppressMessages(sw_crosscheck(fit, ...))
  testthat::expect_match(check$peer, peer)
  expect_within(check$comparison$ctwedge, check$comparison$peer)
}
