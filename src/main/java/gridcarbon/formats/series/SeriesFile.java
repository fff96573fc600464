package gridcarbon.formats.series;

/** What a time series file holds. */
public enum SeriesFile {
  LOAD,
  AVAILABILITY,
  OFFERS,
  RATES,
  OUTAGES,
  OUTPUT,
  FLOWS
}
