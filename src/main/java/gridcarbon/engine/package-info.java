/** One interval from conditions to checked figures: dispatch, tracing, marginal rates. */
@NullMarked
package gridcarbon.engine;

import org.jspecify.annotations.NullMarked;
