package gridcarbon.grid;

/** What carries power between two buses. Flow is positive from {@code fromBus} to {@code toBus}. */
public sealed interface Line permits Branch, DcLine {
  String id();

  int fromBus();

  int toBus();

  boolean inService();
}
