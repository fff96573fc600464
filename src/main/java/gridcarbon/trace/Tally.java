package gridcarbon.trace;

import java.util.Arrays;

/** A growing list of keys with amounts. */
final class Tally {
  int[] keys;
  double[] amounts;
  int size;

  Tally(int capacity) {
    keys = new int[capacity + 1];
    amounts = new double[capacity + 1];
  }

  void append(int key, double amount) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      amounts = Arrays.copyOf(amounts, 2 * size);
    }
    keys[size] = key;
    amounts[size++] = amount;
  }

  /** Scales the entries from {@code first} on so that they sum to 1. */
  void normalise(int first) {
    double sum = 0;
    for (int i = first; i < size; i++) {
      sum += amounts[i];
    }
    int kept = first;
    for (int i = first; i < size; i++) {
      // Far down a long path a share can be too small for a double.
      if (amounts[i] / sum > 0) {
        keys[kept] = keys[i];
        amounts[kept++] = amounts[i] / sum;
      }
    }
    size = kept;
  }
}
