# A trial of many periods: 130 clusters, 131 weeks and 5 people a cell, beside lm() on the same columns.

library(ctwedge)
source("bench/timing.R")

weekly <- function(clusters) {
  scenario <- sw_scenario(sw_design(clusters, clusters + 1), size = 5, icc = 0.05, cac = 0.95, correlation = "ctd")
  data <- sw_simulate(scenario, 1)
  transform(data, exposure = factor(data$trt * (data$period - data$cluster)))
}
fit <- function(data, ...) sw_fit(y ~ 1, data, "cluster", "trt", "period", "time", ...)

data <- weekly(130)
plain <- function() lm(y ~ trt + factor(period), data)
continuous <- fit(data, correlation = "ctd")
compare("131 weeks, CTD; `lm()`", function() sw_effect(fit(data, correlation = "ctd")), plain, "at most 0.5x", 3)
compare(
  "131 weeks, DTD by exposure time; `lm()`", function() sw_effect(fit(data, effect = "exposure")),
  function() lm(y ~ exposure + factor(period), data), "at most 0.5x", 3
)
compare("131 weeks, `sw_icc()` of the CTD fit; `lm()`", function() sw_icc(continuous), plain, "at most 1x", 3)

year <- weekly(52)
yearly <- fit(year, correlation = "ctd")
plain <- function() lm(y ~ trt + factor(period), year)
compare("53 weeks, `sw_sensitivity()`; `lm()`", function() sw_sensitivity(yearly), plain, "", 3)
compare("53 weeks, `sw_influence()`; `lm()`", function() sw_influence(yearly), plain, "", 3)
