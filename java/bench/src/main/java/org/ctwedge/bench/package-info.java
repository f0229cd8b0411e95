/** Benchmarks. bench/run runs them. */
@NullMarked
package org.ctwedge.bench;

import org.jspecify.annotations.NullMarked;
