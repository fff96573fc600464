/** What a manager and its workers know of each other, beside the requests that Spring carries. */
@NullMarked
package gridcarbon.store.channel;

import org.jspecify.annotations.NullMarked;
