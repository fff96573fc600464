package gridcarbon.support;

import java.util.List;
import java.util.stream.IntStream;

/** What {@link List} lacks. */
public final class Lists {
  private Lists() {}

  /** The items in order, in pieces of this size; the last may be shorter. */
  public static <T> List<List<T>> pieces(List<T> items, int size) {
    return IntStream.iterate(0, from -> from < items.size(), from -> from + size)
        .mapToObj(from -> items.subList(from, Math.min(from + size, items.size())))
        .toList();
  }

  public static <T> T last(List<T> items) {
    return items.get(items.size() - 1);
  }
}
