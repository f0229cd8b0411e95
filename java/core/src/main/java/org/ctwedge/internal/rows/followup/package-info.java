/** Times at risk, and follow-up that passes a cluster's switch. */
@NullMarked
package org.ctwedge.internal.rows.followup;

import org.jspecify.annotations.NullMarked;
