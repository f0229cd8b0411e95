package org.ctwedge.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ScenarioFlagsTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int simulate(String flags) {
    String line = "simulate --clusters 4 --periods 3 --correlation exch --icc 0.05 " + flags;
    return Main.run(out, err, line.split(" ", -1));
  }

  @Test
  void flagsGiveCountsCohortsAndSubgroups() {
    assertEquals(
        0,
        simulate(
            "--size 5 --rates 2,1 --exposure 3 --iac 0.2 --trend -0.1,0,0.1 --subgroups 0.5,0.5 --subgroup-names f,m"),
        err::toString);
    assertEquals(
        "cluster,period,time,trt,y,person,subgroup,exposure",
        out.toString().lines().findFirst().orElseThrow());
    assertEquals("", err.toString());
  }

  @Test
  void sizesThatMayBeByPeriodWarnOnStandardError() {
    assertEquals(0, simulate("--size 1,2,3"));
    assertTrue(err.toString().startsWith("Warning: 'size' has as many values"), err::toString);
  }

  @Test
  void aRiskInPercentIsBadInput() {
    assertEquals(2, simulate("--size 5 --family binomial --baseline 8"));
    assertTrue(err.toString().contains("above 0 and below 1"), err::toString);
  }
}
