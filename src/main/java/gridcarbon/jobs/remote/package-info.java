/**
 * A run shared among worker processes: Spring Batch's remote partitioning over a PostgreSQL
 * channel.
 */
@NullMarked
package gridcarbon.jobs.remote;

import org.jspecify.annotations.NullMarked;
