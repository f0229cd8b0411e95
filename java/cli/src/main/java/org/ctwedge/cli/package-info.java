/** The command line. It translates flags and prints tables, and holds no statistics. */
@NullMarked
package org.ctwedge.cli;

import org.jspecify.annotations.NullMarked;
