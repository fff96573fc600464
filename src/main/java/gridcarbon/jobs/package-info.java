/** The work that Spring Batch runs, and the rules that decide which intervals need it. */
@NullMarked
package gridcarbon.jobs;

import org.jspecify.annotations.NullMarked;
