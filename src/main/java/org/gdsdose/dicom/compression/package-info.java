/** Decoders of losslessly compressed CT slices, loaded only when one is met. Internal. */
@NullMarked
package org.gdsdose.dicom.compression;

import org.jspecify.annotations.NullMarked;
