package gridcarbon.dispatch;

/** Arithmetic on dense vectors. */
final class Vectors {
  private Vectors() {}

  static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }

  /** sum += factor × values, over the first {@code length} entries. */
  static void addScaled(double[] sum, double factor, double[] values, int length) {
    if (factor != 0) {
      for (int i = 0; i < length; i++) {
        sum[i] += factor * values[i];
      }
    }
  }

  /** The greatest magnitude, and at least 1: what a relative tolerance is relative to. */
  static double scale(double[] values) {
    double most = 1;
    for (double value : values) {
      if (Math.abs(value) > most) {
        most = Math.abs(value);
      }
    }
    return most;
  }
}
