package gridcarbon.jobs.schedule;

import gridcarbon.formats.time.Zones;
import gridcarbon.jobs.schedule.ScheduledJob.Report;
import gridcarbon.jobs.schedule.ScheduledJob.Run;
import gridcarbon.report.Units;
import gridcarbon.support.BadInputException;
import gridcarbon.support.Listing;
import gridcarbon.support.Spans;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The jobs of a folder, one YAML file each. */
public final class Schedule {
  private static final List<String> COMMON_KEYS = List.of("job", "cron", "timezone", "network");
  private static final List<String> RUN_KEYS = List.of("look_back", "reason");
  private static final List<String> REPORT_KEYS =
      List.of("out", "account", "units", "publish", "accept_gaps");

  private final List<ScheduledJob> jobs;

  private Schedule(List<ScheduledJob> jobs) {
    this.jobs = jobs;
  }

  /** Refuses the whole folder if one file is bad. */
  public static Schedule read(Path folder) {
    Map<String, Path> fileByName = new HashMap<>();
    for (Path file : files(folder)) {
      Path other = fileByName.put(name(file), file);
      if (other != null) {
        throw new BadInputException(
            "%s and %s would be the same job; rename one".formatted(other, file));
      }
    }
    return new Schedule(
        fileByName.values().stream()
            .sorted()
            .map(Schedule::job)
            .sorted(Comparator.comparing(ScheduledJob::isReport))
            .toList());
  }

  /** Runs come before reports. */
  List<ScheduledJob> jobs() {
    return jobs;
  }

  /** Each job with the next time that it is due. */
  public Listing listing(Instant now) {
    Listing listing =
        Listing.of("jobs", "job", "kind", "network", "timezone", "next", "next_local", "then");
    for (ScheduledJob job : jobs) {
      Timetable times = job.timetable();
      Instant next = times.next(now);
      listing.add(
          job.name(),
          job.isReport() ? "report" : "run",
          job.network(),
          times.zone().getId(),
          next,
          next.atZone(times.zone()).toOffsetDateTime().toString(),
          times.next(next));
    }
    return listing;
  }

  private static List<Path> files(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(
          "%s is not a folder; name the folder of job files with --jobs".formatted(folder));
    }
    try (Stream<Path> all = Files.list(folder)) {
      // Editors and Kubernetes keep files of their own under names that start with a dot.
      List<Path> files =
          all.filter(file -> file.getFileName().toString().matches("(?is)[^.].*\\.ya?ml"))
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw new BadInputException(
            "%s holds no job file; their names end in .yml".formatted(folder));
      }
      return files;
    } catch (IOException e) {
      throw new BadInputException("%s cannot be read: %s".formatted(folder, e), e);
    }
  }

  private static String name(Path file) {
    String name = file.getFileName().toString();
    return name.substring(0, name.lastIndexOf('.'));
  }

  private static ScheduledJob job(Path file) {
    Settings settings = new Settings(file);
    settings.refuseUnknown(
        Stream.of(COMMON_KEYS, RUN_KEYS, REPORT_KEYS).flatMap(List::stream).toList());
    boolean isRun =
        settings.required("job", "run", text -> oneOf(text, "run", "report")).equals("run");
    for (String key : isRun ? REPORT_KEYS : RUN_KEYS) {
      settings.refuse(key, "is only for a " + (isRun ? "report" : "run"));
    }
    ZoneId zone = settings.optional("timezone", Zones::parse).orElse(ZoneId.of("UTC"));
    Timetable timetable =
        settings.required("cron", "\"5 * * * *\"", text -> new Timetable(text, zone));
    String network = settings.optional("network", Function.identity()).orElse(null);
    if (network == null) {
      settings.refuse("account", "needs a network");
    }
    return new ScheduledJob(
        name(file), timetable, network, isRun ? run(settings) : report(settings));
  }

  private static Run run(Settings settings) {
    Optional<Duration> lookBack =
        settings.optional("look_back", Schedule::lookBack).flatMap(Function.identity());
    return new Run(
        lookBack.orElse(null), settings.optional("reason", Function.identity()).orElse(null));
  }

  private static Report report(Settings settings) {
    boolean publish = settings.optional("publish", Schedule::isTrue).orElse(false);
    boolean acceptGaps = settings.optional("accept_gaps", Schedule::isTrue).orElse(false);
    if (acceptGaps && !publish) {
      settings.refuse("accept_gaps", "needs publish: true");
    }
    return new Report(
        settings.required("out", "reports", Schedule::path),
        settings.optional("account", Function.identity()).orElse(null),
        settings
            .optional("units", text -> oneOf(text, "kg", "lb").equals("kg") ? Units.KG : Units.LB)
            .orElse(Units.KG),
        publish,
        acceptGaps);
  }

  private static Optional<Duration> lookBack(String text) {
    return text.equalsIgnoreCase("all") ? Optional.empty() : Optional.of(Spans.parse(text));
  }

  private static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new BadInputException(e.getReason(), e);
    }
  }

  private static boolean isTrue(String text) {
    return List.of("true", "yes").contains(oneOf(text, "true", "false", "yes", "no"));
  }

  private static String oneOf(String text, String... words) {
    String word = text.toLowerCase(Locale.ROOT);
    if (!List.of(words).contains(word)) {
      throw new BadInputException("takes %s or %s, not \"%s\"".formatted(words[0], words[1], text));
    }
    return word;
  }
}
