package gridcarbon.cli.output;

import gridcarbon.support.Listing;
import java.io.PrintWriter;
import java.util.List;

/** How tables are printed. */
public enum Format {
  /** For people: aligned and rounded. */
  TABLE,
  CSV,
  /** An array with an object for each row. */
  JSON;

  /** Starts a table whose rows are printed as they come. */
  public RowPrinter open(PrintWriter out, List<String> columns) {
    return switch (this) {
      case TABLE -> new TextPrinter(out, columns);
      case CSV -> new CsvPrinter(out, columns);
      case JSON -> new JsonPrinter(out, columns);
    };
  }

  public void print(PrintWriter out, Listing listing) {
    RowPrinter printer = open(out, listing.columns());
    listing.rows().forEach(printer::row);
    printer.finish();
  }

  /** Prints tables under their names: in JSON as one object, in CSV with an empty line between. */
  public void print(PrintWriter out, List<Listing> listings) {
    String separator = this == JSON ? "{" : "";
    for (Listing listing : listings) {
      if (this == TABLE && listing.rows().isEmpty()) {
        continue;
      }
      out.print(separator);
      separator = this == JSON ? "," : "\n";
      if (this == JSON) {
        out.print("\"" + listing.name() + "\": ");
      } else if (this == TABLE) {
        out.print("== " + listing.name().replace('_', ' ') + "\n");
      }
      print(out, this == TABLE ? TextPrinter.upright(listing) : listing);
    }
    out.print(this == JSON ? "}\n" : "");
  }
}
