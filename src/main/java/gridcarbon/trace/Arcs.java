package gridcarbon.trace;

/** Power that passes from one node to another, counted as it arrives. */
public final class Arcs {
  final int[] sender;
  final int[] receiver;
  final double[] arrivingMw;
  private final int[] line;
  private int count;

  public Arcs(int capacity) {
    sender = new int[capacity];
    receiver = new int[capacity];
    arrivingMw = new double[capacity];
    line = new int[capacity];
  }

  public void add(int onLine, int from, int to, double powerMw) {
    line[count] = onLine;
    sender[count] = from;
    receiver[count] = to;
    arrivingMw[count++] = powerMw;
  }

  public int count() {
    return count;
  }

  public int line(int arc) {
    return line[arc];
  }

  public int sender(int arc) {
    return sender[arc];
  }

  public int receiver(int arc) {
    return receiver[arc];
  }

  public double arrivingMw(int arc) {
    return arrivingMw[arc];
  }
}
