package gridcarbon.store.input;

import java.util.List;

/** Drops from a batch each value that would change nothing, and counts what it saw. */
final class Sifter {
  private final KeyIndex index;

  // By key, for the interval at hand.
  private final boolean[] isStored;
  private final double[] stored;
  private final double[] storedToMw;
  private final int[] lastPlace;

  long added;
  long corrected;
  long unchanged;

  /** Empty cells for which a stored value stands. */
  long keptOverEmpty;

  Sifter(KeyIndex index) {
    this.index = index;
    int keys = index.ids().size();
    isStored = new boolean[keys];
    stored = new double[keys];
    storedToMw = new double[keys];
    lastPlace = new int[keys];
  }

  /** Takes the interval's stored entries oldest first. */
  void sift(Batch batch, List<Entry> entries) {
    for (int i = 0; i < batch.size; i++) {
      isStored[batch.keys[i]] = false;
      lastPlace[batch.keys[i]] = i;
    }
    entries.forEach(this::remember);
    int kept = 0;
    for (int i = 0; i < batch.size; i++) {
      int key = batch.keys[i];
      if (lastPlace[key] == i && changes(key, batch.values[i], batch.secondValue(i))) {
        batch.put(kept++, key, batch.values[i], batch.secondValue(i));
      }
    }
    batch.size = kept;
  }

  private void remember(Entry entry) {
    int[] keys = index.placesOf(entry.keys());
    for (int i = 0; i < keys.length; i++) {
      if (keys[i] >= 0) {
        isStored[keys[i]] = true;
        stored[keys[i]] = entry.values()[i];
        storedToMw[keys[i]] = entry.toMw().length == 0 ? Double.NaN : entry.toMw()[i];
      }
    }
  }

  private boolean changes(int key, double value, double toMw) {
    boolean hasValue = isStored[key] && !Double.isNaN(stored[key]);
    if (Double.isNaN(value)) {
      keptOverEmpty += hasValue ? 1 : 0;
      return !isStored[key];
    }
    if (!hasValue) {
      added++;
      return true;
    }
    if (value == stored[key] && Double.compare(toMw + 0.0, storedToMw[key]) == 0) {
      unchanged++;
      return false;
    }
    corrected++;
    return true;
  }
}
