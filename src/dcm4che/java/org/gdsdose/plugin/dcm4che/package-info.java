/** The public API for hosts that hold dcm4che's {@code Attributes}. Only the {@code dcm4che} profile builds it. */
@NullMarked
package org.gdsdose.plugin.dcm4che;

import org.jspecify.annotations.NullMarked;
