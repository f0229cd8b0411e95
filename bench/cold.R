# The first result of a new process.

source("bench/timing.R")

rscript <- function(...) command("Rscript", "-e", paste(..., sep = "; "))
base <- tempfile(fileext = ".rds")
saveRDS(ctwedge::sw_simulate(base_scenario(), 1), base)
load_base <- sprintf("data <- readRDS('%s')", base)
compare(
  "First result in a new R session beside lmerTest with clubSandwich",
  rscript(
    load_base, "library(ctwedge)", "sw_effect(sw_fit(y ~ 1, data, 'cluster', 'trt', 'period', correlation = 'ne'))"
  ),
  rscript(
    load_base, "library(lmerTest)", "library(clubSandwich)",
    "vcovCR(lmer(y ~ trt + factor(period) + (1 | cluster) + (1 | cluster:period), data), data$cluster, 'CR3')"
  ),
  "3x faster", warm = c(0, 0)
)

real <- tempfile(fileext = ".csv")
write.csv(real_trial(), real, row.names = FALSE)
compare(
  "`ctwedge fit` of the real trial, cold, beside `Rscript`",
  command(
    "bin/ctwedge", "fit", real, "--outcome=los", "--cluster=ward", "--treatment=trt", "--period=period",
    "--correlation=ne"
  ),
  rscript(
    sprintf("data <- read.csv('%s')", real), "library(lmerTest)", "library(clubSandwich)",
    "vcovCR(lmer(los ~ trt + factor(period) + (1 | ward) + (1 | ward:period), data), data$ward, 'CR3')"
  ),
  "20x faster", rounds = 2, warm = c(1, 0)
)
