/** From columns of data to a checked trial. */
@NullMarked
package org.ctwedge.trial;

import org.jspecify.annotations.NullMarked;
