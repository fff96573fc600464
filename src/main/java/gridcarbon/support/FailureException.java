package gridcarbon.support;

/** A failure of the surroundings that the message explains in full, so it needs no stack trace. */
public final class FailureException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public FailureException(String message) {
    super(message);
  }

  public FailureException(String message, Throwable cause) {
    super(message, cause);
  }
}
