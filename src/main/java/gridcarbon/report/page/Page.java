package gridcarbon.report.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Mustache;
import gridcarbon.report.Report;
import gridcarbon.report.Sum;
import gridcarbon.support.Wording;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;

/** Writes report.html. */
public final class Page {
  private Page() {}

  public static void write(Report report, OutputStream out) throws IOException {
    Sum headline = report.headline();
    out.write(
        Mustache.compiler()
            .compile(
                "<!doctype html><meta charset=utf-8><title>{{title}}</title><h1>{{title}}</h1>{{#gaps}}<p>Gap: {{.}}{{/gaps}}<p>{{energy}} MWh, {{emissions}} kg CO2")
            .execute(
                Map.of(
                    "title",
                    report.subject().label(),
                    "gaps",
                    report.gaps(),
                    "energy",
                    Wording.exact(headline.energyMwh()),
                    "emissions",
                    Wording.exact(headline.emissionsKg())))
            .getBytes(UTF_8));
  }
}
