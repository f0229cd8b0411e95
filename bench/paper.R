# The whole paper on two threads, in a heap of 512 MB.

source("bench/timing.R")

paper <- command(
  "bin/ctwedge", "reproduce", "--output=build/paper", "--threads=2",
  env = "CTWEDGE_JAVA_OPTS=-Xmx512m"
)
draws <- command("java", "-cp", "java/bench/target/benchmarks.jar", "org.ctwedge.bench.Draws", "1.34e9", "2")
compare("The whole paper beside three random numbers a person", paper, draws, "at most 8x, and 300 s", 2, c(0, 0))
