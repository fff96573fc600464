/** Reads and writes networks: MATPOWER, PSS/E and folders of CSV tables. */
@NullMarked
package gridcarbon.formats.cases;

import org.jspecify.annotations.NullMarked;
