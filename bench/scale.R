# Growth with the number of people, in the default heap.

library(ctwedge)
source("bench/timing.R")

large <- sw_simulate(base_scenario(size = 6250), 1)
tenth <- sw_simulate(base_scenario(size = 625), 1)
ours <- function(correlation, rows) {
  function() sw_effect(sw_fit(y ~ 1, rows, "cluster", "trt", "period", "time", correlation = correlation))
}
compare("CTD, 1,000,000 people beside 100,000", ours("ctd", large), ours("ctd", tenth), "at most 11x", 7)
compare("DTD, 1,000,000 people beside 100,000", ours("dtd", large), ours("dtd", tenth), "at most 12x", 7)

file <- tempfile(fileext = ".csv")
write.csv(large, file, row.names = FALSE)
read_base <- function() read.csv(file)
compare("`sw_read()` and a fit of a million rows beside `read.csv()`", function() ours("dtd", sw_read(file))(),
  read_base, "1x faster", 3
)
fit <- command(
  "bin/ctwedge", "fit", file, "--outcome=y", "--cluster=cluster", "--treatment=trt", "--period=period", "--time=time",
  env = "CTWEDGE_JAVA_OPTS=-Xmx512m"
)
compare("`ctwedge fit` of them, cold, beside `read.csv()`", fit, read_base, "1x faster", 3, c(0, 0))
