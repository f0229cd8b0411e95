/** Simulation studies: many scenarios and analyses, many times over. */
@NullMarked
package org.ctwedge.study;

import org.jspecify.annotations.NullMarked;
