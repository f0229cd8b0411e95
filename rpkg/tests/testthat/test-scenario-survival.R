followed <- function(size, ..., cluster_sd = 0) {
  sw_scenario(sw_design(12, 5), size, correlation = "exch", family = "survival", cluster_sd = cluster_sd, ...)
}
quietly <- function(work) suppressWarnings(suppressMessages(work))

test_that("times to an event have the risks, the competing risk and the censoring that were asked for", {
  skip_if_not_installed("survival")
  scenario <- followed(700, risks = c(0.3, 0.22), follow_up = 30, censoring = 0.2, competing_risk = 0.25)
  data <- sw_simulate(scenario, 1)
  expect_equal(levels(data$event), c("censored", "event", "competing"))
  curves <- summary(survival::survfit(survival::Surv(y, event) ~ trt, data, se.fit = FALSE), times = 30)$pstate
  expect_equal(unname(c(curves[, 2], curves[1, 3])), c(0.3, 0.22, 0.25), tolerance = 0.03)
  lost <- data$event == "censored" & data$y < 30
  expect_equal(1 - exp(-30 * sum(lost) / sum(data$y)), 0.2, tolerance = 0.04)
  expect_equal(followed(9, risks = c(0.3, 0.22), follow_up = 30)$effect, log(log(0.78) / log(0.7)))
  expect_equal(update(scenario, ratio = 0.5)[c("baseline", "effect")], list(baseline = 0.3, effect = log(0.5)))
  binary <- update(scenario, family = binomial)
  expect_equal(binary$effect, qlogis(0.22) - qlogis(0.3))
  expect_equal(update(binary, family = "survival", follow_up = 9), followed(700, risks = c(0.3, 0.22), follow_up = 9))
})

test_that("under the crossover 'switch' the hazard follows the cluster's condition and the calendar", {
  scenario <- followed(
    300, baseline = 0.6, ratio = 0.5, follow_up = 60, days = 20, crossover = "switch", trend = c(0, 0.4, 0, 0, 0)
  )
  data <- sw_simulate(scenario, 1)
  entry <- 20 * data$time
  pieces <- do.call(rbind, lapply(1:5, function(period) {
    end <- if (period == 5) Inf else 20 * period
    data.frame(
      second = period == 2, trt = scenario$design[data$cluster, period],
      days = pmin(end, entry + data$y) - pmax(20 * (period - 1), entry), event = data$event * (entry + data$y <= end)
    )
  }))
  found <- coef(summary(glm(event ~ second + trt, poisson, subset(pieces, days > 0), offset = log(days))))
  expect_lt(max(abs(found[, 1] - c(log(-log(0.4) / 60), 0.4, log(0.5))) / found[, 2]), 3)
})

test_that("a study fits what sw_fit() would fit, under each analysis's own crossover", {
  scenario <- followed(10, risks = c(0.5, 0.3), follow_up = 45, days = 30, crossover = "switch", cluster_sd = 0.3)
  ways <- list(sw_analysis(approach = "gee"), sw_analysis("exch", crossover = "entry"))
  found <- subset(sw_replicates(quietly(sw_study(scenario, ways, 1, 1, keep = TRUE))), vcov == "CR3")
  expect_equal(found$crossover, c("as drawn", "entry"))
  data <- sw_simulate(scenario, 1)
  fit <- function(...) {
    starts <- as.Date("2000-01-01") + 30 * 0:5
    quietly(sw_fit(Surv(y, event) ~ 1, data, "cluster", "trt", "period", "date", period_starts = starts, ...))
  }
  fits <- list(fit(approach = "gee", crossover = "switch"), fit(correlation = "exch", crossover = "entry"))
  expect_equal(found$estimate, vapply(fits, function(one) sw_effect(one)$estimate, 0), tolerance = 1e-6)
  for (one in fits) {
    wald <- sw_effect(one)
    score <- quietly(sw_randomise(one, NULL, 199, seed = 1, statistic = "score"))
    expect_lt(max(abs(c(score$conf.low - wald$conf.low, score$conf.high - wald$conf.high))), 1.5 * wald$std.error)
    expect_lte(quietly(sw_randomise(one, NULL, 9, FALSE, seed = 1, null = 3))$p.value, 0.1)
    expect_false(any(quietly(sw_sensitivity(one, trend = c("period", "period+bins2")))$status == "failed"))
  }
  recruited <- lapply(fits, function(one) quietly(sw_recruitment(one, reassignments = 9))$overall)
  expect_equal(recruited[[1]], recruited[[2]])
  expect_refused(sw_randomise(fit(approach = "gee", crossover = "censor")), "Use the crossover 'switch'")
})

test_that("a Cox model is judged against its own limit under a frailty", {
  scenario <- sw_scenario(
    sw_design(60, type = "parallel"), 20, correlation = "exch", risks = c(0.8, 0.3), follow_up = 1, cluster_sd = 0.8
  )
  table <- subset(summary(sw_study(scenario, sw_analysis(approach = "gee", vcov = "CR0"), 60, 1)))
  expect_gt(table$truth - scenario$effect, 6 * table$bias.mcse)
  expect_lt(abs(table$bias), 3 * table$bias.mcse)
})

test_that("what a time to an event cannot have is refused by name", {
  expect_refused(followed(9, risks = c(0.3, 0.2)), "'follow_up' is missing")
  expect_refused(followed(9, risks = c(0.3, 0.2), follow_up = 9, crossover = "switch"), "Give 'days'")
  expect_refused(followed(9, risks = c(0.3, 0.2), follow_up = 9, competing_risk = 0.8), "sums to less than 1")
  expect_refused(followed(9, risks = c(0.3, 0.2), follow_up = 9, iac = 0.2), "no cohort")
  expect_message(followed(9, 0.05, risks = c(0.3, 0.2), follow_up = 9, cluster_sd = NULL), "'cluster_sd' of 0.294")
  expect_refused(sw_study(followed(9, baseline = 0.3, follow_up = 9), sw_analysis(extras = "estimands")), "Leave them")
  expect_refused(sw_study(small_scenario(), sw_analysis(crossover = "switch")), "time to an event")
})
