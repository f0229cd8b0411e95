library(ctwedge)

# Release 84b9a1c saved these fits, and what it derived from them.
saved <- readRDS(file.path(root, "tests/fixtures/format-2/results.rds"))
quietly <- function(code) suppressWarnings(suppressMessages(code))

test_that("saved fits give the figures that the release gave", {
  same <- function(found, stored) expect_equal(found[names(stored)], stored, tolerance = 1e-4, ignore_attr = TRUE)
  columns <- c("term", "estimate", "std.error", "conf.low", "conf.high")
  for (name in names(saved$fits)) {
    fit <- saved$fits[[name]]
    same(quietly(sw_effect(fit, c("CR3", "model"), df = "clusters")), saved$effects[[name]][columns])
    expect_output(quietly(print(summary(fit))), "trt = 1")
    expect_equal(quietly(coef(update(fit, . ~ .))), coef(fit), tolerance = 1e-4)
  }
  for (name in names(saved$margins)) {
    same(quietly(sw_margins(saved$fits[[name]], "CR3")), saved$margins[[name]][columns])
  }
  same(quietly(sw_icc(saved$fits$dated)), saved$icc$dated[c("parameter", "estimate")])
})

test_that("a saved fit can be reported", {
  file <- withr::local_tempfile(fileext = ".html")
  quietly(sw_report(saved$fits$dated, file))
  expect_match(paste(readLines(file), collapse = " "), "2024-01-01")
})

test_that("saved scenarios draw the same trial and have the same power", {
  expect_equal(quietly(sw_simulate(saved$scenario, 1)), saved$simulated)
  expect_equal(quietly(sw_power(saved$plain))$power, saved$power$power, tolerance = 1e-6)
})

test_that("other saved results print and plot", {
  for (name in c("trial", "recruitment", "balance", "sensitivity", "scenario", "power", "size", "search")) {
    expect_output(quietly(print(saved[[name]])), label = name)
  }
  for (name in c("trial", "recruitment", "balance", "sensitivity", "influence", "curve", "search")) {
    expect_s3_class(quietly(plot(saved[[name]])), "ggplot")
  }
})
