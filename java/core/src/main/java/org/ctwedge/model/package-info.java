/** The options that make a model. */
@NullMarked
package org.ctwedge.model;

import org.jspecify.annotations.NullMarked;
