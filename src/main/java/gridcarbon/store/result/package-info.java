/** Runs, revisions and their figures. */
@NullMarked
package gridcarbon.store.result;

import org.jspecify.annotations.NullMarked;
