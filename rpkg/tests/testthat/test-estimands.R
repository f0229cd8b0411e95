differences <- function(fit) {
  table <- suppressMessages(sw_estimands(fit))
  table[table$term == "difference", ]
}

test_that("the real trial's estimands equal those of the package MRStdLCRT", {
  cells <- read.csv(sw_example("disinvestment"))
  fit <- suppressMessages(sw_fit(mean ~ factor(hospital), cells, "ward", "trt", "period",
    count = "n", sd = "sd", correlation = "exch"
  ))
  found <- differences(fit)
  expect_equal(found$estimand, c("participant", "cluster", "period", "cluster-period"))
  expect_within(found$estimate, c(1.594183, 1.549046, 1.671853, 1.768318), 1e-5)
  expect_within(found$std.error, c(1.024785, 0.940505, 0.889565, 0.908333), 1e-5)
  expect_equal(found$df, rep(11, 4))
})

test_that("without covariates, every working model gives the weighted observed means", {
  data <- mixed_trial()
  data <- data[withr::with_seed(1, runif(nrow(data))) < 0.3 + data$cluster / 20, ]
  inner <- data[data$period %in% 2:4, ]
  expected <- function(outcome, size) {
    weight <- 1 / ave(size, inner$cluster, FUN = sum)
    by <- inner[c("period", "trt")]
    means <- tapply(weight * outcome, by, sum) / tapply(weight * size, by, sum)
    unname(apply(means, 2, weighted.mean, tapply(weight * size, inner$period, sum)))
  }
  clusters <- function(...) suppressMessages(sw_estimands(suppressWarnings(fit_small(data, ...))))$estimate[5:6]
  risks <- expected(inner$event, rep(1, nrow(inner)))
  expect_equal(clusters(event ~ 1, family = binomial, effect = "exposure"), risks)
  expect_equal(clusters(event ~ 1, family = binomial, approach = "gee", effect = "calendar"), risks)
  expect_equal(clusters(falls ~ 1, family = poisson, exposure = "days"), expected(inner$falls, inner$days))
})

test_that("designs that make estimands equal, or hide the sizes, say so", {
  expect_match(capture_messages(sw_estimands(fit_small())), "no test that they agree", all = FALSE)
  data <- mixed_trial()
  cohort <- transform(data, id = seq_len(12))
  cohort <- fit_small(cohort[cohort$id <= 2 + cohort$cluster %% 7, ], person = "id", correlation = "exch")
  expect_equal(attr(suppressMessages(sw_estimands(cohort)), "agreement")$num.df, 1)
  lone <- fit_small(data[data$cluster <= 4, ], effect = "exposure")
  expect_match(capture_messages(table <- sw_estimands(lone)), "a single cluster", all = FALSE)
  expect_false(anyNA(table$std.error[table$term == "difference"]))
  totals <- aggregate(falls ~ cluster + period + trt, data, sum)
  expect_refused(sw_estimands(suppressWarnings(fit_small(totals, falls ~ 1, family = poisson))), "'exposure'")
})
