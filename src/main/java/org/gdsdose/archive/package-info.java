/** Where datasets come from and go: folders, zip archives, DICOMweb, DIMSE and a host's own archive. Internal. */
@NullMarked
package org.gdsdose.archive;

import org.jspecify.annotations.NullMarked;
