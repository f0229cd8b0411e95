# Negative binomial, ordinal and time-to-event outcomes, and the jackknife, on the trial with covariates.
# Name parts to run only those, as in: Rscript bench/models.R cox
# The parts "growth" and "peers" take minutes, and run only if they are named.

library(ctwedge)
library(survival)
source("bench/timing.R")

data <- covariate_trial()
ours <- function(outcome, ..., rows = data, vcov = "CR3") {
  formula <- reformulate(c("age", "sex"), outcome)
  function() sw_effect(sw_fit(formula, rows, "cluster", "trt", "period", "date", ...), vcov)
}
models <- list(
  `Negative binomial, DTD` = function(...) ours("count", family = "negbin", ...),
  `Ordinal, DTD` = function(...) ours("grade", family = "ordinal", ...),
  Cox = function(...) ours(quote(Surv(days, died)), approach = "gee", ...),
  `Frailty, DTD` = function(...) ours(quote(Surv(days, died)), breaks = c(7, 14, 21), ...)
)
plain <- function(outcome, ...) reformulate(c("trt", "factor(period)", "age", "sex", ...), outcome)
beside <- function(model, reference, work) {
  compare(paste0(model, "; ", reference), models[[model]](), work, "at most 1x", 5, c(2, 0.1))
}

run_parts(optional = c("growth", "peers"), list(
  negbin = function() beside("Negative binomial, DTD", "`glm.nb()`", function() MASS::glm.nb(plain("count"), data)),
  ordinal = function() beside("Ordinal, DTD", "`polr()`", function() MASS::polr(plain("grade"), data)),
  cox = function() {
    beside("Cox", "`coxph(cluster =)`", function() {
      coxph(Surv(days, died) ~ trt + age + sex + strata(period), data, cluster = cluster)
    })
  },
  jackknife = function() {
    compare(
      "Binary mixed model, DTD, with the jackknife; with CR3", ours("y", family = "binomial", vcov = "jackknife"),
      ours("y", family = "binomial"), "at most 5x", 5, c(2, 0.5)
    )
  },
  derived = function() {
    fit <- function() sw_fit(y ~ age + sex, data, "cluster", "trt", "period", "date", family = "binomial")
    for (name in c("sw_estimands", "sw_selection")) {
      compare(
        paste0("A binary fit and `", name, "()`; the fit alone"), function() get(name)(fit()),
        ours("y", family = "binomial"), "at most 11x", 5, c(2, 0.5)
      )
    }
  },
  growth = function() {
    large <- covariate_trial(11905)
    tenth <- covariate_trial(1190)
    for (model in names(models)) {
      compare(
        paste0(model, ", a million rows; a tenth"), models[[model]](rows = large), models[[model]](rows = tenth),
        "at most 11x", 3, c(1, 2)
      )
    }
  },
  peers = function() {
    loadNamespace("glmmTMB")
    pieces <- survSplit(Surv(days, died) ~ ., data, cut = c(7, 14, 21), episode = "interval")
    pieces$age <- (pieces$age - 65) / 12
    formula <- plain("died", "factor(interval)", "offset(log(days - tstart))", "ar1(factor(period) + 0 | cluster)")
    peer <- function() glmmTMB::glmmTMB(formula, pieces, poisson)
    compare("Frailty, DTD; glmmTMB on the split rows", models[["Frailty, DTD"]](), peer, "100x faster", 3, c(6, 0))
  }
))
