package gridcarbon.jobs.conditions;

import gridcarbon.store.input.Entry;
import gridcarbon.store.input.KeyIndex;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The current values of one series in one interval, by the grid's index. */
final class Given {
  /** NaN where there is none. */
  final double[] value;

  final double[] toMw;

  /** True for a value, and for an empty cell. */
  final boolean[] isStated;

  /** The size of the values for keys that this version of the network does not have. */
  final Map<String, Double> strayMw = new TreeMap<>();

  final List<String> ids;

  /** Takes the series' entries oldest first. */
  Given(KeyIndex index, List<Entry> entries) {
    ids = index.ids();
    value = new double[ids.size()];
    toMw = new double[ids.size()];
    isStated = new boolean[ids.size()];
    Arrays.fill(value, Double.NaN);
    for (Entry entry : entries) {
      int[] places = index.placesOf(entry.keys());
      for (int i = 0; i < places.length; i++) {
        double second = entry.toMw().length == 0 ? 0 : entry.toMw()[i];
        if (places[i] < 0) {
          strayMw.put(entry.keys().get(i), Math.max(Math.abs(entry.values()[i]), Math.abs(second)));
        } else {
          value[places[i]] = entry.values()[i];
          toMw[places[i]] = second;
          isStated[places[i]] = true;
        }
      }
    }
  }

  boolean has(int place) {
    return !Double.isNaN(value[place]);
  }

  boolean isNonZero(int place) {
    return has(place) && (value[place] != 0 || toMw[place] != 0);
  }
}
