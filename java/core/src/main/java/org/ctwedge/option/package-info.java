/** Each option's name, values, default and help, from which every front end takes them. */
@NullMarked
package org.ctwedge.option;

import org.jspecify.annotations.NullMarked;
