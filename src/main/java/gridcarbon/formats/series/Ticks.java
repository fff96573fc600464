package gridcarbon.formats.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One bit for each key and interval that has had a value. */
final class Ticks {
  private static final int BLOCK_BITS = 12;

  private final List<Map<Long, long[]>> blocksByKey = new ArrayList<>();
  private long[][] recentWords = new long[0][];
  private long[] recentBlocks = new long[0];

  /** Sets a bit. False where it was already set. */
  boolean tick(int key, long interval) {
    long block = interval >> BLOCK_BITS;
    if (key >= recentWords.length || recentWords[key] == null || recentBlocks[key] != block) {
      fetch(key, block);
    }
    int bit = (int) (interval - (block << BLOCK_BITS));
    long[] words = recentWords[key];
    long before = words[bit >>> 6];
    long mask = 1L << (bit & 63);
    words[bit >>> 6] = before | mask;
    return (before & mask) == 0;
  }

  private void fetch(int key, long block) {
    if (key >= recentWords.length) {
      recentWords = Arrays.copyOf(recentWords, 2 * key + 1);
      recentBlocks = Arrays.copyOf(recentBlocks, recentWords.length);
    }
    while (blocksByKey.size() <= key) {
      blocksByKey.add(new HashMap<>());
    }
    recentBlocks[key] = block;
    recentWords[key] =
        blocksByKey.get(key).computeIfAbsent(block, b -> new long[(1 << BLOCK_BITS) / Long.SIZE]);
  }
}
