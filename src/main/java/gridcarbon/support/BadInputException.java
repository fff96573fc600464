package gridcarbon.support;

/**
 * A user's mistake. The message names the place and the cause, and is shown with no stack trace.
 */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
