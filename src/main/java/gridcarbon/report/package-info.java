/** The monthly report's figures: one pass over a month's stored results, summed into tables. */
@NullMarked
package gridcarbon.report;

import org.jspecify.annotations.NullMarked;
