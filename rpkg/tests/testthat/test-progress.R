test_that("the bar waits a second, and judges the time left by the loop under way", {
  time <- 0
  bar <- console_bar(draw = TRUE, now = function() time)
  at <- function(seconds, share) {
    time <<- seconds
    paste(capture.output(bar$report(share), type = "message"), collapse = "")
  }
  expect_equal(at(0.5, 0), "")
  expect_match(at(65, 0), "Working... 1:05", fixed = TRUE)
  expect_match(at(75, 0.25), "25%  0:30 left")
})

test_that("long and short vectors cross to Java alike", {
  data <- sw_simulate(sw_scenario(sw_design(8, 5), 20, icc = 0.1, cac = 0.5), 1)
  data$y[3] <- NA
  data$cluster[700] <- NA
  fit <- suppressWarnings(suppressMessages(sw_fit(y ~ 1, data, "cluster", "trt", "period", correlation = "exch")))
  expect_equal(nobs(fit), 798)
  expect_error(ask_java("study.close", list(x = as.raw(1), run = as.double(1:600))), "not made of numbers")
})

test_that("a script is told once how long its work will take, if that is long", {
  said <- function(total) {
    time <- 0
    bar <- console_bar(draw = FALSE, now = function() time)
    capture.output(for (time in 1:20) bar$report(time / total), type = "message")
  }
  expect_equal(said(36000), "ctwedge: this will take about 10 hours more.")
  expect_length(said(40), 0)
})

test_that("a slow randomisation test names the fast statistic once", {
  said <- function(total) {
    time <- 0
    notice <- slow_test_notice(function() time)
    capture_messages(for (time in 1:20) notice(list(share = time / total)))
  }
  expect_match(said(900), "about 15 minutes more. With statistic = \"score\"")
  expect_length(c(said(40), said(25)), 1)
})
