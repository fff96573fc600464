package gridcarbon.dispatch;

/** What came of dispatching one interval. */
public sealed interface Dispatch permits Optimum, Dispatch.Infeasible {

  /** No dispatch meets the demand; {@code detail} says why, in MW and by name. */
  record Infeasible(String detail) implements Dispatch {}
}
