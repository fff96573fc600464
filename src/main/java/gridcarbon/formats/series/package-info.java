/** Reads time series, long or wide, in the layouts that operators publish. */
@NullMarked
package gridcarbon.formats.series;

import org.jspecify.annotations.NullMarked;
