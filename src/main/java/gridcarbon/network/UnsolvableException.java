package gridcarbon.network;

/** One interval cannot be computed. The message is for the user, and other intervals go on. */
public final class UnsolvableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UnsolvableException(String message) {
    super(message);
  }
}
