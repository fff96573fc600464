package gridcarbon.formats.time;

/** What a file says of a time that the clock may show twice. */
public enum Mark {
  NONE,
  FIRST,
  SECOND,
  /** "DST", which some operators put on summer time and others on the repeated hour alone. */
  DST,
  NOT_DST
}
