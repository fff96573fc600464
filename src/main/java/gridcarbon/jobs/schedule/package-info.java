/** Jobs that run by the clock: their files, their times, and catching up on what was missed. */
@NullMarked
package gridcarbon.jobs.schedule;

import org.jspecify.annotations.NullMarked;
