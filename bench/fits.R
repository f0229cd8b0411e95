# Fits from a warm R session, data frame in and CR0 and CR3 out, beside the peers.
# Name parts to run only those, as in: Rscript bench/fits.R dtd ctd

library(ctwedge)
source("bench/timing.R")

data <- sw_simulate(base_scenario(), 1)
daily <- sw_simulate(base_scenario(days = 30), 1)
ours <- function(correlation, rows = data) {
  time <- if (correlation == "ctd") "time"
  function() {
    sw_effect(sw_fit(y ~ 1, rows, "cluster", "trt", "period", time, correlation = correlation), c("CR0", "CR3"))
  }
}

beside_lm <- function(correlation, goal) {
  compare(
    paste0("Continuous, no covariates, ", toupper(correlation), "; `lm()`"), ours(correlation),
    function() lm(y ~ trt + factor(period), data), paste0("at most ", goal, "x"), rounds = 9, warm = c(2.5, 0.3)
  )
}

beside_peers <- function() {
  compare("EXCH beside lmerTest with clubSandwich", ours("exch"), function() peer_exch(data), "500x faster")
  compare("NE beside lmerTest with clubSandwich", ours("ne"), function() peer_ne(data), "500x faster")
  compare("DTD beside glmmTMB `ar1()`", ours("dtd"), function() peer_dtd(data), "300x faster")
  compare("CTD by day beside glmmTMB `ou()`", ours("ctd", daily), function() {
    glmmTMB::glmmTMB(y ~ trt + factor(period) + ou(glmmTMB::numFactor(time) + 0 | cluster), daily, REML = TRUE)
  }, "200x faster")
  compare("CTD beside nlme with clubSandwich", ours("ctd"), function() {
    decay <- nlme::corExp(form = ~ time | cluster, nugget = TRUE)
    with_cr(nlme::gls(y ~ trt + factor(period), data, correlation = decay), data)
  }, "10,000x faster", rounds = 2, warm = c(3, 0))
}

run_parts(list(
  exch = function() beside_lm("exch", 1),
  ne = function() beside_lm("ne", 1),
  dtd = function() beside_lm("dtd", 0.5),
  ctd = function() beside_lm("ctd", 1.25),
  peers = beside_peers
))
