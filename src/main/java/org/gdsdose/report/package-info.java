/** A dose as one self-contained HTML page. Its pictures are made without AWT, so that any headless Java can draw them. */
@NullMarked
package org.gdsdose.report;

import org.jspecify.annotations.NullMarked;
