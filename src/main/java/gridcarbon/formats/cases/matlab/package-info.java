/**
 * Runs the small part of MATLAB that case files are written in: literals, column arithmetic and
 * {@code if}. It has no loops and reaches nothing outside the text. Whatever it does not know is
 * refused at its line, never skipped. Start at {@link gridcarbon.formats.cases.matlab.Script}.
 */
@NullMarked
package gridcarbon.formats.cases.matlab;

import org.jspecify.annotations.NullMarked;
