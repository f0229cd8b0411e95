/** What is checked on the way from columns to a fit. */
@NullMarked
package org.ctwedge.internal.checks;

import org.jspecify.annotations.NullMarked;
