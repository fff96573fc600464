package gridcarbon.formats.cases;

/** Where something is written, for messages. A line of 0 is unknown. */
record Place(String file, long line) {
  @Override
  public String toString() {
    return line > 0 ? file + ", line " + line : file;
  }
}
