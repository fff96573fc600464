/** A whole ledger as one file, for any server: the embedded one has no pg_dump. */
@NullMarked
package gridcarbon.store.backup;

import org.jspecify.annotations.NullMarked;
