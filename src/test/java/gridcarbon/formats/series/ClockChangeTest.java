package gridcarbon.formats.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Writes known instants in each of the ways that operators do, and reads them back. */
class ClockChangeTest {
  private static final String CHICAGO = "--timezone America/Chicago";

  @TempDir Path folder;

  enum Style {
    OFFSET("interval_start", "", (t, m) -> t.toOffsetDateTime().toString()),
    LOCAL("Zeit", "", (t, m) -> show(t, "dd.MM.yyyy HH:mm")),
    AM_PM("time", "--month-first", (t, m) -> show(t, "M/d/yyyy h:mm:ss a")),
    DATE_AND_TIME("Date,Time", "--day-first", (t, m) -> show(t, "dd/MM/yyyy,HH:mm")),
    ZONE_COLUMN("Time Stamp,Time Zone", "", (t, m) -> show(t, "yyyy-MM-dd HH:mm:ss,z")),
    REPEAT_FLAG("time,RepeatedHourFlag", "", (t, m) -> local(t) + (isRepeat(t) ? ",Y" : ",N")),
    SUMMER_FLAG("time,is_dst", "", (t, m) -> local(t) + "," + isSummer(t)),
    CLOCK_RANGE("MTU", "", (t, m) -> local(t) + " - " + local(t).plusMinutes(m)),
    TRUE_RANGE("start,end", "", (t, m) -> local(t) + "," + local(t.plusMinutes(m))),
    DASHED_RANGE(
        "time",
        "",
        (t, m) -> show(t, "yyyy-MM-dd HH:mm-") + show(local(t).plusMinutes(m), "HH:mm")),
    CLOCK_ENDING("time", "--hour-ending", (t, m) -> local(t).plusMinutes(m).toString()),
    TRUE_ENDING("interval_end", "", (t, m) -> local(t.plusMinutes(m)).toString()),
    ENDING_DST(
        "Hour Ending",
        "--month-first",
        (t, m) -> show(t, "MM/dd/yyyy ") + endOnClock(t, m) + (isRepeat(t) ? " DST" : "")),
    ENDING_FLAG(
        "OperDay,HourEnding,DSTFlag",
        "",
        (t, m) -> t.toLocalDate() + "," + endOnClock(t, m) + (isRepeat(t) ? ",Y" : ",N")),
    ELAPSED("Year,Month,Day,Period", "", (t, m) -> show(t, "yyyy,M,d,") + (elapsed(t) / m + 1)),
    CLOCK_NUMBERS("Date,Period", "", (t, m) -> t.toLocalDate() + "," + (shown(t) / m + 1)),
    HOUR_AND_INTERVAL(
        "Delivery Date,Delivery Hour,Delivery Interval,Repeated Hour Flag",
        "",
        (t, m) ->
            "%s,%d,%d,%s"
                .formatted(t.toLocalDate(), t.getHour() + 1, t.getMinute() / m + 1, isRepeat(t)));

    final String header;
    final String flags;

    @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
    final BiFunction<ZonedDateTime, Integer, String> writer;

    Style(String header, String flags, BiFunction<ZonedDateTime, Integer, String> writer) {
      this.header = header;
      this.flags = flags;
      this.writer = writer;
    }
  }

