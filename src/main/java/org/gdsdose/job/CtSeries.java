package org.gdsdose.job;

import java.util.List;
import java.util.Set;
import org.gdsdose.dicom.Instance;
import org.gdsdose.dicom.toolkit.Item;
import org.gdsdose.dicom.toolkit.Tag;

/** The images of one CT series, in no order. */
public record CtSeries(List<Instance> images) {
    Item header() {
        return images.get(0).header();
    }

    public String uid() {
        return header().text(Tag.SeriesInstanceUID);
    }

    String frame() {
        return header().text(Tag.FrameOfReferenceUID);
    }

    /** How many of these image UIDs it has. */
    long countOf(Set<String> imageUids) {
        return images.stream()
                .map(Instance::uid)
                .distinct()
                .filter(imageUids::contains)
                .count();
    }

    public String describe() {
        return header().shown(Tag.SeriesDescription) + ", " + images.size() + " images, UID " + uid() + ", as in "
                + header().place();
    }
}
