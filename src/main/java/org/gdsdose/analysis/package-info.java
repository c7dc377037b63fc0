/** Judges doses: dose-volume histograms, gamma, and ranges. It takes values, and knows neither DICOM nor files. */
@NullMarked
package org.gdsdose.analysis;

import org.jspecify.annotations.NullMarked;
