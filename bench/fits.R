# Fits from a warm R session, data frame in and CR0 and CR3 out, beside the peers.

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

for (correlation in c("exch", "ne", "dtd", "ctd")) {
  compare(
    paste(toupper(correlation), "beside `lm()`"), ours(correlation), function() lm(y ~ trt + factor(period), data),
    if (correlation == "ctd") "at most 1.5x" else "at most 1x", rounds = 11
  )
}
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
