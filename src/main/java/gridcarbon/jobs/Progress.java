package gridcarbon.jobs;

/** Hears how far a job has come, from any thread. */
public interface Progress {
  Progress SILENT =
      new Progress() {
        @Override
        public void expect(int intervals) {}

        @Override
        public void advance(int intervals) {}
      };

  /** This many more are to be done. */
  void expect(int intervals);

  /** This many more are done. */
  void advance(int intervals);
}
