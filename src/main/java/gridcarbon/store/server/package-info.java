/** Where the database is: a user's server, or the embedded one that commands share. */
@NullMarked
package gridcarbon.store.server;

import org.jspecify.annotations.NullMarked;
