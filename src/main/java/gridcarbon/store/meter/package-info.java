/** Consumers' meter readings: append-only like the other inputs, and no part of the dispatch. */
@NullMarked
package gridcarbon.store.meter;

import org.jspecify.annotations.NullMarked;
