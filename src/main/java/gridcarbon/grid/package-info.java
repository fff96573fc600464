/**
 * The model that every other package speaks: a grid over dense indices, and one interval's
 * conditions.
 */
@NullMarked
package gridcarbon.grid;

import org.jspecify.annotations.NullMarked;
