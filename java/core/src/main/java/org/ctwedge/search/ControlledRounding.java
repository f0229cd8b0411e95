package org.ctwedge.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Rounds a flow through a network at random, so that each edge goes up or down to a whole number,
 * keeps its expectation, and every node still balances (after Cox, 1987).
 *
 * <p>A node with one fractional edge has another, so fractional edges form cycles. Flow is pushed
 * round a cycle, one way or the other, until an edge of it is whole.
 */
final class ControlledRounding {
  private static final class Edge {
    private final int from;
    private final int to;
    private long flow;

    Edge(int from, int to, long flow) {
      this.from = from;
      this.to = to;
      this.flow = flow;
    }
  }

  private final List<Edge> edges = new ArrayList<>();
  private final List<List<Edge>> touching = new ArrayList<>();
  private final int unit;

  /** Flows are counted in parts, of which {@code unit} make a whole. */
  ControlledRounding(int nodes, int unit) {
    this.unit = unit;
    for (int node = 0; node < nodes; node++) {
      touching.add(new ArrayList<>());
    }
  }

  /** Returns the edge's number. */
  int add(int from, int to, long parts) {
    Edge edge = new Edge(from, to, parts);
    edges.add(edge);
    touching.get(from).add(edge);
    touching.get(to).add(edge);
    return edges.size() - 1;
  }

  int whole(int edge) {
    return (int) (edges.get(edge).flow / unit);
  }

  void round(UniformRandomProvider random) {
    int[] place = new int[touching.size()];
    Arrays.fill(place, -1);
    for (Edge first : edges) {
      while (first.flow % unit != 0) {
        List<Edge> walk = new ArrayList<>();
        List<Integer> left = new ArrayList<>();
        int node = first.from;
        for (Edge edge = first; place[node] < 0; edge = another(node, edge)) {
          place[node] = walk.size();
          walk.add(edge);
          left.add(node);
          node = edge.from == node ? edge.to : edge.from;
        }
        push(
            walk.subList(place[node], walk.size()), left.subList(place[node], left.size()), random);
        left.forEach(seen -> place[seen] = -1);
      }
    }
  }

  private Edge another(int node, Edge last) {
    return touching.get(node).stream()
        .filter(edge -> !edge.equals(last) && edge.flow % unit != 0)
        .findFirst()
        .orElseThrow();
  }

  private void push(List<Edge> cycle, List<Integer> left, UniformRandomProvider random) {
    long forwards = unit;
    long backwards = unit;
    for (int k = 0; k < cycle.size(); k++) {
      long part = cycle.get(k).flow % unit;
      long room = cycle.get(k).from == left.get(k) ? unit - part : part;
      forwards = Math.min(forwards, room);
      backwards = Math.min(backwards, unit - room);
    }
    long step = random.nextLong(forwards + backwards) < backwards ? forwards : -backwards;
    for (int k = 0; k < cycle.size(); k++) {
      cycle.get(k).flow += cycle.get(k).from == left.get(k) ? step : -step;
    }
  }
}
