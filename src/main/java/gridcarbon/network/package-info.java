/** The DC power flow: islands, a sparse factorisation, and shift factors on demand. */
@NullMarked
package gridcarbon.network;

import org.jspecify.annotations.NullMarked;
