/** The commands. They parse, call the other packages and print. */
@NullMarked
package gridcarbon.cli;

import org.jspecify.annotations.NullMarked;
