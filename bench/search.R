# The design search beside the published one, and beside one fit by the peers.
# `Rscript bench/search.R hooper` or `Rscript bench/search.R speed` runs one part.

library(ctwedge)
source("bench/timing.R")

parts <- commandArgs(TRUE)
if (length(parts) == 0) parts <- c("speed", "hooper")

# Hooper, Kasza and Forbes (2020): 30 clusters, each with 100 people who arrive at even intervals.
hooper <- function(icc, decay, effect) {
  scenario <- sw_scenario(
    sw_design(30, 100, type = "parallel"),
    size = 1, icc = icc, cac = decay^(1 / 99), sd = sqrt(1 - icc), effect = effect
  )
  sw_search(scenario, 0.9, sw_analysis(trend = "poly6"), df = Inf, gaps = TRUE)
}

if ("speed" %in% parts) {
  data <- sw_simulate(base_scenario(), 1)
  wards <- sw_scenario(sw_design(24, 7), size = 20, icc = 0.05, cac = 0.8, effect = 0.3)
  for (vcov in c("model", "CR3")) {
    compare(
      paste0("A search of 24 x 7 (", vcov, ") beside one lmerTest fit with clubSandwich"),
      function() sw_search(wards, analysis = sw_analysis(vcov = vcov)), function() peer_exch(data),
      "at most 1x", rounds = 3, warm = c(1, 1)
    )
  }
  decay <- nlme::corExp(form = ~ time | cluster, nugget = TRUE)
  report(
    "A search of 30 x 100 beside one nlme fit", seconds(function() hooper(0.05, 0.2, 0.2)),
    seconds(function() nlme::gls(y ~ trt + factor(period), data, correlation = decay)), "at most 1x"
  )
}

if ("hooper" %in% parts) {
  cases <- data.frame(
    icc = rep(c(0.01, 0.05, 0.25), c(4, 4, 2)), decay = rep(c(1, 0.2, 0.04), c(4, 4, 2)),
    effect = c(0.2, 0.25, 0.3, 0.35, 0.2, 0.25, 0.3, 0.35, 0.3, 0.35),
    people = c(1078, 670, 462, 340, 2328, 720, 464, 334, 560, 310)
  )
  for (case in split(cases, seq_len(nrow(cases)))) {
    found <- hooper(case$icc, case$decay, case$effect)
    cat(sprintf(
      "| People for 90%% power: ICC %g, decay %g, effect %g | %d, at %.4f | %d | %.4f | at most 1.01 |\n",
      case$icc, case$decay, case$effect, found$people, found$power, case$people, found$people / case$people
    ))
  }
}
