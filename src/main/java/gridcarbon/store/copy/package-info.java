/** PostgreSQL's binary COPY format, for the bulk of the data. */
@NullMarked
package gridcarbon.store.copy;

import org.jspecify.annotations.NullMarked;
