# A trial with covariates, from a warm R session: fits, and everything that refits.
# Name parts to run only those, as in: Rscript bench/covariates.R dtd icc
# The parts "growth" and "peers" take minutes, and run only if they are named.

library(ctwedge)
source("bench/timing.R")

data <- covariate_trial()
fit_of <- function(correlation, approach = "mixed", formula = y ~ age + sex, family = "binomial", rows = data) {
  sw_fit(formula, rows, "cluster", "trt", "period", "date", correlation, family = family, approach = approach)
}
with_cr3 <- function(...) function() sw_effect(fit_of(...))
by_glm <- function() glm(y ~ trt + factor(period) + age + sex, binomial, data)
by_lm <- function() lm(score ~ trt + factor(period) + age + sex, data)
fit <- suppressMessages(fit_of("dtd"))

beside_glm <- function(name, work, goal, rounds = 5, warm = 2, per = 1) {
  compare(paste0(name, "; `glm()`"), work, by_glm, paste0("at most ", goal, "x"), rounds, c(warm, 0.1), per)
}
continuous <- function(correlation, goal) {
  work <- with_cr3(correlation, formula = score ~ age + sex, family = "gaussian")
  compare(paste0("A continuous outcome, ", toupper(correlation), "; `lm()`"), work, by_lm, goal, 7, c(2, 0.2))
}
beside_peer <- function(name, correlation, peer) {
  compare(name, with_cr3(correlation), peer, "faster", rounds = 1, warm = c(2, 0))
}

run_parts(optional = c("peers", "growth"), list(
  dtd = function() beside_glm("Binary mixed model, DTD", with_cr3("dtd"), 1),
  ctd = function() beside_glm("Binary mixed model, CTD", with_cr3("ctd"), 3),
  gee = function() beside_glm("Binary GEE, DTD", with_cr3("dtd", "gee"), 0.5),
  continuous = function() continuous("dtd", "at most 0.8x"),
  `continuous-ctd` = function() continuous("ctd", ""),
  icc = function() beside_glm("`sw_icc()`", function() sw_icc(fit), 5, 3),
  influence = function() beside_glm("`sw_influence()`", function() sw_influence(fit), 5, 3),
  margins = function() beside_glm("`sw_margins()`", function() sw_margins(fit), 1, 3),
  sensitivity = function() beside_glm("`sw_sensitivity()`", function() sw_sensitivity(fit), 20, 3),
  report = function() beside_glm("`sw_report()`", function() sw_report(fit, tempfile(fileext = ".html")), 100, 2, 0.1),
  randomise = function() {
    test <- function() sw_randomise(fit, reassignments = 99, interval = FALSE, seed = 1)
    beside_glm("`sw_randomise()`, each of 99 reassignments", test, 0.25, 3, 1, per = 99)
  },
  score = function() {
    interval <- function() sw_randomise(fit, seed = 1, statistic = "score")
    beside_glm("Its confidence interval by the score statistic, 4999 reassignments", interval, 100, 3, 1)
  },
  growth = function() {
    formula <- reformulate(c("age", "sex", paste0("x", 1:8)), "y")
    large <- covariate_trial(11905, 8)
    tenth <- covariate_trial(1190, 8)
    for (model in list(c("dtd", "mixed"), c("dtd", "gee"), c("ctd", "mixed"))) {
      compare(
        paste0("Binary ", model[2], ", ", toupper(model[1]), ", ten covariates, a million rows; a tenth"),
        with_cr3(model[1], model[2], formula, rows = large), with_cr3(model[1], model[2], formula, rows = tenth),
        "at most 11x", 2, c(0.1, 1)
      )
    }
  },
  peers = function() {
    for (package in c("lme4", "glmmTMB")) loadNamespace(package)
    scaled <- transform(data, age = (age - 65) / 12, time = glmmTMB::numFactor(as.numeric(date - min(date)) / 30))
    model <- function(random) reformulate(c("trt", "factor(period)", "age", "sex", random), "y")
    beside_peer("Binary NE; glmer", "ne", function() {
      lme4::glmer(model(c("(1 | cluster)", "(1 | cluster:period)")), scaled, binomial)
    })
    beside_peer("Binary DTD; glmmTMB", "dtd", function() {
      glmmTMB::glmmTMB(model("ar1(factor(period) + 0 | cluster)"), scaled, binomial)
    })
    beside_peer("Binary CTD; glmmTMB", "ctd", function() {
      glmmTMB::glmmTMB(model("ou(time + 0 | cluster)"), scaled, binomial)
    })
  }
))
