mix <- function() {
  data <- sw_simulate(sw_scenario(sw_design(12, 5), size = 20, icc = 0.05, cac = 0.8), seed = 1)
  withr::local_seed(1)
  data$age <- rnorm(nrow(data), 60 + 3 * data$period, 10)
  data$frail <- ifelse(runif(nrow(data)) < 0.5 - 0.3 * data$trt, "yes", "no")
  data$grade <- sample(3, nrow(data), TRUE)
  data$hospital <- as.integer(factor(data$cluster)) %% 3
  data[-seq(1, nrow(data), by = 7), ]
}

test_that("the differences are those of lm() with cluster and period", {
  data <- mix()
  data$age[1:9] <- NA
  expect_message(balance <- sw_balance(data, "cluster", "trt", "period", c("age", "frail"), seed = 1), "is missing")
  adjusted <- function(x) coef(lm(x ~ trt + factor(cluster) + factor(period), data))[["trt"]]
  expect_equal(balance$treated - balance$control, c(adjusted(data$age), adjusted(data$frail == "yes")))
  spread <- sqrt(mean(tapply(data$age, data$trt, var, na.rm = TRUE)))
  expect_equal(balance$std.difference[1], adjusted(data$age) / spread)
  expect_lt(balance$p.value[2], 0.05)
  expect_equal(attr(balance, "baseline")$mean.control[1], mean(data$age[data$trt == 0], na.rm = TRUE))
  expect_output(print(balance), "50000 allocations")
  expect_draws(plot(balance))
})

test_that("a fit gives its own rows and variables", {
  data <- mix()
  fit <- sw_fit(y ~ poly(age, 2) + factor(grade), data, "cluster", "trt", "period")
  data$grade <- factor(data$grade)
  expect_equal(
    sw_balance(fit, strata = "hospital", seed = 1),
    sw_balance(data, "cluster", "trt", "period", c("age", "grade"), strata = "hospital", seed = 1)
  )
  expect_equal(baseline_table(fit)$level, c(NA, "1", "2", "3"))
  expect_refused(sw_balance(fit, "cluster"), "settled")
})

test_that("a subset is found where it was written, and mistakes are named", {
  data <- mix()
  older <- function(least) sw_balance(data, "cluster", "trt", "period", "frail", seed = 1, subset = age > least)
  expected <- sw_balance(data[data$age > 65, ], "cluster", "trt", "period", "frail", seed = 1)
  expect_equal(suppressMessages(older(65)), expected)
  expect_refused(sw_balance(data, "cluster", "trt", "period"), "Name the `covariates`")
  expect_refused(sw_balance(data, "cluster", "trt", "period", ~age), "names of columns")
  expect_refused(sw_balance(data, "cluster", "trt", "period", "age", stratum = "hospital"), "`stratum`")
  data$age <- replace(as.character(round(data$age)), 5, "UNK")
  expect_refused(sw_balance(data, "cluster", "trt", "period", "age"), "UNK")
})

test_that("counts by day give what the rows give, and counts by week find the shift", {
  people <- sw_read(sw_example("recruitment"))
  people$n <- 1
  shift <- function(data, ...) suppressMessages(sw_recruitment(data, "id_cluster", "trt", "time", "cal", ...))
  days <- aggregate(n ~ id_cluster + trt + time + cal, people, sum)
  parts <- c("tests", "overall", "clusters")
  expect_equal(shift(days, count = "n")[parts], shift(people)[parts])
  expect_equal(plot(shift(days, count = "n"))$data, plot(shift(people))$data)
  first <- min(people$cal)
  people$cal <- first + as.numeric(people$cal - first) %/% 7 * 7
  weeks <- aggregate(n ~ id_cluster + trt + time + cal, people, sum)
  weekly <- shift(weeks, count = "n", period_starts = first + 28 * 0:7)
  expect_lt(weekly$p.value, 0.05)
  expect_equal(weekly$overall$position.control, shift(days, count = "n")$overall$position.control, tolerance = 0.02)
  expect_equal(weekly$tests$shift[2], 10)
  expect_warning(shift(weeks), "'count'")
})
