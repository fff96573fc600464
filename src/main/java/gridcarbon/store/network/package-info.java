/** Networks and their versions. */
@NullMarked
package gridcarbon.store.network;

import org.jspecify.annotations.NullMarked;
