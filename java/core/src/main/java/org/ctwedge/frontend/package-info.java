/** What a program built on the core needs beside the statistics: threads, progress and checks. */
@NullMarked
package org.ctwedge.frontend;

import org.jspecify.annotations.NullMarked;
