/** The Cox model under working independence: risk sets, the partial likelihood and baselines. */
@NullMarked
package org.ctwedge.internal.cox;

import org.jspecify.annotations.NullMarked;
