/** Published reports, and the queries that rebuild a report's tables. */
@NullMarked
package gridcarbon.store.report;

import org.jspecify.annotations.NullMarked;
