tidy_trial <- function() {
  data <- sw_simulate(sw_scenario(sw_design(12, 5), size = 20, icc = 0.05, cac = 0.5, effect = 0.4), seed = 3)
  withr::with_seed(1, {
    data$age <- round(stats::rnorm(1200, 60, 10))
    data$sex <- sample(c("f", "m"), 1200, TRUE)
  })
  data$los <- 5 * exp(data$y / 4)
  data
}

# Every warning that some code gives.
warnings_of <- function(code) {
  found <- character()
  withCallingHandlers(suppressMessages(code), warning = function(w) {
    found <<- c(found, conditionMessage(w))
    invokeRestart("muffleWarning")
  })
  found
}

expect_warns <- function(code, words) {
  testthat::expect_match(paste(warnings_of(code), collapse = "\n"), words, fixed = TRUE)
}

expect_quiet <- function(code) testthat::expect_equal(warnings_of(code), character())
