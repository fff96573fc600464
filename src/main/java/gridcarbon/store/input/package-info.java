/** The series that the jobs read. */
@NullMarked
package gridcarbon.store.input;

import org.jspecify.annotations.NullMarked;
