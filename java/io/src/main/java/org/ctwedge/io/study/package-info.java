/** Studies that outlive a process: checkpoints, shards, and the paper's own. */
@NullMarked
package org.ctwedge.io.study;

import org.jspecify.annotations.NullMarked;