  private static String show(TemporalAccessor time, String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.US).format(time);
  }

  private static LocalDateTime local(ZonedDateTime time) {
    return time.toLocalDateTime();
  }

  private static boolean isRepeat(ZonedDateTime time) {
    return !time.equals(time.withEarlierOffsetAtOverlap());
  }

  private static boolean isSummer(ZonedDateTime time) {
    return time.getZone().getRules().isDaylightSavings(time.toInstant());
  }

  private static int shown(ZonedDateTime time) {
    return 60 * time.getHour() + time.getMinute();
  }

  private static long elapsed(ZonedDateTime time) {
    return ChronoUnit.MINUTES.between(time.toLocalDate().atStartOfDay(time.getZone()), time);
  }

  private static String endOnClock(ZonedDateTime start, int minutes) {
    int end = shown(start) + minutes;
    return "%02d:%02d".formatted(end / 60, end % 60);
  }

  @ParameterizedTest
  @EnumSource
  void readsBothClockChangesAndTheLeapDay(Style style) {
    for (String day :
        List.of(
            "America/Chicago 2021-03-14",
            "America/New_York 2024-11-03",
            "Europe/Zurich 2019-10-27",
            "Europe/London 2024-03-31",
            "Australia/Sydney 2024-04-07",
            "Europe/Berlin 2024-02-29")) {
      ZoneId zone = ZoneId.of(day.substring(0, day.indexOf(' ')));
      LocalDate date = LocalDate.parse(day.substring(day.indexOf(' ') + 1));
      check(style, zone, date, zone.getId().startsWith("Europe") ? 15 : 60);
    }
  }

  private void check(Style style, ZoneId zone, LocalDate date, int minutes) {
    List<String> expected = new ArrayList<>();
    List<String> north = new ArrayList<>();
    List<String> south = new ArrayList<>();
    List<String> wide = new ArrayList<>();
    ZonedDateTime end = date.plusDays(1).atStartOfDay(zone);
    for (var t = date.atStartOfDay(zone); t.isBefore(end); t = t.plusMinutes(minutes)) {
      int value = wide.size() + 1;
      String time = style.writer.apply(t, minutes);
      expected.add(Imports.time(t.toEpochSecond()) + " NORTH " + value);
      expected.add(Imports.time(t.toEpochSecond()) + " SOUTH -" + value);
      north.add(time + ",NORTH," + value);
      south.add(time + ",SOUTH,-" + value);
      wide.add(time + "," + value + ",-" + value);
    }
    Imports imports = new Imports(folder).every(minutes);
    String flags = style.flags + " --timezone " + zone;
    String byKey = String.join("|", Stream.concat(north.stream(), south.stream()).toList());
    assertThat(imports.load(style.header + ",bus,demand_mw|" + byKey, flags))
        .as("by key, %s %s every %d", zone, date, minutes)
        .isEqualTo(expected);
    Collections.reverse(wide);
    assertThat(imports.load(style.header + ",NORTH,SOUTH|" + String.join("|", wide), flags))
        .as("latest first, %s %s every %d", zone, date, minutes)
        .isEqualTo(expected);
  }

  private List<String> load(String rows, String flags) {
    return new Imports(folder).load(rows, flags);
  }

  @Test
  void readsHour25InTheNightAsTheRepeatedHour() {
    assertThat(load("Date,Hour,NORTH|2021-11-07,2,2|2021-11-07,25,25|2021-11-07,3,3", CHICAGO))
        .containsExactly(
            "2021-11-07T06:00 NORTH 2", "2021-11-07T07:00 NORTH 25", "2021-11-07T08:00 NORTH 3");
  }

  @Test
  void readsARangeWhoseEndAloneNamesTheNewOffset() {
    assertThat(load("MTU (CET/CEST),NORTH|31/03/2024 01:00 - 31/03/2024 03:00 (CEST),1", ""))
        .containsExactly("2024-03-31T00:00 NORTH 1");
  }

  @Test
  void passesOverAnEmptyRowForTheSkippedHour() {
    assertThat(load("HE,NORTH|2021-03-14 02:00,2|2021-03-14 03:00,N/A|2021-03-14 04:00,4", CHICAGO))
        .containsExactly("2021-03-14T07:00 NORTH 2", "2021-03-14T08:00 NORTH 4");
  }

  @Test
  void refusesAValueInTheSkippedHour() {
    assertThatThrownBy(() -> load("time,NORTH|2021-03-14 02:00,5", CHICAGO))
        .hasMessageContainingAll("line 2", "does not exist", "--timezone -06:00");
    StringBuilder day = new StringBuilder("Date,Hour,NORTH");
    for (int hour = 1; hour <= 24; hour++) {
      day.append("|2021-03-14,").append(hour).append(",5");
    }
    assertThatThrownBy(() -> load(day.toString(), CHICAGO)).hasMessageContaining("only 23 hours");
    assertThat(load(day.toString(), "--timezone -06:00")).hasSize(24);
  }

  @Test
  void asksWhichHourALoneRepeatedTimeIs() {
    String rows = "time,NORTH|2021-11-07 01:00,5";
    assertThatThrownBy(() -> load(rows, CHICAGO))
        .hasMessageContainingAll("line 2", "comes twice", "--repeated-hour");
    assertThat(load(rows, CHICAGO + " --repeated-hour second"))
        .containsExactly("2021-11-07T07:00 NORTH 5");
  }

  @Test
  void refusesTwinsInAFileWithNoOrder() {
    String rows =
        "time,NORTH|2021-11-07 03:00,1|2021-11-07 01:00,2|2021-11-07 05:00,3|2021-11-07 01:00,4";
    assertThatThrownBy(() -> load(rows, CHICAGO)).hasMessageContaining("comes twice");
  }

  @Test
  void suggestsAZoneWhereAnHourRepeatsInUtc() {
    assertThatThrownBy(() -> load("time,NORTH|2021-11-07 01:00,1|2021-11-07 01:00,2", ""))
        .hasMessageContainingAll("two different values", "--timezone");
  }
}
