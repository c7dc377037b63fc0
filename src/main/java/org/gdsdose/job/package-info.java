/** One dose job: finds a plan's objects, computes its dose and hands it back as DICOM. Internal. */
@NullMarked
package org.gdsdose.job;

import org.jspecify.annotations.NullMarked;
