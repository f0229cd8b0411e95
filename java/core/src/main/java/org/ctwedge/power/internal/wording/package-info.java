/** The sentences that describe a scenario, and the notes beside a power. */
@NullMarked
package org.ctwedge.power.internal.wording;

import org.jspecify.annotations.NullMarked;
