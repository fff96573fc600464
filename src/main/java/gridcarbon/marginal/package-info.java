/** Prices and both marginal emission rates, for an increase of demand at each bus. */
@NullMarked
package gridcarbon.marginal;

import org.jspecify.annotations.NullMarked;
