/** Proportional sharing: whose power is at each bus and on each line. */
@NullMarked
package gridcarbon.trace;

import org.jspecify.annotations.NullMarked;
