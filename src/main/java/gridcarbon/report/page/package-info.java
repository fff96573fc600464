/** The report as one HTML page. Its template, style and chart script are resources beside it. */
@NullMarked
package gridcarbon.report.page;

import org.jspecify.annotations.NullMarked;
