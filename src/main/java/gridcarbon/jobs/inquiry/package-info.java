/** The tables that solve, status and explain show. */
@NullMarked
package gridcarbon.jobs.inquiry;

import org.jspecify.annotations.NullMarked;
