package org.ctwedge.peers;

import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import org.ctwedge.support.Data;
import org.rosuda.JRI.REXP;
import org.rosuda.JRI.Rengine;

/** R in this process, through JRI. tests/run sets R_HOME and the path of libjri. */
final class R {
  private static Rengine engine;

  private R() {}

  static void start() {
    if (engine != null) {
      return;
    }
    if (System.getenv("CI") == null) {
      assumeTrue(
          System.getenv("R_HOME") != null, "R_HOME is not set; run tests/run to compare with R");
    }
    // Without this, JRI would exit the JVM if its library is missing.
    System.setProperty("jri.ignore.ule", "yes");
    engine = new Rengine(new String[] {"--vanilla", "--slave"}, false, null);
    run(
        "suppressMessages({library(lmerTest); library(glmmTMB); library(nlme); library(clubSandwich)})");
  }

  static void load(Data data) {
    String[] names = {"cluster", "period", "time", "trt", "y", "age", "site"};
    double[][] columns = {
      data.cluster(), data.period(), data.time(), data.trt(), data.y(), data.age(), data.site()
    };
    for (int k = 0; k < names.length; k++) {
      engine.assign(names[k], columns[k]);
    }
    run(
        "d <- data.frame(cluster = factor(cluster), period, time, trt, y, age, site = factor(site));"
            + "d <- d[order(d$cluster, d$time), ]; d$p <- factor(d$period);"
            + "d$exposure <- factor(d$trt * ave(d$period + 99 * (1 - d$trt), d$cluster, FUN = function(j) j - min(j) + 1))");
  }

  static void run(String code) {
    numbers(code + "; 0");
  }

  static double number(String code) {
    return numbers(code)[0];
  }

  static double[] numbers(String code) {
    REXP value =
        engine.eval(
            "tryCatch(as.double(suppressWarnings(suppressMessages({"
                + code
                + "}))), error = conditionMessage)");
    assertNotNull(value, code);
    assertNotNull(value.asDoubleArray(), code + ": " + value.asString());
    return value.asDoubleArray();
  }
}
