package gridcarbon.cli.output;

import gridcarbon.jobs.Progress;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Progress with rate and time left: a bar on a terminal, and now and then a line in a log. */
public final class ProgressDisplay implements Progress, AutoCloseable {
  private static final Duration BETWEEN_LINES = Duration.ofSeconds(5);
  private static final int BAR_COLUMNS = 79;

  private final PrintWriter err;
  private final String task;
  private final boolean isTerminal;
  private @Nullable ProgressBar bar;
  private long total;
  private long done;
  private long startNanos;
  private long nextLineNanos;

  public ProgressDisplay(PrintWriter err, String task, boolean isTerminal) {
    this.err = err;
    this.task = task;
    this.isTerminal = isTerminal;
  }

  @Override
  public synchronized void expect(int intervals) {
    if (total == 0) {
      startNanos = System.nanoTime();
      nextLineNanos = startNanos;
    }
    total = done + intervals;
    if (bar != null) {
      bar.maxHint(total);
    } else if (isTerminal) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(total)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .setSpeedUnit(ChronoUnit.SECONDS)
              .showSpeed()
              .setConsumer(new DelegatingProgressBarConsumer(this::redraw, BAR_COLUMNS))
              .build();
    }
  }

  @Override
  public synchronized void advance(int intervals) {
    done += intervals;
    long now = System.nanoTime();
    if (bar != null) {
      bar.stepTo(done);
    } else if (intervals > 0 && now - nextLineNanos >= 0) {
      nextLineNanos = now + BETWEEN_LINES.toNanos();
      double perSecond = done / Math.max((now - startNanos) / 1e9, 1e-3);
      long secondsLeft = Math.round(Math.max(0, total - done) / perSecond);
      err.println(
          String.format(
              Locale.ROOT,
              "%s: %,d of %,d intervals, %,.1f a second, %d:%02d left",
              task,
              done,
              total,
              perSecond,
              secondsLeft / 60,
              secondsLeft % 60));
    }
  }

  @Override
  public synchronized void close() {
    if (bar != null) {
      bar.close();
      err.println();
    }
  }

  private void redraw(String line) {
    err.print("\r" + line);
    err.flush();
  }
}
