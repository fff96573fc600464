/** The record of scheduled jobs, by which schedulers catch up and keep out of each other's way. */
@NullMarked
package gridcarbon.store.schedule;

import org.jspecify.annotations.NullMarked;
