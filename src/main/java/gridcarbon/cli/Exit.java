package gridcarbon.cli;

/** The exit statuses, which scripts rely on. */
final class Exit {
  static final int DONE = 0;
  static final int FAILED = 1;

  /** Nothing was stored. */
  static final int BAD_INPUT = 2;

  /** Finished, but some interval is not solved, or verify found a difference. */
  static final int NOT_CLEAN = 3;

  private Exit() {}
}
