/** Reads delimited text and workbooks, however they were saved. */
@NullMarked
package gridcarbon.formats.table;

import org.jspecify.annotations.NullMarked;
