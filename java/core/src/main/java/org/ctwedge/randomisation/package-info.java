/** Inference from the random allocation of sequences to clusters. */
@NullMarked
package org.ctwedge.randomisation;

import org.jspecify.annotations.NullMarked;
