package org.ctwedge.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.ctwedge.InputException;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Trend;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.search.Goal.Resource;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.Variation;
import org.ctwedge.study.Analysis;

/**
 * A random problem that is small enough to enumerate. Its rules are written afresh, on rows as text
 * such as ".001", so that they do not share a fault with the search's.
 */
record EnumerableProblem(
    String kind, Plan plan, Constraints constraints, Costs costs, Resource resource) {
  static final List<String> KINDS =
      List.of("linear", "cohort", "binary", "count", "ctd", "trend", "wrong", "CR3");

  /** A design's amount of the resource, and its power. */
  record Point(double amount, double power) {}

  static EnumerableProblem draw(String kind, int clusters, int periods, Random random) {
    Correlation correlation =
        kind.equals("ctd")
            ? Correlation.CTD
            : List.of(Correlation.DTD, Correlation.NE, Correlation.EXCH)
                .get(random.nextInt(kind.equals("wrong") ? 2 : 3));
    double icc = 0.01 + 0.2 * Math.pow(random.nextDouble(), 2);
    double cac = correlation.hasProcess() ? 0.3 + 0.7 * random.nextDouble() : 1;
    Variation variation =
        new Variation(correlation, icc, random.nextInt(4) == 0 ? icc + 0.03 : icc, cac, 1);
    int size = 4 + random.nextInt(30);
    Scenario scenario =
        Scenario.of(
            Design.standard(clusters, periods),
            random.nextInt(3) == 0 ? Sizes.of(size, 4 + random.nextInt(30)) : Sizes.of(size),
            kind.equals("cohort") ? variation.withCohort(0.6 * random.nextDouble(), 0) : variation);
    scenario =
        switch (kind) {
          case "binary" -> scenario.with(Endpoint.binary(0.25)).withEffect(Effect.CONSTANT, 1.3);
          case "count" -> scenario.with(Endpoint.count(2, 1)).withEffect(Effect.CONSTANT, 0.5);
          default -> scenario.withEffect(Effect.CONSTANT, 0.5 + 0.4 * random.nextDouble());
        };
    Analysis usual = Plan.of(scenario).analysis();
    Analysis analysis =
        switch (kind) {
          case "trend" ->
              Analysis.of(
                  usual.model().with(Trend.parse(random.nextBoolean() ? "linear" : "poly2")));
          case "wrong" -> Analysis.of(usual.model().with(Correlation.EXCH));
          case "CR3" -> usual.withVcovs(Vcov.CR3);
          default -> usual;
        };
    boolean endTreated = random.nextInt(4) == 0;
    int transition = periods > 3 && random.nextInt(4) == 0 ? 1 : 0;
    return new EnumerableProblem(
        kind,
        Plan.of(
            scenario,
            random.nextBoolean() ? analysis : analysis.with(Df.of(Double.POSITIVE_INFINITY))),
        new Constraints(
            random.nextBoolean(),
            transition,
            random.nextInt(4) == 0 ? 2 : 0,
            random.nextInt(4) == 0 && !(endTreated && transition > 0) ? 1 : 0,
            endTreated,
            0,
            clusters),
        new Costs(
            random.nextInt(500), random.nextInt(100), 1 + random.nextInt(9), 1 + random.nextInt(9)),
        Resource.values()[random.nextInt(3)]);
  }

  static List<String> rows(Design design) {
    return Arrays.stream(design.toMatrix())
        .map(
            row ->
                Arrays.stream(row)
                    .mapToObj(cell -> Double.isNaN(cell) ? "." : cell == 1 ? "1" : "0")
                    .collect(Collectors.joining()))
        .toList();
  }

  static Design design(List<String> rows) {
    return Design.of(
        rows.stream()
            .map(row -> row.chars().mapToDouble(c -> c == '.' ? Double.NaN : c - '0').toArray())
            .toArray(double[][]::new));
  }

  static boolean allowed(String row, Constraints set) {
    String shape =
        set.gaps()
            ? "[.0]*|[.1]*|[.0]*0[.]{" + set.transition() + ",}1[.1]*"
            : "[.]*(0+|1+|0+[.]{" + set.transition() + "}1+)[.]*";
    return row.matches(shape)
        && !row.matches("[.]*")
        && (!set.endTreated() || row.matches(".*1[.]*"))
        && row.chars().filter(c -> c == '0').count() >= set.minControl();
  }

  static boolean staggered(List<String> rows, Constraints set) {
    return set.maxSwitches() == 0
        || rows.stream()
            .filter(row -> row.contains("1"))
            .collect(Collectors.groupingBy(row -> row.indexOf('1'), Collectors.counting()))
            .values()
            .stream()
            .allMatch(count -> count <= set.maxSwitches());
  }

  double amount(Scenario scenario) {
    double cost = costs.cluster() * scenario.design().clusters();
    List<String> rows = rows(scenario.design());
    for (int i = 0; i < rows.size(); i++) {
      for (int j = 0; j < rows.get(i).length(); j++) {
        char cell = rows.get(i).charAt(j);
        double price = cell == '1' ? costs.treated() : costs.control();
        cost += cell == '.' ? 0 : costs.period() + price * scenario.size(i, j + 1);
      }
    }
    return switch (resource) {
      case PEOPLE -> scenario.people();
      case CLUSTERS -> scenario.design().clusters();
      case COST -> cost;
    };
  }

  List<String> allowedRows() {
    List<String> rows = List.of("");
    for (int j = 0; j < plan.scenario().design().periods(); j++) {
      rows =
          rows.stream().flatMap(row -> List.of(".", "0", "1").stream().map(row::concat)).toList();
    }
    return rows.stream().filter(row -> allowed(row, constraints)).toList();
  }

  /** Every allowed design that can be analysed. */
  List<Point> enumerate() {
    List<Point> points = new ArrayList<>();
    Scenario base = plan.scenario();
    extend(
        allowedRows(),
        0,
        new ArrayList<>(),
        rows -> {
          try {
            Scenario scenario = base.with(design(rows), base.sizes());
            double power = Power.main(plan.with(scenario)).power();
            points.add(new Point(amount(scenario), Double.isNaN(power) ? 0 : power));
          } catch (InputException cannotBeAnalysed) {
            return;
          }
        });
    return points;
  }

  private void extend(List<String> all, int from, List<String> rows, Consumer<List<String>> visit) {
    if (!staggered(rows, constraints)) {
      return;
    }
    if (rows.size() >= 3) {
      visit.accept(rows);
    }
    for (int k = from; k < all.size() && rows.size() < constraints.maxClusters(); k++) {
      rows.add(all.get(k));
      extend(all, k, rows, visit);
      rows.remove(rows.size() - 1);
    }
  }

  /** The share by which a search misses the optimum, for a target and for a budget in turn. */
  double miss(List<Point> points, boolean budgeted, Random random) {
    double most = points.stream().mapToDouble(Point::power).max().orElseThrow();
    double target = Math.max(most * (0.65 + 0.34 * random.nextDouble()), (most + 0.05) / 2);
    double least =
        points.stream()
            .filter(p -> p.power >= target)
            .mapToDouble(Point::amount)
            .min()
            .orElseThrow();
    Goal goal = budgeted ? Goal.within(1.05 * least, resource) : Goal.least(resource, target);
    Found found =
        Search.of(plan, goal.with(costs)).with(constraints).withSeed(random.nextInt()).run(1);
    if (!budgeted) {
      return amount(found.scenario()) / least - 1;
    }
    double best =
        points.stream()
            .filter(p -> p.amount <= 1.05 * least)
            .mapToDouble(Point::power)
            .max()
            .orElseThrow();
    return 1 - Power.main(plan.with(found.scenario())).power() / best;
  }

  /** Too long for a test: prints how 100 searches, or so many, compare with enumeration. */
  public static void main(String[] args) {
    int searches = args.length > 0 ? Integer.parseInt(args[0]) : 100;
    List<String> kinds = args.length > 1 ? List.of(args[1].split(",")) : KINDS;
    Random random = new Random(args.length > 2 ? Long.parseLong(args[2]) : 1);
    int optimal = 0;
    double worst = 0;
    for (int done = 0; done < searches; ) {
      boolean wide = random.nextBoolean();
      EnumerableProblem problem =
          draw(kinds.get(done / 2 % kinds.size()), wide ? 4 : 5, wide ? 4 : 3, random);
      if (Math.pow(problem.allowedRows().size(), wide ? 4 : 5) / (wide ? 24 : 120) > 8_000) {
        continue;
      }
      List<Point> points = problem.enumerate();
      for (int turn = 0;
          turn < 2 && points.stream().anyMatch(p -> p.power > 0.15);
          turn++, done++) {
        double miss;
        try {
          miss = problem.miss(points, turn == 1, random);
        } catch (InputException refusal) {
          System.out.println("Refused, and not optimal: " + refusal.getMessage());
          continue;
        }
        optimal += Math.abs(miss) < 1e-7 ? 1 : 0;
        worst = Math.max(worst, Math.abs(miss));
        if (Math.abs(miss) >= 1e-7) {
          System.out.println(
              "Missed by "
                  + miss
                  + ": "
                  + problem.kind
                  + " "
                  + problem.resource
                  + (turn == 1 ? " budget " : " target ")
                  + problem.constraints);
        }
      }
    }
    System.out.println(optimal + " of " + searches + " optimal; the worst is off by " + worst);
  }
}
