# Real trials with binary outcomes, whose files and reference values are not all shipped.

library(ctwedge)

folder <- file.path(root, "../shared")

unshipped <- function(name) {
  file <- file.path(folder, name)
  skip_if_not(file.exists(file), paste(name, "is absent"))
  read.csv(file)
}

figures <- function(...) {
  fit <- suppressMessages(sw_fit(...))
  table <- sw_effect(fit, c("model", "CR0", "CR3"))
  c(estimate = table$estimate[1], setNames(table$std.error, table$vcov), deviance = glance(fit)$deviance)
}

expect_near <- function(found, expected) expect_lt(max(abs(found - expected)), 1e-4)

test_that("the disinvestment trial's events give all 33 reference fits", {
  reference <- unshipped("published/disinvestment-events.csv")
  events <- read.csv(sw_example("events"))
  expect_equal(nrow(reference), 33)
  for (one in split(reference, seq_len(33))) {
    binary <- one$family == "binomial"
    found <- figures(reformulate("1", one$outcome), events, "ward", "trt", "period",
      trials = if (binary) "n", exposure = if (!binary) "n", family = one$family, link = one$link,
      approach = one$approach, correlation = one$correlation, method = one$method
    )
    expected <- unlist(one[c("estimate", "se_model", "se_cr0", "se_cr3", "deviance")])
    expect_equal(is.na(found), is.na(expected), ignore_attr = TRUE)
    expect_near(na.omit(found), na.omit(expected))
  }
})

test_that("Heart Health Now gives its reference fits", {
  data <- unshipped("data/heart-health.csv")
  fit <- function(...) {
    figures(smoking_screened_num ~ I(cohort < 4), data, "site_id", "phase", "quarter",
      treated = 1:2, trials = "smoking_screened_denom", family = binomial, ...
    )
  }
  held <- fit(approach = "gee", correlation = "ne", fixed = c(icc = 0.4699155, cac = 0.3914478 / 0.4699155))
  expect_near(held[c("estimate", "CR0", "CR3")], c(0.236335, 0.071638, 0.072427))
  expect_near(fit(approach = "gee", correlation = "ne")[["estimate"]], 0.236364)
  expect_near(fit(approach = "gee")[["estimate"]], 0.063367)
  mixed <- fit(correlation = "ne", method = "reml")
  expect_near(mixed[["estimate"]], 0.514168)
  expect_equal(round(mixed[["deviance"]], 3), 27357.561)
})

test_that("the HIV testing cohort gives its reference fits", {
  data <- unshipped("data/hiv-testing.csv")
  fit <- function(...) figures(tested ~ 1, data, "city", "trt", "period", person = "person", ...)
  expect_near(fit(correlation = "exch"), c(0.132793, 0.021065, 0.035341, 0.047923, 5140.553707))
  expect_near(fit(correlation = "ne", family = binomial)[c("estimate", "deviance")], c(0.370034, 4908.605164))
})
