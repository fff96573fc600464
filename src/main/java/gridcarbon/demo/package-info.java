/** A made-up grid and a month of its hours, for trying the program with no files. */
@NullMarked
package gridcarbon.demo;

import org.jspecify.annotations.NullMarked;
