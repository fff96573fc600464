/** Tables on standard output, as text, CSV or JSON, and progress on standard error. */
@NullMarked
package gridcarbon.cli.output;

import org.jspecify.annotations.NullMarked;
