/** Stores a network or a series, all or nothing, and says what changed. */
@NullMarked
package gridcarbon.jobs.imports;

import org.jspecify.annotations.NullMarked;
