# The first result of a new process.

source("bench/timing.R")

rscript <- function(...) command("Rscript", "-e", paste(..., sep = "; "))
base <- tempfile(fileext = ".rds")
saveRDS(ctwedge::sw_simulate(base_scenario(), 1), base)
load_base <- sprintf("data <- readRDS('%s')", base)
first_fit <- rscript(
  load_base, "library(ctwedge)", "sw_effect(sw_fit(y ~ 1, data, 'cluster', 'trt', 'period', correlation = 'ne'))"
)
one_lmer <- "summary(lme4::lmer(y ~ trt + factor(period) + (1 | cluster) + (1 | cluster:period), data))"
compare(
  "First result in a new R session beside loading lme4 and fitting once", first_fit, rscript(load_base, one_lmer), "1x",
  warm = c(0, 0)
)

csv <- tempfile(fileext = ".csv")
write.csv(readRDS(base), csv, row.names = FALSE)
compare(
  "One run of `ctwedge fit` beside loading lme4 and fitting once",
  command(
    "bin/ctwedge", "fit", csv, "--outcome=y", "--cluster=cluster", "--treatment=trt", "--period=period",
    "--correlation=ne"
  ),
  rscript(sprintf("data <- read.csv('%s')", csv), one_lmer), "1x",
  warm = c(1, 0)
)
compare(
  "First result in a new R session beside lmerTest with clubSandwich",
  first_fit,
  rscript(
    load_base, "library(lmerTest)", "library(clubSandwich)",
    "vcovCR(lmer(y ~ trt + factor(period) + (1 | cluster) + (1 | cluster:period), data), data$cluster, 'CR3')"
  ),
  "3x faster", rounds = 3, warm = c(0, 0)
)

# clubSandwich takes over a minute on the real trial's rows, so this is asked for by name.
if ("real" %in% commandArgs(TRUE)) {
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
}
