events <- read.csv(sw_example("events"))
fit <- sw_fit(adverse ~ 1, events, "ward", "trt", "period", trials = "n", family = binomial(), correlation = "ne")

test_that("numbers have one format, with no thousands separator", {
  skip_if_not_installed("withr")
  withr::local_options(OutDec = ",")
  expect_equal(sw_format(c(7920, 1234567.4, NA), "whole"), c("7920", "1234567", "\u2013"))
  expect_equal(sw_format(c(0.04567, -12.345, 7920)), c("0.0457", "-12.3", "7920"))
  expect_equal(sw_format(c(0.312, 0.00042, 0), "percent"), c("31.2%", "0.042%", "0.0%"))
  expect_equal(sw_format(c(0.0312, 0.00004), "p"), c("0.031", "< 0.001"))
  expect_refused(sw_format("1"), "numbers")
})

test_that("decimal points line up", {
  aligned <- align_decimals(c("12.3", "-0.0457", "105", "< 0.001"))
  expect_equal(nchar(sub("^-?[0-9]+", "", aligned[1:3])), c(5, 5, 5))
  expect_equal(aligned[4], "< 0.001")
})

test_that("a table names the scale and the level of what it is given", {
  expect_equal(names(sw_table(sw_effect(fit), "effect", fit))[2], "Conditional log odds ratio")
  ratio <- sw_effect(fit, level = 0.9, exponentiate = TRUE)
  expect_equal(names(sw_table(ratio, "effect", fit, 0.9))[c(2, 4)], c("Conditional odds ratio", "90% CI"))
  expect_refused(sw_table(ratio, "effect", fit), "not at the level 0.95")
  margins <- suppressWarnings(sw_margins(fit))
  expect_equal(sw_table(margins, "margins", fit)$Estimate[1], sprintf("%.1f%%", 100 * margins$estimate[1]))
  expect_refused(sw_table(margins, "icc", fit), "sw_icc")
  expect_refused(sw_table(margins, "margins"), "sw_fit")
})

test_that("tables, plots and scenarios are saved by their extension", {
  skip_if_not_installed("withr")
  withr::local_dir(withr::local_tempdir())
  expect_equal(readLines(sw_save(data.frame(name = "=1+1", x = -1 / 4), "t.csv"))[2], "'=1+1,-0.25")
  expect_equal(readBin(sw_save(plot(fit), "p.pdf"), "raw", 4), charToRaw("%PDF"))
  scenario <- sw_scenario(sw_design(8, 5), size = 10, icc = 0.05, cac = 0.5, risks = c(0.3, 0.2))
  expect_equal(sw_load(sw_save(scenario, "s.json")), scenario)
  expect_refused(sw_save(events, "t.xlsx"), "csv")
  expect_refused(sw_save(plot(fit), "p.tiff"), "png")
  expect_refused(sw_save(events, "t.csv", width = 3), "Only a plot")
})
