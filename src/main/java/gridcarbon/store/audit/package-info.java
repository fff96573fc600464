/** Queries for people: an auditor's own, and those behind status, explain and verify. */
@NullMarked
package gridcarbon.store.audit;

import org.jspecify.annotations.NullMarked;
