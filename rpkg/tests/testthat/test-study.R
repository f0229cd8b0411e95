test_that("designs and scenarios are checked by name", {
  expect_equal(unclass(sw_design(2, 3)), rbind(c(0, 1, 1), c(0, 0, 1)))
  expect_equal(sw_design(rbind(c(0, NA, 1, 1), c(0, 0, NA, 1))), sw_design(c(1, 1), transition = 1))
  expect_message(sw_design(11, 5), "3, 3, 2, 3")
  expect_draws(plot(sw_design(8, 5)))
  expect_refused(small_scenario(icc = 1), "'icc' is 1")
  expect_refused(small_scenario(icc_treated = 0.1), "'icc_treated'")
  expect_refused(small_scenario(effect = 1:3), "'effect' has 3")
  expect_refused(small_scenario(ic = 0.1), "`ic`")
  expect_refused(small_scenario(size = 2.5), "'size' is 2.5")
  expect_equal(small_scenario(icc = 0.1)$icc_treated, 0.1)
})

test_that("a simulated trial follows its scenario", {
  sizes <- matrix(1:40, 8)
  data <- sw_simulate(small_scenario(size = sizes, sd = 1e-9, effect = 1:4, trend = function(t) 2 * t), 1)
  expect_named(data, c("cluster", "period", "time", "trt", "y"))
  expect_equal(unclass(table(data$cluster, data$period)), sizes, ignore_attr = TRUE)
  expect_equal(data$y, 2 * data$time + pmax(0, data$period - ceiling(data$cluster / 2)), tolerance = 1e-7)
  borrowed <- small_scenario(size = NULL, times = sw_trial(data, "cluster", "trt", "period", "time"))
  expect_equal(sw_simulate(borrowed, 2)$time, data$time)
})

test_that("set.seed() governs a call without a seed", {
  run <- function(seed) withr::with_seed(seed, summary(sw_study(small_scenario(), replicates = 5, threads = 1)))
  expect_identical(run(1), run(1))
  expect_false(identical(run(1), run(2)))
})

test_that("a study's rows are those of sw_simulate() and sw_fit()", {
  analyses <- list(sw_analysis("ne", trend = "period+linear"), sw_analysis("ctd", vcov = "CR3"))
  study <- sw_study(list(a = small_scenario(), b = small_scenario(icc = 0)), analyses, 20, 3, threads = 2)
  expect_message(rows <- sw_replicates(study), "run again")
  own <- rows[rows$scenario == "a" & rows$correlation == "ctd", ]
  fit <- fit_small(sw_simulate(small_scenario(), 3, replicate = 7), time = "time", correlation = "ctd")
  expect_equal(own$std.error[7], sw_effect(fit)$std.error, tolerance = 1e-6)
  expect_equal(summary(study)$coverage[4], mean(own$covered))
  study$kept <- rows
  for (type in c("coverage", "bias", "zip")) expect_draws(plot(study, type))
  expect_output(print(study), "20 replicates")
})

test_that("a checkpoint resumes, and a file runs", {
  folder <- withr::local_tempdir()
  run <- function(...) summary(sw_study(sw_example("study"), replicates = 10, threads = 1, ...))
  expect_identical(run(checkpoint = folder), run())
  unlink(list.files(folder, "^part-1-", full.names = TRUE))
  expect_identical(run(checkpoint = folder), run())
  expect_refused(run(checkpoint = folder, seed = 2), "different study")
})

test_that("failed fits are counted and shown", {
  analysis <- sw_analysis(trend = "poly30")
  expect_warning(study <- sw_study(small_scenario(days = 1), analysis, 5, 1, threads = 1), "5 of 5 fits failed")
  expect_equal(summary(study)$converged, c(0, 0, 0))
  expect_true(all(is.na(summary(study)$power)))
})
