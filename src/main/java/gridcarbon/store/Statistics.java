package gridcarbon.store;

/** Keeps the planner informed. The embedded server seldom runs long enough for autovacuum to. */
public final class Statistics {
  private Statistics() {}

  /** Analyses each of this login's tables that has grown by a fifth since it last was. */
  public static void refresh(Database database) {
    database.change(
        session -> {
          // A small sample serves, and arrays need none: no query filters on them.
          session.sql().execute("SET LOCAL default_statistics_target = 10");
          session
              .sql()
              .fetch(
                  """
                  WITH grown AS (
                    SELECT oid FROM pg_class
                    WHERE relnamespace IN ('ledger'::regnamespace, 'ledger_month'::regnamespace)
                      AND relkind = 'r' AND relpersistence = 'p' AND pg_has_role(relowner, 'USAGE')
                      AND pg_relation_size(oid) / current_setting('block_size')::int > relpages * 1.2)
                  SELECT format('ANALYZE (SKIP_LOCKED) %s (%s)', attrelid::regclass,
                                string_agg(quote_ident(attname), ', '))
                  FROM pg_attribute
                  WHERE attrelid IN (SELECT oid FROM grown) AND attnum > 0 AND NOT attisdropped
                    AND format_type(atttypid, NULL) NOT LIKE '%[]'
                  GROUP BY attrelid
                  """)
              .getValues(0, String.class)
              .forEach(statement -> session.sql().execute(statement));
        });
  }
}
