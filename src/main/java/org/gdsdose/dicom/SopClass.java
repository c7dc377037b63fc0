package org.gdsdose.dicom;

import java.util.Arrays;
import org.gdsdose.dicom.toolkit.Item;
import org.gdsdose.dicom.toolkit.Tag;

/** The kinds of DICOM object that are told apart. An ion plan's Modality is RTPLAN, so only its class shows it. */
public enum SopClass {
    CT("2", "CT image"),
    ENHANCED_CT("2.1", "enhanced multi-frame CT"),
    REGISTRATION("66.1", "Spatial Registration"),
    DEFORMABLE_REGISTRATION("66.3", "Deformable Spatial Registration"),
    DOSE("481.2", "RT Dose"),
    STRUCTURE_SET("481.3", "RT Structure Set"),
    PHOTON_PLAN("481.5", "RT Plan"),
    ION_PLAN("481.8", "RT Ion Plan"),
    OTHER("", "other DICOM object");

    private final String uid;
    private final String title;

    SopClass(String suffix, String title) {
        this.uid = "1.2.840.10008.5.1.4.1.1." + suffix;
        this.title = title;
    }

    public static SopClass of(Item dataset) {
        String own = dataset.text(Tag.SOPClassUID);
        String uid = own.isEmpty() ? dataset.text(Tag.MediaStorageSOPClassUID) : own;
        return Arrays.stream(values())
                .filter(kind -> kind.uid.equals(uid))
                .findFirst()
                .orElse(OTHER);
    }

    public String uid() {
        return uid;
    }

    public String title() {
        return title;
    }

    /** Whether a dose may be computed from it, so that its header is worth reading. */
    public boolean isInput() {
        return this == CT || this == REGISTRATION || this == STRUCTURE_SET || this == ION_PLAN || this == PHOTON_PLAN;
    }
}
