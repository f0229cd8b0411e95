package org.ctwedge.frontend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.support.Progress;
import org.junit.jupiter.api.Test;

class WorkTest {
  private static List<Double> heard(Runnable work) {
    List<Double> shares = new ArrayList<>();
    return Work.watch(
        shares::add,
        () -> {
          work.run();
          return shares;
        });
  }

  private static void half() {
    Work.counted(
        report -> {
          report.accept(0.5);
          return report;
        });
  }

  @Test
  void anInnerShareFillsItsStep() {
    assertEquals(
        List.of(0.0, 0.25, 0.5, 0.5, 0.75, 1.0), heard(() -> Progress.steps(2, k -> half())));
  }

  @Test
  void theTasksOfALoopDoNotSpeakForIt() {
    assertEquals(
        List.of(),
        heard(() -> Parallel.forEach(1, 1, k -> half())).stream().filter(s -> s < 1).toList());
  }

  @Test
  void stepsStopWhenInterrupted() {
    List<Integer> done = new ArrayList<>();
    assertThrows(
        CancellationException.class,
        () ->
            Progress.steps(
                3,
                k -> {
                  done.add(k);
                  Thread.currentThread().interrupt();
                }));
    assertEquals(true, Thread.interrupted());
    assertEquals(List.of(0), done);
  }
}
