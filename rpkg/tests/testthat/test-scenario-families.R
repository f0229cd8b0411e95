wedge <- function(...) sw_scenario(sw_design(12, 5), ..., correlation = "exch")
quietly <- function(work) suppressWarnings(suppressMessages(work))

test_that("negative binomial counts have the rate, theta and ICC that were asked for", {
  skip_if_not_installed("MASS")
  data <- sw_simulate(wedge(400, 0, rates = c(2, 1.5), theta = 1.2), 1)
  found <- MASS::glm.nb(y ~ trt, data)
  expect_equal(unname(c(exp(cumsum(coef(found))), found$theta)), c(2, 1.5, 1.2), tolerance = 0.02)
  many <- sw_scenario(sw_design(8000, type = "parallel"), 4, 0.2, correlation = "exch", rates = c(2, 2), theta = 3)
  pairs <- cor(t(matrix(sw_simulate(many, 1)$y, 4)))
  expect_equal(mean(pairs[upper.tri(pairs)]), 0.2, tolerance = 0.12)
  expect_refused(wedge(9, 0.6, rates = c(2, 1), theta = 1), "must be below 0.5")
  expect_refused(wedge(9, 0, family = "negbin", rates = c(2, 1)), "'theta' is missing")
  expect_refused(wedge(9, 0, family = "poisson", rates = c(2, 1), theta = 1), "only with the family 'negbin'")
  expect_refused(wedge(9, 0, family = "quasipoisson", rates = c(2, 1)), "to its analysis")
  expect_equal(update(wedge(9, 0, rates = c(2, 1), theta = 1), family = "poisson"), wedge(9, 0, rates = c(2, 1)))
})

test_that("ordered categories have their probabilities and proportional odds", {
  skip_if_not_installed("MASS")
  data <- sw_simulate(wedge(400, 0, family = "ordinal", baseline = c(0.2, 0.5, 0.3), ratio = 1.5), 1)
  found <- MASS::polr(factor(y) ~ trt, data)
  expect_equal(unname(c(plogis(found$zeta), exp(coef(found)))), c(0.2, 0.7, 1.5), tolerance = 0.03)
  expect_equal(
    sw_simulate(quietly(wedge(5, 0.2, family = "ordinal", baseline = c(0.2, 0.5, 0.3))), 1),
    sw_simulate(wedge(5, family = "ordinal", baseline = c(0.2, 0.5, 0.3), cluster_sd = pi / sqrt(12)), 1)
  )
  expect_refused(wedge(9, 0, family = "ordinal", baseline = c(20, 50, 30)), "must sum to 1")
  expect_refused(wedge(9, 0, baseline = c(0.2, 0.5, 0.3)), "give the family 'ordinal'")
  expect_refused(wedge(9, 0, family = "ordinal", risks = c(0.2, 0.3)), "not 'ordinal'")
})

test_that("studies of the newer families judge each analysis against its own true value", {
  ordinal <- sw_scenario(
    sw_design(600, type = "parallel"), 10, correlation = "exch", family = "ordinal",
    baseline = c(0.1, 0.2, 0.4, 0.3), ratio = 4, cluster_sd = 1
  )
  ways <- list(sw_analysis("exch"), sw_analysis(approach = "gee"), sw_analysis("exch", family = gaussian()))
  table <- subset(summary(sw_study(ordinal, ways, 12, 1)), vcov == "CR3")
  expect_equal(table$truth[1], log(4))
  expect_lt(table$truth[2], 0.9 * log(4))
  expect_lt(max(abs(table$bias / table$bias.mcse)), 3.5)
  counts <- wedge(10, rates = c(2, 1.5), theta = 1.2, cluster_sd = 0.3)
  ways <- list(sw_analysis("exch"), sw_analysis("exch", family = "quasipoisson", approach = "gee"))
  table <- subset(summary(sw_study(counts, ways, 40, 1)), vcov == "CR3")
  expect_equal(c(table$truth, table$used), c(log(0.75), log(0.75), 40, 40))
  expect_lt(max(abs(table$bias / table$bias.mcse)), 3.5)
})

test_that("every newer model has a randomisation test and a sensitivity table", {
  data <- sw_simulate(wedge(8, family = "ordinal", baseline = c(0.4, 0.4, 0.2), ratio = 4, cluster_sd = 0.4), 1)
  data <- transform(data, event = +(y > 1), count = c(0, 1, 9)[y], w = 1 + time %% 1, batch = cluster %% 2)
  fit <- function(formula, ...) quietly(sw_fit(formula, data, "cluster", "trt", "period", "time", ...))
  fits <- list(
    fit(y ~ 1, family = "ordinal"), fit(y ~ 1, family = "ordinal", approach = "gee"), fit(count ~ 1, family = "negbin"),
    fit(count ~ 1, family = "quasipoisson", approach = "gee"), fit(event ~ 1, family = binomial("cloglog")),
    fit(event ~ 1, family = binomial("probit"), method = "pql"), fit(y ~ 1, cluster_effects = "fixed"),
    fit(y ~ 1, correlation = "independence", weights = "w"), fit(y ~ 1, trend_by = "batch")
  )
  for (one in fits) {
    wald <- quietly(sw_effect(one))
    expect_equal(quietly(sw_randomise(one, NULL, 9, FALSE, seed = 1))$p.value, 0.1)
    score <- quietly(sw_randomise(one, NULL, 199, seed = 1, statistic = "score"))
    expect_lt(max(abs(c(score$conf.low - wald$conf.low, score$conf.high - wald$conf.high))), 1.5 * wald$std.error)
    table <- quietly(sw_sensitivity(one, trend = c("period", "period+bins2")))
    expect_false(any(table$status == "failed"))
    own <- table$correlation == one$model$correlation & table$trend == "period"
    expect_equal(table$estimate[own], wald$estimate, tolerance = 1e-4)
  }
})
