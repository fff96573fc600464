/**
 * A report's CSV tables, workbook and manifest, and the folder that takes them whole or not at all.
 */
@NullMarked
package gridcarbon.report.files;

import org.jspecify.annotations.NullMarked;
