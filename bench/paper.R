# The whole paper on two threads, in a heap of 512 MB. With the argument "once" there is one round, not two.

source("bench/timing.R")

paper <- command(
  "bin/ctwedge", "reproduce", "--output=build/paper", "--threads=2",
  env = "CTWEDGE_JAVA_OPTS=-Xmx512m"
)
floor_source <- "java/bench/src/main/java/org/ctwedge/bench/Draws.java"
command("javac", "-cp", "build/ctwedge.jar", "-d", "build/draws", floor_source)()
classes <- paste("build/ctwedge.jar", "build/draws", sep = .Platform$path.sep)
draws <- command("java", "-cp", classes, "org.ctwedge.bench.Draws", "1.34e9", "2")
rounds <- if ("once" %in% commandArgs(TRUE)) 1 else 2
compare("The whole paper; three random numbers a participant", paper, draws, "at most 5x", rounds, c(0, 0))
