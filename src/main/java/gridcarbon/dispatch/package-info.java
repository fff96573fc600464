/**
 * The least-cost dispatch with its ties settled, and how it answers more demand. Only this package
 * knows OR-Tools.
 */
@NullMarked
package gridcarbon.dispatch;

import org.jspecify.annotations.NullMarked;
