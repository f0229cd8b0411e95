# Binary and count fits from a warm R session, data frame in and CR3 out, beside glm() and the peers.
# Name parts to run only those: Rscript bench/families.R glm peers growth

library(ctwedge)
source("bench/timing.R")
parts <- if (length(commandArgs(TRUE)) > 0) commandArgs(TRUE) else c("glm", "peers", "growth")

# The base scenario's cells and times, with a decaying process and a random effect on the link scale.
trial <- function(family = "binomial", size = 50, ...) {
  sw_simulate(seed = 1, sw_scenario(
    sw_design(32, 5), size, correlation = "ctd", cac = 0.5, family = family, cluster_sd = 0.4,
    baseline = if (family == "binomial") 0.2 else 2, effect = log(0.8), ...
  ))
}

ours <- function(rows, correlation, approach = "mixed", family = "binomial") {
  time <- if (correlation == "ctd") "time"
  function() {
    sw_effect(sw_fit(y ~ 1, rows, "cluster", "trt", "period", time, correlation, family = family, approach = approach))
  }
}

data <- trial()

if ("glm" %in% parts) {
  goals <- list(gee = c(exch = 1, ne = 1, dtd = 1, ctd = 2), mixed = c(exch = 1, ne = 1, dtd = 1, ctd = 5))
  for (approach in names(goals)) {
    for (correlation in names(goals[[approach]])) {
      compare(
        paste0("Binary ", approach, ", ", toupper(correlation), ", beside `glm()`"), ours(data, correlation, approach),
        function() glm(y ~ trt + factor(period), binomial, data),
        paste0("at most ", goals[[approach]][correlation], "x"), rounds = 3, warm = c(1.5, 0.1)
      )
    }
  }
}

if ("peers" %in% parts) {
  beside <- function(name, work, peer, goal) compare(name, work, peer, goal, rounds = 2, warm = c(1.5, 0))
  for (package in c("lme4", "glmmTMB", "geepack")) loadNamespace(package)
  daily <- trial(days = 30)
  beside("Binary NE beside glmer", ours(data, "ne"), function() {
    lme4::glmer(y ~ trt + factor(period) + (1 | cluster) + (1 | cluster:period), data, binomial)
  }, "200x faster")
  beside("Binary DTD beside glmmTMB `ar1()`", ours(data, "dtd"), function() {
    glmmTMB::glmmTMB(y ~ trt + factor(period) + ar1(factor(period) + 0 | cluster), data, binomial)
  }, "100x faster")
  beside("Binary CTD by day beside glmmTMB `ou()`", ours(daily, "ctd"), function() {
    glmmTMB::glmmTMB(y ~ trt + factor(period) + ou(glmmTMB::numFactor(time) + 0 | cluster), daily, binomial)
  }, "100x faster")
  beside("Binary GEE, EXCH, beside geeglm", ours(data, "exch", "gee"), function() {
    geepack::geeglm(y ~ trt + factor(period), binomial, data, id = cluster, corstr = "exchangeable")
  }, "500x faster")
}

# A million rows, in the default heap.
if ("growth" %in% parts) {
  for (family in c("binomial", "poisson")) {
    large <- trial(family, 6250)
    tenth <- trial(family, 625)
    models <- list(c("dtd", "mixed"), c("dtd", "gee"), c("ctd", "mixed"), c("ctd", "gee"))
    for (model in models[seq_len(if (family == "binomial") 4 else 2)]) {
      compare(
        paste0(family, " ", model[2], ", ", toupper(model[1]), ", 1,000,000 rows beside 100,000"),
        ours(large, model[1], model[2], family), ours(tenth, model[1], model[2], family), "at most 11x",
        rounds = if (model[1] == "ctd") 2 else 3, warm = c(0.5, 0.5)
      )
    }
  }
}
