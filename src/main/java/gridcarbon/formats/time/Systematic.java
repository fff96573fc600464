package gridcarbon.formats.time;

/** A fault in a row's time that many rows will share, so that it is reported once. */
final class Systematic extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Equal for faults that one message covers. */
  final String kind;

  Systematic(String kind, String cause) {
    super(cause, null, false, false);
    this.kind = kind;
  }
}
