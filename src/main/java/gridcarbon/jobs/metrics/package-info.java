/** What jobs tell those who operate them: log lines, and meters for Prometheus. */
@NullMarked
package gridcarbon.jobs.metrics;

import org.jspecify.annotations.NullMarked;
