/** The Spring Batch job that reads a month, writes its report, and publishes it. */
@NullMarked
package gridcarbon.jobs.report;

import org.jspecify.annotations.NullMarked;
