package org.ctwedge.internal.glm;

import org.ctwedge.internal.likelihood.Likelihood;
import org.ctwedge.internal.optimise.BoxNewton.Point;
import org.ctwedge.internal.optimise.Optimum;
import org.ctwedge.internal.optimise.Search;
import org.ctwedge.internal.structure.Box;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.Extent;
import org.ctwedge.internal.structure.Scale;
import org.ctwedge.internal.structure.Space;
import org.ctwedge.internal.structure.Structure;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * A binary or count mixed model at its optimum.
 *
 * <p>Under CTD and in a cohort, a random effect can rest on one or two outcomes. If events are
 * rare, Laplace's approximation then has a false minimum at enormous variances, which the true
 * likelihood lacks. So there the lowest minimum at ordinary variances is taken, if there is one.
 *
 * @param weight with {@code weighted}, W and W(z − Xβ) at the mode: all that predicts the random
 *     part
 * @param strained whether the variances are enormous and the data leave the random effects vague,
 *     so that the approximation cannot be trusted
 */
public record Mixed(Optimum optimum, double[] weight, double[] weighted, boolean strained) {
  /** Variances on the link scale. */
  private static final double ORDINARY = 16;

  private static final double VAGUE = 2;
  private static final double FARTHEST = 1000;

  /** In deviance: more than the working model is likely to misjudge a second minimum by. */
  private static final double MARGIN = 4;

  /** The variance of people's effects from which a binary fit's errors are notably too small. */
  private static final double LARGE_PERSON = 0.35;

  /**
   * Whether the working model overstates the information. It weighs each person at their mode,
   * which a few binary outcomes leave vague, and takes the variance of people as known.
   */
  public static boolean optimistic(Model model, Covariance covariance) {
    return model.conditional() && model.family().binary() && covariance.person() > LARGE_PERSON;
  }

  /** Correlations that are held are on the scale given. A refit has a start. */
  public static Mixed fit(Events events, Model model, Scale scale, double @Nullable [] start) {
    Laplace laplace = new Laplace(events, model);
    Extent extent = laplace.extent();
    Structure structure = Structure.of(model, events.problem().rows());
    boolean sparse = structure.continuous() || structure.cohort();
    Box box = structure.box(sparse ? extent.upTo(ORDINARY) : extent, model.fixed(), scale);
    Point best = Restart.from(start, laplace, box);
    if (best != null && box.covariance(best.x()).widest() > ORDINARY / 2) {
      best = null;
    }
    if (best == null
        && box instanceof Space space
        && space.decay() >= 0
        && !Search.few(extent.clusters())) {
      best = guided(laplace, model, space);
    }
    if (best == null && sparse && box instanceof Space space) {
      best = Search.within(laplace, space);
    }
    if (best == null) {
      box = model.fixed().any() ? box : structure.space(extent);
      best = Search.minimise(laplace, box);
    }
    if (box instanceof Space && box.covariance(best.x()).widest() > ORDINARY) {
      // The coordinates stay the same as the box grows.
      box = structure.space(extent.upTo(FARTHEST));
      best = Search.polish(laplace, box, best.x());
    }
    Covariance at = box.covariance(best.x());
    Optimum optimum = Optimum.of(laplace.solve(at), box, best, laplace.evaluations());
    return new Mixed(
        optimum,
        laplace.weights(),
        laplace.weighted(),
        at.widest() > ORDINARY / 2 && laplace.vagueness() > VAGUE);
  }

  /**
   * With many clusters, the decay is scanned on the working linear model, which costs a twentieth
   * as much, and only the last descent is Laplace's. Null if the process is too weak or its decay
   * too uncertain for that guide to be trusted, or the descent leaves the ordinary variances.
   */
  private static @Nullable Point guided(Laplace laplace, Model model, Space space) {
    Point guess = Search.sole(new Likelihood(laplace.working(), model.method()), space, MARGIN);
    if (guess == null
        || Restart.faint(space, guess.x())
        || !Double.isFinite(laplace.deviance(space.covariance(guess.x())))) {
      return null;
    }
    guess = Search.polish(new Likelihood(laplace.working(), model.method()), space, guess.x());
    Point best = Search.polish(laplace, space, guess.x());
    return best.converged()
            && !Restart.faint(space, best.x())
            && space.covariance(best.x()).widest() < ORDINARY / 2
        ? best
        : null;
  }
}
