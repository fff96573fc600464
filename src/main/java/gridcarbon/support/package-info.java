/** Small pieces with no subject of their own. */
@NullMarked
package gridcarbon.support;

import org.jspecify.annotations.NullMarked;
