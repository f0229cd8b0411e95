/** The outcome and the residuals, summarised for a look at a trial and at its fit. */
@NullMarked
package org.ctwedge.diagnostic;

import org.jspecify.annotations.NullMarked;
