wedge <- function(...) sw_scenario(sw_design(12, 5), ..., correlation = "exch")

test_that("two risks stand for a baseline and a log odds ratio", {
  scenario <- wedge(20, 0.05, risks = c(0.3, 0.2))
  effect <- qlogis(0.2) - qlogis(0.3)
  expect_equal(scenario, wedge(20, 0.05, family = binomial(), baseline = 0.3, effect = effect))
  expect_equal(scenario, wedge(20, 0.05, risks = c(treated = 0.2, control = 0.3)))
  expect_equal(wedge(20, 0.05, risks = c(0.3, 0.2), link = "identity")$effect, -0.1)
  expect_equal(wedge(20, 0.05, rates = c(2, 1))$effect, log(0.5))
  expect_identical(c(scenario$format, wedge(20, 0.05)$format, wedge(20, 0.05, trend = 0:4)$format), c(2L, 1L, 2L))
})

test_that("a simulated trial has the columns that its scenario needs", {
  scenario <- wedge(
    10, family = poisson(), baseline = 2, cluster_sd = 0.3, exposure = 7, iac = 0.3,
    subgroups = c(young = 0.5, old = 0.5), subgroup_effects = c(old = -1, young = 0)
  )
  expect_equal(scenario$subgroup_effects, c(0, -1))
  data <- sw_simulate(scenario, 1)
  expect_named(data, c("cluster", "period", "time", "trt", "y", "person", "subgroup", "exposure"))
  expect_equal(as.vector(table(data$person)), rep(5, 120))
  expect_equal(levels(data$subgroup), c("young", "old"))
})

test_that("update() keeps the rest, and drops only what a change replaces", {
  scenario <- wedge(20, 0.05, risks = c(0.3, 0.2), iac = 0.2, churn = 0.1, subgroups = c(a = 0.5, b = 0.5))
  expect_equal(update(scenario), scenario)
  expect_null(update(scenario, cluster_sd = 0.3)[["icc"]])
  expect_equal(update(update(scenario, cluster_sd = 0.3), icc = 0.05), scenario)
  expect_equal(update(scenario, iac = NULL, subgroups = NULL), wedge(20, 0.05, risks = c(0.3, 0.2)))
  expect_equal(update(wedge(20, 0.05, effect = 1), risks = c(0.3, 0.2)), wedge(20, 0.05, risks = c(0.3, 0.2)))
  expect_refused(update(scenario, family = poisson()), "'baseline' is missing")
})

test_that("sizes that could be meant by period or by cluster warn once", {
  expect_warning(scenario <- wedge(1:5 * 10, 0.05), "as many values as there are periods")
  expect_silent(sw_simulate(update(scenario, icc = 0.1), 1))
  expect_equal(expect_silent(wedge(1:5 * 10, 0.05, size_by = "exposure")), scenario)
  expect_equal(wedge(1:5, 0.05, size_by = "period")$size, matrix(1:5, 12, 5, byrow = TRUE))
  expect_equal(wedge(1:12, 0.05, size_by = "cluster")$size, matrix(1:12, 12, 5))
  expect_warning(sw_scenario(sw_design(4, 5), 1:4, 0.05, cac = 1), "as many values as there are clusters")
  expect_warning(wedge(1:6, 0.05), "only the first 5")
})

test_that("what a hurried user may have meant otherwise is said", {
  expect_warning(wedge(20, 0.05, trend = data.frame(time = c(0, 140), value = 0:1)), "time is in periods")
  expect_warning(wedge(20, 0.05, risks = c(0.3, 0.2), trend = c(0.3, 0.3, 0.2, 0.2, 0.2)), "starts at the baseline")
  expect_warning(wedge(20, 0.05, effect = 1, subgroups = c(0.5, 0.5), subgroup_effects = 1:2), "added to 'effect'")
  expect_warning(wedge(2, 0.05, iac = 0.3, churn = 0.2), "becomes 0.00")
  expect_warning(wedge(1, 0.05, size_cv = 1), "In whole people")
  expect_warning(wedge(5, 0.05, times = list(c(3, 40, 77))), "only whole numbers")
  expect_warning(sw_analysis(level = 0.05), "give 0.95")
  expect_warning(sw_analysis(reassignments = 999), "used only by the extras")
  expect_warning(sw_analysis(extras = "randomisation", reassignments = 10), "can never reject")
  expect_warning(sw_study(wedge(5, 0.05), replicates = 2, seed = 1, chunks = 2), "there are none")
  expect_warning(sw_study(wedge(5, 0.05, trend = 0:4), sw_analysis(trend = "oracle"), 2, 1), "does not have")
})

test_that("arguments that cannot go together are refused by name", {
  expect_refused(wedge(20, 0.05, cluster_sd = 0.2), "not both")
  expect_refused(wedge(20, 0.05, churn = 0.2), "Give 'iac' too")
  expect_refused(wedge(20, 0.05, risks = c(30, 20)), "'risks' has 30")
  expect_refused(wedge(20, 0.05, risks = c(0.3, 0.2), effect = 1), "Leave out 'effect'")
  expect_refused(wedge(20, 0.05, risks = c(0.3, 0.2), sd = 2), "'sd' is 2")
  expect_refused(wedge(20, 0.05, exposure = 2), "only with the family 'poisson'")
  expect_refused(wedge(20, 0.05, effect_sd = 0.2), "with 'cluster_sd'")
  expect_refused(wedge(20, 0.05, subgroup_effects = 1:2), "needs 'subgroups'")
  expect_refused(wedge(20, 0.05, trend = function(j) (1:5)[j]), "whole or not")
})

test_that("analyses take the scenario's family, and a study names their estimands", {
  analyses <- list(
    mixed = sw_analysis("exch", vcov = "CR3"), gee = sw_analysis("exch", vcov = "CR3", approach = "gee"),
    difference = sw_analysis("exch", vcov = "CR3", link = "identity"),
    linear = sw_analysis("exch", vcov = "CR3", family = gaussian())
  )
  scenario <- wedge(20, 0.05, risks = c(0.3, 0.2))
  study <- sw_study(scenario, analyses, 10, 1, keep = TRUE)
  table <- summary(study)
  expect_equal(table$name, names(analyses))
  expect_equal(table$method, c("ml", "reml", "reml", "reml"))
  expect_equal(table$estimand, c(
    "conditional log odds ratio", "marginal log odds ratio", "marginal risk difference", "mean difference"
  ))
  expect_equal(table$truth[-1], c(scenario$effect, -0.1, -0.1))
  fit <- suppressMessages(sw_fit(y ~ 1, sw_simulate(scenario, 1, 3), "cluster", "trt", "period",
                                 correlation = "exch", family = binomial()))
  expect_equal(subset(sw_replicates(study), replicate == 3)$estimate[1], sw_effect(fit)$estimate, tolerance = 1e-5)
  expect_output(print(study), "marginal risk difference")
  expect_draws(plot(study, "zip"))
})

test_that("analyses that are given replace all of a file's own", {
  file <- withr::local_tempfile(fileext = ".json", lines = '{"format": 1, "scenarios": [{"size": 5, "icc": 0,
    "design": {"clusters": 6, "periods": 4}, "analyses": [{"correlation": "ne"}]}]}')
  expect_equal(unique(summary(sw_study(file, sw_analysis("exch"), 2))$correlation), "exch")
})
