/** Measures a run by stage, beside the paper's method and a bare COPY. */
@NullMarked
package gridcarbon.jobs.benchmark;

import org.jspecify.annotations.NullMarked;
