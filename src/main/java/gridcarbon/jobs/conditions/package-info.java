/** Turns an interval's stored inputs into the engine's conditions, or says what they lack. */
@NullMarked
package gridcarbon.jobs.conditions;

import org.jspecify.annotations.NullMarked;
