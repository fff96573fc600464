package gridcarbon.store.backup;

import gridcarbon.store.Session;
import java.util.List;

/**
 * A table that a backup holds. Both parts come from the catalogue and are quoted for SQL.
 *
 * @param columns those that are stored, not generated, with commas between
 */
record LedgerTable(String name, String columns) {

  /** Each stands after the tables that it refers to. */
  static List<LedgerTable> all(Session session) {
    return session
        .sql()
        .fetch(
            """
            WITH RECURSIVE chain AS (
              SELECT oid, 0 AS depth FROM pg_class
              WHERE relnamespace = 'ledger'::regnamespace AND relkind IN ('r', 'p')
                AND relpersistence = 'p' AND relname <> 'flyway_schema_history'
              UNION
              SELECT conrelid, depth + 1 FROM chain JOIN pg_constraint ON confrelid = chain.oid
              WHERE conrelid <> confrelid AND connamespace = 'ledger'::regnamespace)
            SELECT format('ledger.%I', relname),
                   (SELECT string_agg(quote_ident(attname), ', ' ORDER BY attnum) FROM pg_attribute
                    WHERE attrelid = oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '')
            FROM chain JOIN pg_class USING (oid)
            GROUP BY oid, relname
            ORDER BY max(depth), relname""")
        .map(row -> new LedgerTable(row.get(0, String.class), row.get(1, String.class)));
  }
}
