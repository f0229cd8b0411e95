/** The one linear model that every fit ends as, and all that inference sees of it. */
@NullMarked
package org.ctwedge.internal.working;

import org.jspecify.annotations.NullMarked;
