package gridcarbon.store.result;

import java.util.Locale;

/** What came of a stored interval. */
public enum Status {
  SOLVED,
  INFEASIBLE,
  INCOMPLETE,
  FAILED;

  /** The word for it in SQL and messages. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
