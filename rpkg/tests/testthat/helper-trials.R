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
