# Closed cohorts from a warm R session, data frame in and CR3 out, beside lm() and the peers.

library(ctwedge)
source("bench/timing.R")

cohort <- function(size, ...) {
  sw_simulate(sw_scenario(sw_design(32, 5), size, correlation = "ne", cac = 0.5, iac = 0.4, ...), seed = 1)
}
linear <- function(size) cohort(size, icc = 0.05, effect = 0.3)
binary <- function(size) cohort(size, family = "binomial", baseline = 0.2, cluster_sd = 0.4, effect = log(0.8))

ours <- function(rows, correlation = "ne", ...) {
  function() {
    sw_effect(sw_fit(y ~ 1, rows, "cluster", "trt", "period", correlation = correlation, person = "person", ...))
  }
}

data <- linear(50)
events <- binary(50)
model <- y ~ trt + factor(period) + (1 | cluster) + (1 | cluster:period) + (1 | cluster:person)
for (package in c("lme4", "clubSandwich")) loadNamespace(package)

for (correlation in c("ne", "dtd")) {
  compare(
    paste("Linear cohort,", toupper(correlation), "beside `lm()`"), ours(data, correlation),
    function() lm(y ~ trt + factor(period), data), "at most 2x", warm = c(2, 0.2)
  )
}
compare("Linear cohort, NE, beside lmer with clubSandwich", ours(data), function() {
  clubSandwich::vcovCR(lme4::lmer(model, data), cluster = data$cluster, type = "CR3")
}, "200x faster", rounds = 3, warm = c(0.5, 0))
compare("Binary cohort, NE, beside glmer", ours(events, family = "binomial"), function() {
  lme4::glmer(model, events, binomial)
}, "100x faster", rounds = 2, warm = c(3, 0))

growth <- function(name, make, ...) {
  compare(
    paste0(name, ", 160,000 people beside 16,000"), ours(make(5000), ...), ours(make(500), ...), "at most 12x",
    rounds = 3, warm = c(0.5, 0.5)
  )
}
growth("Linear cohort", linear)
growth("Binary cohort, mixed", binary, family = "binomial")
growth("Binary cohort, GEE", binary, family = "binomial", approach = "gee")
