package gridcarbon.network;

import java.util.stream.IntStream;

/** Nodes joined into groups. A group is known by its lowest node. */
public final class Groups {
  private final int[] parent;

  public Groups(int nodes) {
    parent = IntStream.range(0, nodes).toArray();
  }

  public void join(int one, int other) {
    int a = first(one);
    int b = first(other);
    parent[Math.max(a, b)] = Math.min(a, b);
  }

  public int first(int node) {
    int at = node;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }
}
