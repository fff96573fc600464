/** Checks stored results against their recorded inputs. */
@NullMarked
package gridcarbon.jobs.verify;

import org.jspecify.annotations.NullMarked;
