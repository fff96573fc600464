package gridcarbon.store.input;

import java.util.Arrays;

/** The values of one series and interval that wait to be written. */
final class Batch {
  int size;
  int[] keys;
  double[] values;

  /** Empty unless the series is of flows. */
  double[] toMw;

  Batch(int capacity, boolean hasTwoValues) {
    keys = new int[capacity];
    values = new double[capacity];
    toMw = new double[hasTwoValues ? capacity : 0];
  }

  void add(int key, double value, double secondValue) {
    if (size == keys.length) {
      int capacity = size + size / 2 + 1;
      keys = Arrays.copyOf(keys, capacity);
      values = Arrays.copyOf(values, capacity);
      toMw = toMw.length == 0 ? toMw : Arrays.copyOf(toMw, capacity);
    }
    put(size++, key, value, secondValue);
  }

  void put(int place, int key, double value, double secondValue) {
    keys[place] = key;
    values[place] = value;
    if (toMw.length > 0) {
      toMw[place] = secondValue;
    }
  }

  double secondValue(int place) {
    return toMw.length == 0 ? Double.NaN : toMw[place];
  }
}
