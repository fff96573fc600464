/** Reads times as people and operators write them, and places them on a network's intervals. */
@NullMarked
package gridcarbon.formats.time;

import org.jspecify.annotations.NullMarked;
