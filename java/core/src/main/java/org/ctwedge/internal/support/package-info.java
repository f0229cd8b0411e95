/** Threads, random streams and other plumbing. */
@NullMarked
package org.ctwedge.internal.support;

import org.jspecify.annotations.NullMarked;
