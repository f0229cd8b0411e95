/** Finding and correcting recruitment that shifts with the intervention. */
@NullMarked
package org.ctwedge.recruitment;

import org.jspecify.annotations.NullMarked;
