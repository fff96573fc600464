/**
 * The only code that knows SQL. This package connects and migrates; those below it read and write
 * one subject each.
 */
@NullMarked
package gridcarbon.store;

import org.jspecify.annotations.NullMarked;
