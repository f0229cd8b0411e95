package org.ctwedge.peers;

import static org.ctwedge.support.Checks.close;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import org.ctwedge.fit.Fit;
import org.ctwedge.fit.Status;
import org.ctwedge.inference.Correlations;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.JointTest;
import org.ctwedge.inference.LikelihoodRatio;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.model.Trend;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Agreement with lmerTest, glmmTMB, nlme and clubSandwich. */
class PeersTest {
  private static final String ADJUSTED = "y ~ trt + p + age + site";

  @BeforeAll
  static void start() {
    R.start();
  }

  private static void lmer(String formula, Method method) {
    R.run(
        "m <- lmer("
            + formula
            + ", d, REML = "
            + (method == Method.REML ? "TRUE" : "FALSE")
            + ", control = lmerControl(optimizer = 'bobyqa', optCtrl = list(rhoend = 1e-10)))");
  }

  /** The treatment is the second coefficient. */
  private static void agrees(Fit fit, String coefficients, boolean sandwiches) {
    assertEquals(R.number("-2 * logLik(m)"), fit.deviance(), 1e-4);
    assertEquals(R.number("attr(logLik(m), 'df')"), fit.parameters());
    Inference inference = Inference.of(fit).withDf(Df.SATTERTHWAITE);
    assertEquals(R.number(coefficients + "[2]"), fit.coefficients()[1], 1e-4);
    if (sandwiches) {
      close(
          R.number("sqrt(vcov(m)[2, 2])"),
          inference.effects(Vcov.MODEL).get("effect").stdError(),
          1e-4);
      for (Vcov vcov : new Vcov[] {Vcov.CR0, Vcov.CR1, Vcov.CR2, Vcov.CR3}) {
        double[] peer =
            R.numbers(
                "unlist(coef_test(m, vcov = '"
                    + vcov
                    + "', coefs = 2)[c('SE', 'df_Satt', 'p_Satt')])");
        Estimate ours = inference.effects(vcov).get("effect");
        close(peer[0], ours.stdError(), 1e-4);
        close(peer[1], ours.df(), 1e-4);
        assertEquals(peer[2], ours.pValue(), 1e-4);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0.2, EXCH, NONE, REML, (1 | cluster)",
    "2, 0.0, EXCH, NONE, REML, (1 | cluster)",
    "3, 0.2, EXCH, INDEPENDENT, ML, (1 + trt || cluster)",
    "4, 0.2, EXCH, CORRELATED, REML, (1 + trt | cluster)",
    "5, 0.3, NE, NONE, REML, (1 | cluster) + (1 | cluster:p)",
    "6, 0.0, NE, NONE, ML, (1 | cluster) + (1 | cluster:p)",
    "7, 0.3, NE, INDEPENDENT, REML, (1 + trt || cluster) + (1 | cluster:p)",
    "8, 0.3, NE, CORRELATED, REML, (1 + trt | cluster) + (1 | cluster:p)"
  })
  void lmerTestAndClubSandwich(
      int seed,
      double icc,
      Correlation structure,
      RandomIntervention random,
      Method method,
      String terms) {
    Data data =
        Data.draw(
            seed,
            12,
            5,
            6,
            icc,
            0.7,
            Quirk.UNBALANCED,
            Quirk.INCOMPLETE,
            icc > 0 ? Quirk.RANDOM_EFFECT : Quirk.MID_PERIOD);
    R.load(data);
    lmer(ADJUSTED + " + " + terms, method);
    Fit fit = Fit.of(data.adjusted(), Model.of(structure).with(random).with(method));
    agrees(fit, "fixef(m)", true);
    assertEquals(R.number("isSingular(m)") == 1, fit.status() == Status.BOUNDARY);
    assertArrayEquals(R.numbers("c(AIC(m), BIC(m))"), new double[] {fit.aic(), fit.bic()}, 1e-4);
    assertArrayEquals(
        R.numbers("fitted(m)[order(as.integer(rownames(d)))]"), fit.fitted(true), 1e-4);
    close(
        R.number("coef(summary(m))[2, 'df']"),
        Inference.of(fit).withDf(Df.SATTERTHWAITE).effects(Vcov.MODEL).get("effect").df(),
        1e-3);
  }

  @ParameterizedTest
  @CsvSource({
    "11, DTD, NONE, REML",
    "12, DTD, INDEPENDENT, ML",
    "13, CTD, NONE, REML",
    "14, CTD, INDEPENDENT, REML"
  })
  void glmmTmb(int seed, Correlation structure, RandomIntervention random, Method method) {
    Data data =
        Data.draw(
            seed,
            12,
            4,
            10,
            0.3,
            0.6,
            Quirk.UNBALANCED,
            Quirk.INCOMPLETE,
            Quirk.TIED,
            Quirk.RANDOM_EFFECT);
    R.load(data);
    R.run(
        "d$at <- numFactor(d$time); m <- glmmTMB("
            + ADJUSTED
            + (structure == Correlation.DTD ? " + ar1(p + 0 | cluster)" : " + ou(at + 0 | cluster)")
            + (random == RandomIntervention.NONE ? "" : " + (0 + trt | cluster)")
            + ", d, REML = "
            + (method == Method.REML ? "TRUE)" : "FALSE)"));
    agrees(
        Fit.of(data.adjusted(), Model.of(structure).with(random).with(method)),
        "fixef(m)$cond",
        false);
  }

  @ParameterizedTest
  @CsvSource({
    "21, REML, period, p",
    "22, ML, linear, time",
    "23, REML, spline4, 'splines::ns(time, 4)'",
    "24, REML, poly3, time + I(time^2) + I(time^3)"
  })
  void nlmeAndClubSandwich(int seed, Method method, String trend, String terms) {
    Data data = Data.draw(seed, 10, 4, 6, 0.4, 0.5, Quirk.UNBALANCED, Quirk.INCOMPLETE);
    R.load(data);
    R.run(
        "m <- gls(y ~ trt + "
            + terms
            + " + age + site, d, method = '"
            + method.name()
            + "', control = glsControl(msTol = 1e-12),"
            + " correlation = corExp(c(1, 0.6), form = ~ time | cluster, nugget = TRUE))");
    Fit fit =
        Fit.of(data.adjusted(), Model.of(Correlation.CTD).with(method).with(Trend.parse(trend)));
    agrees(fit, "coef(m)", method == Method.REML);
    close(
        R.number("exp(-1 / coef(m$modelStruct$corStruct, FALSE)[1])"),
        fit.components().cac(),
        1e-3);
    close(R.number("1 - coef(m$modelStruct$corStruct, FALSE)[2]"), fit.components().icc(), 1e-3);
  }

  @Test
  void exposureEffectsAndTheirTests() {
    Data data = Data.draw(31, 12, 5, 8, 0.2, 0.6, Quirk.UNBALANCED);
    R.load(data);
    Model model = Model.of(Correlation.NE);
    Fit fit = Fit.of(data.trial(), model.with(Effect.EXPOSURE));
    lmer("y ~ trt + p + (1 | cluster) + (1 | cluster:p)", Method.REML);
    R.run("m0 <- m");
    lmer("y ~ exposure + p + (1 | cluster) + (1 | cluster:p)", Method.REML);
    close(
        R.number("anova(m0, m)[2, 'Pr(>Chisq)']"),
        LikelihoodRatio.of(Fit.of(data.trial(), model), fit).pValue(1),
        1e-4);
    for (Vcov vcov : new Vcov[] {Vcov.CR2, Vcov.CR3}) {
      double[] peer =
          R.numbers(
              "unlist(Wald_test(m, constrain_equal(2:5), vcov = '"
                  + vcov
                  + "', test = 'HTZ')[c('Fstat', 'df_denom', 'p_val')])");
      JointTest ours = Inference.of(fit).constantEffect(vcov);
      assertArrayEquals(
          peer, new double[] {ours.statistic(), ours.denominatorDf(), ours.pValue()}, 1e-4);
    }
    Estimate late =
        Inference.of(fit)
            .withLevel(0.9)
            .contrast("late", Map.of("exposure3", 0.5, "exposure4", 0.5), Vcov.CR2)
            .get("late");
    assertArrayEquals(
        R.numbers(
            "unlist(linear_contrast(m, 'CR2', rbind(c(0, 0, 0, 0.5, 0.5, 0, 0, 0, 0)), level = 0.9)[c('Est', 'CI_L', 'CI_U')])"),
        new double[] {late.estimate(), late.confLow(), late.confHigh()},
        1e-4);
  }

  @Test
  void cr2MatchesWhereOneClusterCarriesATerm() {
    Data data = Data.draw(32, 4, 5, 8, 0.2, 0.6);
    R.load(data);
    lmer("y ~ exposure + p + (1 | cluster)", Method.REML);
    Estimate ours =
        Inference.of(Fit.of(data.trial(), Model.of(Correlation.EXCH).with(Effect.EXPOSURE)))
            .effects(Vcov.CR2)
            .get("exposure2");
    assertArrayEquals(
        R.numbers("unlist(coef_test(m, 'CR2', coefs = 3)[c('SE', 'df_Satt')])"),
        new double[] {ours.stdError(), ours.df()},
        1e-4);
  }

  /** lme4's deviance function is minimised over the other parameter by R's own optimiser. */
  @Test
  void profileIntervalsMatchLme4sDeviance() {
    Data data = Data.draw(33, 12, 5, 15, 0.2, 0.6, Quirk.UNBALANCED);
    R.load(data);
    R.run(
        "f <- lme4::lmer(y ~ trt + p + (1 | cluster) + (1 | cluster:p), d, devFunOnly = TRUE);"
            + "dev <- function(icc, cac) f(sqrt(icc / (1 - icc) * c(1 - cac, cac)))");
    Fit fit = Fit.of(data.trial(), Model.of(Correlation.NE));
    Correlations ours = Correlations.of(fit, 0.95);
    for (int k = 0; k < 2; k++) {
      Correlations.Interval row = ours.rows().get(k);
      for (double limit : new double[] {row.confLow(), row.confHigh()}) {
        assertTrue(limit > 0 && limit < 1);
        String held = k == 0 ? "dev(" + limit + ", x)" : "dev(x, " + limit + ")";
        assertEquals(
            R.number("qchisq(0.95, 1)"),
            R.number("optimize(function(x) " + held + ", c(0, 1), tol = 1e-9)$objective")
                - fit.deviance(),
            1e-3);
      }
    }
  }

  @Test
  void tailAreasMatchR() {
    for (double df : new double[] {1, 2.5, 30, 5000, Double.POSITIVE_INFINITY}) {
      String nu = Double.isInfinite(df) ? "Inf" : "" + df;
      close(R.number("qt(0.995, " + nu + ")"), Distributions.critical(0.99, df), 1e-9);
      close(R.number("2 * pt(-12, " + nu + ")"), Distributions.twoSided(12, df), 1e-9);
      for (double shift : new double[] {0.3, 2.8, 9}) {
        double power =
            R.number(
                "q <- qt(0.975, "
                    + nu
                    + "); pt(-q, "
                    + nu
                    + ", "
                    + shift
                    + ") + pt(q, "
                    + nu
                    + ", "
                    + shift
                    + ", FALSE)");
        assertEquals(power, Distributions.power(shift, df, 0.05), 1e-9);
      }
    }
  }
}
