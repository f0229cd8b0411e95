/** The command line's pictures, as SVG. */
@NullMarked
package org.ctwedge.io.plot;

import org.jspecify.annotations.NullMarked;
